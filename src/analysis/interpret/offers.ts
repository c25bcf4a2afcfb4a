// Longest match, as `check`, `explain` and `diff` all understand it.
//
// An attempt is one walk through an automaton, from the place where a token may begin. Each
// accepting state on the way makes an offer: "this rule matches up to here". The best offer wins.
// With the rules `if` and `[a-z]+`, an attempt on "if(" is offered `[a-z]+` after "i" and both rules
// after "if". Those two reach equally far, so the earlier rule, `if`, wins.
//
// attempt.ts uses the two functions here on a given input, and search/position.ts on an input that
// is still being guessed.

import { DEAD, type Dfa } from '../../automata/dfa.js';

export interface Offer {
  readonly rule: number;
  /** Where the token would end. */
  readonly end: number;
  /** Where the rule's trailing context ends (the `b` of Lex's `a/b`). Without one, this is `end`. */
  readonly reach: number;
}

/** The best offer reaches furthest; then it has the earliest rule; then it has the longest token. */
export function outranks(offer: Offer, best: Offer | undefined): boolean {
  if (!best) return true;
  if (offer.reach !== best.reach) return offer.reach > best.reach;
  if (offer.rule !== best.rule) return offer.rule < best.rule;
  return offer.end > best.end;
}

/** What the DFA may ask of, or report to, whoever walks it at one position of the input. */
export interface Walker {
  /** Reports each state that the walk comes to, the last one included. */
  enter(state: number): void;
  /** Asks for the entry of `row` that belongs to the character on that side of the position. */
  choose(side: 'ahead' | 'behind', row: Int32Array): number;
  /** Asks whether the pattern of a lookahead matches from here. */
  probeMatches(probe: number): boolean;
  /** Reports that `rule` matches up to here, provided that its trailing context `probe` follows. */
  beginContext(rule: number, probe: number): void;
}

/** Walks through the states that consume nothing. Returns the state that reads next, or DEAD. */
export function passAssertions({ states }: Dfa, first: number, walker: Walker): number {
  let id = first;
  while (id !== DEAD) {
    walker.enter(id);
    const state = states[id];
    switch (state.type) {
      case 'read':
        return id;
      case 'ahead':
      case 'behind':
        id = walker.choose(state.type, state.next);
        break;
      case 'lookahead':
        id = state.next[Number(walker.probeMatches(state.probe))];
        break;
      case 'context':
        walker.beginContext(state.accept, state.probe);
        id = state.next[0];
        break;
      default:
        return state satisfies never;
    }
  }
  return DEAD;
}

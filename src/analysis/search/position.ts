// Longest match on an input that is still being made up, one character at a time.
//
// A lexer reads ahead and comes back: to answer a lookahead, to measure trailing context, or to find
// that no longer match follows. A search over all inputs can only go forward. So it guesses each
// answer, and records a claim: something that the rest of the input must bear out.
//
// Take the rules `a` and `abc`, after reading "a". One guess is that the token ends here, with the
// claim "the attempt that has read `a` accepts nothing more". If "bc" follows, that claim is refuted
// and the search drops the path. The other guess is that the token goes on, and is dropped unless
// "bc" follows. On any one input exactly one series of guesses survives: what the lexer really does.
//
// interpret/offers.ts says what attempts and offers are, and guesses.ts how every guess gets tried.

import { acceptOf, DEAD, type Dfa, NO_RULE } from '../../automata/dfa.js';
import type { Effort } from '../interpret/effort.js';
import { type Offer, outranks, passAssertions } from '../interpret/offers.js';
import type { Candidates, Guesses } from './guesses.js';

/**
 * One walk through the DFA. An attempt has a main thread, which reads the token. Where a rule with
 * trailing context (Lex's `a/b`) could end, another thread sets out to read that context.
 */
interface Thread {
  readonly state: number;
  /** The rule whose trailing context this thread reads, or NO_RULE for the main thread. */
  readonly rule: number;
  /** Whether the search has guessed that this thread will make the attempt's best offer. */
  readonly chosen: boolean;
}

/**
 * The live threads of an attempt at a match: the main one first, then the others by rule, and
 * within a rule, newest first.
 */
export type Attempt = readonly Thread[];

/**
 * A guess that is still open. It says that the last and best offer of `attempt` comes from its
 * chosen thread or, if no thread is chosen, that the attempt makes no further offer.
 */
export interface Claim {
  readonly attempt: Attempt;
  /** Whether the claim would be true if the input ended now. */
  readonly holds: boolean;
}

/** An attempt whose main thread is in `state`. */
export function attemptFrom(state: number, chosen = false): Attempt {
  return state === DEAD ? [] : [{ state, rule: NO_RULE, chosen }];
}

export function keyOfAttempt(attempt: Attempt): string {
  let key = '';
  for (const { state, rule, chosen } of attempt) key += `${state}${chosen ? '!' : '/'}${rule} `;
  return key;
}

export function keyOfClaim({ attempt, holds }: Claim): string {
  return keyOfAttempt(attempt) + (holds ? '+' : '-');
}

/** What the positions of one search share. */
export interface Searching {
  readonly dfa: Dfa;
  readonly guesses: Guesses;
  readonly effort: Effort;
  /** For each situation that `isFirstToReach` has seen, the replay that got there first. */
  readonly arrivals: Map<string, number>;
}

/**
 * The place between two characters, under one series of guesses. `behind` is the symbol before it,
 * and `ahead` holds the symbols that the next character may still be.
 */
export class Position {
  /** The claims that are still open after this position. */
  readonly claims: Claim[] = [];
  /** Whether the guesses have contradicted each other. If so, the search drops this path. */
  refuted = false;
  /** The guess made here for each lookahead, by its probe, so that it is made only once. */
  private answers?: Map<number, boolean>;

  constructor(
    private readonly searching: Searching,
    private readonly behind: number,
    public ahead: Candidates,
  ) {}

  get atEnd(): boolean {
    return this.ahead.symbols[0] === this.searching.dfa.alphabet.edge;
  }

  guess(): boolean {
    return this.searching.guesses.pick(2) === 1;
  }

  /**
   * Different guesses may lead to the same situation halfway through a step, and then only the
   * first need go on. `key` describes the caller's part of that situation.
   */
  isFirstToReach(key: string): boolean {
    const { guesses, arrivals } = this.searching;
    const known = [
      this.behind,
      this.ahead.key,
      this.claims.map(keyOfClaim),
      [...(this.answers ?? [])],
    ];
    const point = `${key}|${known.join('|')}`;
    if (!arrivals.has(point)) arrivals.set(point, guesses.firstReplay);
    return arrivals.get(point) === guesses.firstReplay;
  }

  /**
   * The entry of `row` for the next character. It guesses as much about that character as it must.
   */
  lookUp(row: Int32Array): number {
    const parts = this.ahead.splitBy(row);
    this.ahead = parts[this.searching.guesses.pick(parts.length)];
    return row[this.ahead.symbols[0]] ?? DEAD;
  }

  /** Takes an attempt over the next character, and claims nothing about it. */
  pass(attempt: Attempt): Attempt {
    return this.consume(this.settle(attempt).threads);
  }

  /** Claims that an attempt makes no offer from here on. */
  forbid(attempt: Attempt): void {
    this.uphold({ attempt, holds: true });
  }

  /**
   * Guesses whether the token ends here. If so, returns the rule that wins, and claims that no
   * better offer follows. If not, returns the attempt as it is after the next character.
   */
  finish(attempt: Attempt): number | Attempt {
    const { threads, begun } = this.settle(attempt);
    const best = this.bestOfferer(threads);
    // The token can end here by the main thread's offer, or by a trailing context that begins here.
    const enders = best?.rule === NO_RULE ? [best, ...begun] : begun;
    const ender = enders.at(this.searching.guesses.pick(enders.length + 1));
    if (!ender) {
      const rest = this.consume(threads);
      // Only the main thread can end the token later, so it has to be alive.
      this.refuted ||= rest[0]?.rule !== NO_RULE;
      return rest;
    }
    const chosen = threads.map((it) =>
      it === ender && it.rule !== NO_RULE ? { ...it, chosen: true } : it,
    );
    this.carry(this.consume(chosen), ender === best);
    return this.ruleOf(ender);
  }

  /** Takes a claim over the next character. */
  uphold({ attempt, holds }: Claim): void {
    const { threads } = this.settle(attempt);
    this.carry(this.consume(threads), this.bestOfferer(threads)?.chosen ?? holds);
  }

  /** Refutes a claim that can no longer come true, and keeps it open unless it is now certain. */
  private carry(attempt: Attempt, holds: boolean): void {
    if (!attempt.some((thread) => thread.chosen)) {
      this.refuted ||= !holds || attempt.some((thread) => this.isAboutToOffer(thread));
    }
    const proved = holds && attempt.every((thread) => thread.chosen);
    if (!proved) this.claims.push({ attempt, holds });
  }

  /**
   * Takes each thread through any assertions to a state that reads. `begun` lists those of the
   * resulting threads that set out here to read a trailing context.
   */
  private settle(attempt: Attempt): { threads: Thread[]; begun: Thread[] } {
    const begun: Thread[] = [];
    const settled = attempt.flatMap((thread) => this.follow(thread, begun));
    if (settled.length + begun.length <= 1) return { threads: [...settled, ...begun], begun };

    // Two threads in one state have the same future, so the one that would lose a tie is dropped.
    const seen = new Set<number>();
    const threads = [...begun, ...settled]
      .sort((a, b) => a.rule - b.rule)
      .filter(({ state, rule }) => rule === NO_RULE || (!seen.has(state) && seen.add(state)));
    return { threads, begun: begun.filter((thread) => threads.includes(thread)) };
  }

  /** Takes one thread to a state that reads, unless it dies. Adds the contexts it meets to `begun`. */
  private follow(thread: Thread, begun: Thread[]): Thread[] {
    const { dfa, effort } = this.searching;
    const state = passAssertions(dfa, thread.state, {
      enter: () => effort.spend(),
      choose: (side, row) => (side === 'ahead' ? this.lookUp(row) : row[this.behind]),
      probeMatches: (probe) => this.answer(probe),
      beginContext: (rule, probe) => {
        begun.push(...this.follow({ state: dfa.probes[probe], rule, chosen: false }, begun));
      },
    });
    if (state === DEAD) return [];
    return [state === thread.state ? thread : { ...thread, state }];
  }

  /** Guesses whether a lookahead matches from here, and claims that the guess is right. */
  private answer(probe: number): boolean {
    let matches = (this.answers ??= new Map()).get(probe);
    if (matches === undefined) {
      this.answers.set(probe, (matches = this.guess()));
      this.uphold({
        attempt: attemptFrom(this.searching.dfa.probes[probe], matches),
        holds: !matches,
      });
    }
    return matches;
  }

  /** Moves threads over the next character, and drops those that die. */
  private consume(threads: readonly Thread[]): Attempt {
    const moved: Thread[] = [];
    for (const { state, rule, chosen } of this.refuted ? [] : threads) {
      const next = this.lookUp(this.searching.dfa.states[state].next);
      if (next !== DEAD) moved.push({ state: next, rule, chosen });
    }
    return moved;
  }

  /** The thread that makes the best offer at this position, if any makes one. */
  private bestOfferer(threads: readonly Thread[]): Thread | undefined {
    let winner: Thread | undefined;
    let best: Offer | undefined;
    for (const [index, thread] of threads.entries()) {
      if (!this.isAboutToOffer(thread)) continue;
      // All these offers reach to this position. There are no offsets here, but of two threads for
      // one rule, the first has the longer token.
      const offer = { rule: this.ruleOf(thread), reach: 0, end: -index };
      if (outranks(offer, best)) [winner, best] = [thread, offer];
    }
    return winner;
  }

  private isAboutToOffer(thread: Thread): boolean {
    const state = this.searching.dfa.states[thread.state];
    return state.type === 'read' && state.accept !== NO_RULE;
  }

  /** The rule that a thread offers. */
  private ruleOf({ state, rule }: Thread): number {
    return rule === NO_RULE ? acceptOf(this.searching.dfa.states[state]) : rule;
  }
}

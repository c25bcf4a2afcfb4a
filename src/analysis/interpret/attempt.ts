// One attempt at a match on a given input, by the DFA or by simulating the NFA. offers.ts says what
// attempts and offers are. This is slow and plain: it confirms the examples in diagnostics, and
// records each step for `explain --trace`. Input is an array of `codes`: code points, or bytes.

import { closureFinder, REFUTED, UNGUARDED } from '../../automata/closure.js';
import { acceptOf, DEAD, type Dfa, NO_RULE } from '../../automata/dfa.js';
import type { Nfa } from '../../automata/nfa.js';
import { contains } from '../../pattern/code-set.js';
import { Effort } from './effort.js';
import { type Offer, outranks, passAssertions } from './offers.js';

/** Where an attempt is after some characters. */
export interface Stop {
  readonly at: number;
  /** The DFA states passed through there, or the set of NFA states. */
  readonly states: readonly number[];
  /** The best offer so far. */
  readonly best?: Offer;
}

/** The record of one attempt. */
export interface Run {
  readonly stops: readonly Stop[];
  readonly best?: Offer;
  /** The furthest position that it looked at, in a lookahead or trailing context too. */
  readonly furthest: number;
}

export interface Matcher {
  /** Makes an attempt in a condition (see grammar/conditions.ts), from the offset `start`. */
  (condition: number, start: number): Run;
  /** Where the match of a probe from `start` ends, if it has one. */
  readonly probe: (probe: number, start: number) => number | undefined;
}

/**
 * What an automaton does at one position: the states that it passes, the rules that it offers, and
 * its state after the next character. `reachOf` gives the end of a probe's match from here, if it
 * has one. An offer with a `probe` holds only if that trailing context matches. `atTokenStart`
 * says that a match here would be empty, and so be none.
 */
type Visit<State> = (
  state: State,
  at: number,
  reachOf: (probe: number) => number | undefined,
  atTokenStart: boolean,
) => { states: readonly number[]; offers: { rule: number; probe?: number }[]; next?: State };

interface Options {
  /** Lets an attempt match the empty string, which a lexer never does. */
  readonly allowEmpty?: boolean;
  readonly effort?: Effort;
}

export function dfaMatcher(dfa: Dfa, codes: readonly number[], options?: Options): Matcher {
  const { alphabet } = dfa;
  const symbols = codes.map((code) => alphabet.symbolOf(code));
  const visit: Visit<number> = (id, at, reachOf) => {
    const states: number[] = [];
    const offers: { rule: number; probe?: number }[] = [];
    const reader = passAssertions(dfa, id, {
      enter: (state) => states.push(state),
      choose: (side, row) => row[symbols[side === 'ahead' ? at : at - 1] ?? alphabet.edge],
      probeMatches: (probe) => reachOf(probe) !== undefined,
      beginContext: (rule, probe) => offers.push({ rule, probe }),
    });
    if (reader === DEAD) return { states, offers };
    const state = dfa.states[reader];
    if (acceptOf(state) !== NO_RULE) offers.push({ rule: acceptOf(state) });
    const next = at < symbols.length ? state.next[symbols[at]] : DEAD;
    return { states, offers, next: next === DEAD ? undefined : next };
  };
  return matcher(visit, dfa.starts, dfa.probes, options);
}

export function nfaMatcher(nfa: Nfa, codes: readonly number[], options?: Options): Matcher {
  const close = closureFinder(nfa);
  const visit: Visit<number[]> = (kernel, at, reachOf, atTokenStart) => {
    const { members, accept, trailingContexts } = close(kernel, {
      atTokenStart,
      sees: ({ side, set }) => contains(set, codes[side === 'ahead' ? at : at - 1] ?? -1),
      pass: ({ probe, negated }) =>
        (reachOf(probe) !== undefined) !== negated ? UNGUARDED : REFUTED,
    });
    const next = members.flatMap((id) => {
      const state = nfa.states[id];
      return state.type === 'set' && contains(state.set, codes[at] ?? -1) ? [state.next] : [];
    });
    const offers = trailingContexts.map(({ accept, probe }) => ({ rule: accept, probe }));
    return {
      states: [...members].sort((a, b) => a - b),
      offers: accept === NO_RULE ? offers : [{ rule: accept }, ...offers],
      next: next.length > 0 ? next : undefined,
    };
  };
  const starts = nfa.starts.map((start) => [start]);
  const probes = nfa.probes.map(({ start }) => [start]);
  return matcher(visit, starts, probes, options);
}

/** The loop that both automata share. It tries each probe at most once at each position. */
function matcher<State>(
  visit: Visit<State>,
  starts: readonly State[],
  probes: readonly State[],
  { allowEmpty = false, effort = new Effort(Infinity) }: Options = {},
): Matcher {
  const probed = new Map<string, Run>();

  function run(first: State, start: number, earliestEnd: number): Run {
    const stops: Stop[] = [];
    let best: Offer | undefined;
    let furthest = start;
    for (let state: State | undefined = first, at = start; state !== undefined; at++) {
      effort.spend();
      const reachOf = (probe: number): number | undefined => {
        const key = `${probe} ${at}`;
        if (!probed.has(key)) probed.set(key, { ...run(probes[probe], at, at), stops: [] });
        furthest = Math.max(furthest, probed.get(key)!.furthest);
        return probed.get(key)!.best?.reach;
      };
      const atTokenStart = at < earliestEnd;
      const visited: ReturnType<Visit<State>> = visit(state, at, reachOf, atTokenStart);
      const { states, offers, next } = visited;
      for (const { rule, probe } of atTokenStart ? [] : offers) {
        const reach = probe === undefined ? at : reachOf(probe);
        if (reach === undefined) continue;
        const offer = { rule, end: at, reach };
        if (outranks(offer, best)) best = offer;
      }
      stops.push({ at, states, best });
      furthest = Math.max(furthest, at);
      state = next;
    }
    return { stops, best, furthest };
  }

  const attempt = (condition: number, start: number): Run =>
    run(starts[condition], start, allowEmpty ? start : start + 1);
  const probe: Matcher['probe'] = (index, start) => run(probes[index], start, start).best?.end;
  return Object.assign(attempt, { probe });
}

// One attempt at a match on a given input, by the DFA or by simulating the NFA. Slow and plain: it
// confirms examples and feeds `explain --trace`.

import { closureFinder } from '../../automata/closure.js';
import { DEAD, type Dfa, NO_RULE } from '../../automata/dfa.js';
import type { Nfa } from '../../automata/nfa.js';
import { contains } from '../../pattern/code-set.js';
import { Effort } from './effort.js';

export interface Offer {
  readonly rule: number;
  readonly end: number;
  /** The end of the trailing context, or else of the match. */
  readonly reach: number;
}

/** Where an attempt is after some characters. */
export interface Stop {
  readonly at: number;
  /** The DFA states passed through there, or the set of NFA states. */
  readonly states: readonly number[];
  /** The best offer so far. */
  readonly best?: Offer;
}

export interface Run {
  readonly stops: readonly Stop[];
  readonly best?: Offer;
  /** How far it got, or one of its probes did. */
  readonly furthest: number;
}

export type Matcher = (mode: number, start: number) => Run;

/** What an automaton does at one position. */
type Visit<State> = (
  state: State,
  at: number,
  reachOf: (probe: number) => number | undefined,
) => { states: readonly number[]; offers: { rule: number; probe?: number }[]; next?: State };

interface Options {
  readonly allowEmpty?: boolean;
  readonly effort?: Effort;
}

export function dfaMatcher(dfa: Dfa, codes: readonly number[], options?: Options): Matcher {
  const { alphabet } = dfa;
  const symbols = codes.map((code) => alphabet.symbolOf(code));
  const visit: Visit<number> = (id, at, reachOf) => {
    const states: number[] = [];
    const offers: { rule: number; probe?: number }[] = [];
    while (id !== DEAD) {
      const state = dfa.states[id];
      states.push(id);
      if (state.type === 'read') {
        if (state.accept !== NO_RULE) offers.push({ rule: state.accept });
        const next = at < symbols.length ? state.next[symbols[at]] : DEAD;
        return { states, offers, next: next === DEAD ? undefined : next };
      }
      if (state.type === 'context') {
        offers.push({ rule: state.accept, probe: state.probe });
        id = state.next[0];
      } else if (state.type === 'lookahead') {
        id = state.next[reachOf(state.probe) === undefined ? 0 : 1];
      } else {
        id = state.next[symbols[state.type === 'ahead' ? at : at - 1] ?? alphabet.edge];
      }
    }
    return { states, offers };
  };
  return matcher(visit, dfa.starts, dfa.probes, options);
}

export function nfaMatcher(nfa: Nfa, codes: readonly number[], options?: Options): Matcher {
  // A probe runs in the midst of a closure, so each depth of probes needs a finder of its own.
  const finders = [closureFinder(nfa)];
  const visit: Visit<number[]> = (kernel, at, reachOf) => {
    const close = finders.pop() ?? closureFinder(nfa);
    const { members, accept, contexts } = close(kernel, {
      sees: ({ side, set }) => contains(set, codes[side === 'ahead' ? at : at - 1] ?? -1),
      probeMatches: (probe) => reachOf(probe) !== undefined,
    });
    finders.push(close);
    const next = members.flatMap((id) => {
      const state = nfa.states[id];
      return state.type === 'set' && contains(state.set, codes[at] ?? -1) ? [state.next] : [];
    });
    const offers = contexts.map(({ accept, probe }) => ({ rule: accept, probe }));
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
      const { states, offers, next }: ReturnType<Visit<State>> = visit(state, at, reachOf);
      for (const { rule, probe } of at < earliestEnd ? [] : offers) {
        const reach = probe === undefined ? at : reachOf(probe);
        if (reach === undefined) continue;
        if (!best || (reach - best.reach || best.rule - rule) >= 0) best = { rule, end: at, reach };
      }
      stops.push({ at, states, best });
      furthest = Math.max(furthest, at);
      state = next;
    }
    return { stops, best, furthest };
  }

  return (mode, start) => run(starts[mode], start, allowEmpty ? start : start + 1);
}

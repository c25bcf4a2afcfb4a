// Minimises a DFA. In `ab|cb`, the states after "a" and after "c" become one, and then so do the
// classes of those two letters.
//
// Besides merging equivalent states (hopcroft.ts) and classes, it removes the states that can't reach
// a match, the assertions whose result makes no difference, and the probes that no state runs. Each
// of those can make more states equivalent, so it repeats until nothing changes.

import { acceptOf, DEAD, type Dfa, type DfaState, forEachRun, NO_RULE } from './dfa.js';
import { edgesOf, refine } from './hopcroft.js';

export interface MinimalDfa extends Dfa {
  /** What became of each state of the DFA that this was made from: a state, or DEAD. */
  readonly mergedInto: Int32Array;
}

/** Rules with the same `label` count as one, and `accept` in the result is that label. */
export function minimise(dfa: Dfa, label = (rule: number): number => rule): MinimalDfa {
  const states = dfa.states.map((state) =>
    'accept' in state && state.accept !== NO_RULE
      ? { ...state, accept: label(state.accept) }
      : state,
  );
  let result: MinimalDfa = { ...dfa, states, mergedInto: Int32Array.from(states.keys()) };
  result = redirect(result, dropDeadStates(result));
  for (;;) {
    // If two probes are merged, the states that ran them may be equivalent in the next round.
    const probeCount = result.probes.length;
    result = redirect(result, mergeEquivalent(result));
    const isStable =
      result.probes.length === probeCount && !result.states.some(isRedundantAssertion);
    if (isStable) return mergeClasses(result);
    result = redirect(result, bypassRedundantAssertions(result));
  }
}

/** Maps each state to the one that replaces it, which may be itself or DEAD. */
type Substitution = (id: number) => number;

/** Replaces with DEAD each state from which no match can be reached. */
function dropDeadStates({ states }: Dfa): Substitution {
  const { source, lastInto, previousInto } = edgesOf(states.map((state) => state.next));
  const live = new Set([...states.keys()].filter((id) => acceptOf(states[id]) !== NO_RULE));
  for (const id of live) {
    for (let edge = lastInto[id]; edge >= 0; edge = previousInto[edge]) live.add(source[edge]);
  }
  return (id) => (live.has(id) ? id : DEAD);
}

function mergeEquivalent({ states }: Dfa): Substitution {
  const firstLike = firstWithKey<string>();
  const colours = states.map((state, id) =>
    firstLike(`${state.type} ${acceptOf(state)} ${'probe' in state ? state.probe : ''}`, id),
  );
  const firstInBlock = firstWithKey<number>();
  const rows = states.map((state) => state.next);
  const representatives = refine(rows, colours).map((block, id) => firstInBlock(block, id));
  return (id) => representatives[id];
}

/** Whether a state is an assertion that leads to the same state whatever the answer. */
function isRedundantAssertion({ type, next }: DfaState): boolean {
  return type !== 'read' && type !== 'context' && next.every((target) => target === next[0]);
}

function bypassRedundantAssertions({ states }: Dfa): Substitution {
  const redundant = states.map(isRedundantAssertion);
  return (id) => {
    while (id !== DEAD && redundant[id]) id = states[id].next[0];
    return id;
  };
}

/**
 * Applies a substitution, and numbers the remaining states in breadth-first order. The first
 * `fixedProbes` probes keep their numbers, and the others are numbered as they are met.
 */
function redirect(dfa: MinimalDfa, substitute: Substitution): MinimalDfa {
  const substitutes = Int32Array.from(dfa.states.keys(), substitute);
  const numbers = new Int32Array(dfa.states.length).fill(DEAD);
  const order: number[] = [];
  const numberOf = (id: number): number => {
    const kept = id === DEAD ? DEAD : substitutes[id];
    if (kept === DEAD) return DEAD;
    if (numbers[kept] === DEAD) numbers[kept] = order.push(kept) - 1;
    return numbers[kept];
  };

  const starts = dfa.starts.map(numberOf);
  const { alphabet, fixedProbes = 0 } = dfa;
  const probes = dfa.probes.slice(0, fixedProbes).map(numberOf);
  const probeAt = new Map(probes.map((first, probe) => [first, probe]));
  const states: DfaState[] = [];
  for (const id of order) {
    const state = { ...dfa.states[id] };
    if ('probe' in state) {
      const first = numberOf(dfa.probes[state.probe]);
      if (!probeAt.has(first)) probeAt.set(first, probes.push(first) - 1);
      state.probe = probeAt.get(first)!;
    }
    state.next = mapRow(state.next, numberOf);
    states.push(state);
  }
  const mergedInto = dfa.mergedInto.map((id) => numbers[substitutes[id]] ?? DEAD);
  return { alphabet, states, starts, probes, fixedProbes, mergedInto };
}

/** Maps the targets of a row. If none changes, it returns the same row and not a copy. */
function mapRow(row: Int32Array, map: (target: number) => number): Int32Array {
  let result = row;
  forEachRun(row, (old, first, end) => {
    const target = map(old);
    if (target === old) return;
    if (result === row) result = row.slice();
    result.fill(target, first, end);
  });
  return result;
}

function mergeClasses(dfa: MinimalDfa): MinimalDfa {
  const { alphabet } = dfa;
  const byClass = ({ type }: DfaState): boolean => type !== 'lookahead' && type !== 'context';
  const rows = dfa.states.filter(byClass).map((state) => state.next);
  const groups = equalColumns(rows, alphabet.size);
  if (groups.length === alphabet.size) return dfa;
  const kept = Int32Array.from(groups, ([symbol]) => symbol);
  const withEdge = Int32Array.from([...kept, alphabet.edge]);
  const states = dfa.states.map((state) => {
    if (!byClass(state)) return state;
    const symbols = state.type === 'read' ? kept : withEdge;
    return { ...state, next: symbols.map((symbol) => state.next[symbol]) };
  });
  return { ...dfa, alphabet: alphabet.coarsen(groups), states };
}

/** Groups those of the first `count` symbols that have the same target in every row. */
function equalColumns(rows: readonly Int32Array[], count: number): number[][] {
  const hashes = new Int32Array(count);
  for (const row of rows) {
    for (let symbol = 0; symbol < count; symbol++) {
      const mixed = Math.imul(hashes[symbol] + row[symbol], 0x9e3779b1);
      hashes[symbol] = mixed ^ (mixed >>> 15);
    }
  }
  const groups: number[][] = [];
  const withHash = new Map<number, number[][]>();
  hashes.forEach((hash, symbol) => {
    const similar = withHash.get(hash) ?? [];
    const group = similar.find(([other]) => rows.every((row) => row[other] === row[symbol]));
    if (group) group.push(symbol);
    else withHash.set(hash, [...similar, groups[groups.push([symbol]) - 1]]);
  });
  return groups;
}

/** Remembers the first value given with each key. */
function firstWithKey<Key>(): (key: Key, value: number) => number {
  const first = new Map<Key, number>();
  return (key, value) => first.get(key) ?? (first.set(key, value), value);
}

// Makes the smallest DFA that behaves alike: no state that can't reach a match, no two states or
// classes that are equivalent, no assertion whose answer makes no difference, and no probe that
// nothing runs. In `ab|cb`, the
// states after "a" and after "c" become one, and then so do the classes of those two letters.

import { acceptOf, DEAD, type Dfa, type DfaState, forEachRun, NO_RULE } from './dfa.js';
import { edgesOf, refine } from './hopcroft.js';

export interface MinimalDfa extends Dfa {
  /** What became of each state of the DFA that this was made from: a state, or DEAD. */
  readonly mergedInto: Int32Array;
}

/** Rules to which `label` gives the same number are not told apart; `accept` becomes that number. */
export function minimise(dfa: Dfa, label = (rule: number): number => rule): MinimalDfa {
  const states = dfa.states.map((state) =>
    'accept' in state && state.accept !== NO_RULE
      ? { ...state, accept: label(state.accept) }
      : state,
  );
  let result: MinimalDfa = { ...dfa, states, mergedInto: Int32Array.from(states.keys()) };
  result = redirect(result, dropHopeless(result));
  for (;;) {
    // States that ran different probes may be alike once those have become one.
    const probeCount = result.probes.length;
    result = redirect(result, mergeEquivalent(result));
    const isStable = result.probes.length === probeCount && !result.states.some(isIdle);
    if (isStable) return mergeClasses(result);
    result = redirect(result, bypassIdle(result));
  }
}

/** Gives, for a state, the one to use in its place. */
type Substitution = (id: number) => number;

/** Replaces with DEAD each state from which no match can be reached. */
function dropHopeless({ states }: Dfa): Substitution {
  const { source, lastInto, previousInto } = edgesOf(states.map((state) => state.next));
  const hopeful = new Set([...states.keys()].filter((id) => acceptOf(states[id]) !== NO_RULE));
  for (const id of hopeful) {
    for (let edge = lastInto[id]; edge >= 0; edge = previousInto[edge]) hopeful.add(source[edge]);
  }
  return (id) => (hopeful.has(id) ? id : DEAD);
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
function isIdle({ type, next }: DfaState): boolean {
  return type !== 'read' && type !== 'context' && next.every((target) => target === next[0]);
}

function bypassIdle({ states }: Dfa): Substitution {
  const idle = states.map(isIdle);
  return (id) => {
    while (id !== DEAD && idle[id]) id = states[id].next[0];
    return id;
  };
}

/**
 * Applies a substitution, and numbers the states that remain in breadth-first order. Probes that
 * are not fixed are numbered as they are met.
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

/** Maps each run of equal targets once. If none changes, the row itself is returned. */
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

/** Groups the first `count` symbols by their entries in all the rows. */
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

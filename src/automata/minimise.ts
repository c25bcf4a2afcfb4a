// Makes the smallest DFA that behaves alike: no state that can't reach a match, no two states or
// classes that are equivalent, and no assertion whose answer makes no difference. In `ab|cb`, the
// states after "a" and after "c" become one, and then so do the classes of those two letters.

import { acceptOf, DEAD, type Dfa, type DfaState, NO_RULE, reachable } from './dfa.js';
import { invert, refine } from './hopcroft.js';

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
    result = redirect(result, mergeEquivalent(result));
    if (!result.states.some(isIdle)) return mergeClasses(result);
    result = redirect(result, bypassIdle(result));
  }
}

/** Gives, for a state, the one to use in its place. */
type Substitution = (id: number) => number;

/** Replaces with DEAD each state from which no match can be reached. */
function dropHopeless({ states }: Dfa): Substitution {
  const { offsets, sources } = invert(states.map((state) => state.next));
  const hopeful = new Set([...states.keys()].filter((id) => acceptOf(states[id]) !== NO_RULE));
  for (const id of hopeful) {
    for (let edge = offsets[id]; edge < offsets[id + 1]; edge++) hopeful.add(sources[edge]);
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

/** Applies a substitution, and numbers the states that remain in breadth-first order. */
function redirect(dfa: MinimalDfa, substitute: Substitution): MinimalDfa {
  const substitutes = Int32Array.from(dfa.states.keys(), substitute);
  const through = (table: Int32Array) => (id: number) => (id === DEAD ? DEAD : table[id]);
  const substituted = through(substitutes);
  const linked = dfa.states.map((state) => ({ ...state, next: state.next.map(substituted) }));
  const order = reachable(linked, [...dfa.starts, ...dfa.probes].map(substituted));

  const numbers = new Int32Array(linked.length).fill(DEAD);
  order.forEach((id, number) => (numbers[id] = number));
  const renumbered = through(numbers);
  const moved = through(substitutes.map(renumbered));
  return {
    alphabet: dfa.alphabet,
    states: order.map((id) => ({ ...linked[id], next: linked[id].next.map(renumbered) })),
    starts: dfa.starts.map(moved),
    probes: dfa.probes.map(moved),
    mergedInto: dfa.mergedInto.map(moved),
  };
}

function mergeClasses(dfa: MinimalDfa): MinimalDfa {
  const { alphabet } = dfa;
  const byClass = ({ type }: DfaState): boolean => type !== 'lookahead' && type !== 'context';
  const rows = dfa.states.filter(byClass).map((state) => state.next);
  const columns = new Map<string, number[]>();
  for (let symbol = 0; symbol < alphabet.size; symbol++) {
    const column = rows.map((row) => row[symbol]).join();
    if (!columns.has(column)) columns.set(column, []);
    columns.get(column)!.push(symbol);
  }
  const groups = [...columns.values()];
  const kept = groups.map(([symbol]) => symbol);
  const states = dfa.states.map((state) => {
    if (!byClass(state)) return state;
    const symbols = state.type === 'read' ? kept : [...kept, alphabet.edge];
    return { ...state, next: Int32Array.from(symbols, (symbol) => state.next[symbol]) };
  });
  return { ...dfa, alphabet: alphabet.coarsen(groups), states };
}

/** Remembers the first value given with each key. */
function firstWithKey<Key>(): (key: Key, value: number) => number {
  const first = new Map<Key, number>();
  return (key, value) => first.get(key) ?? (first.set(key, value), value);
}

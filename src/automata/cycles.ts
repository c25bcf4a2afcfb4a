import { type DfaState, NO_RULE, successors } from './dfa.js';

/**
 * The states on or beyond a cycle that accepts nowhere. An attempt can pass through these for as
 * long as the input likes, and then have to back up over all of it.
 */
export function unboundedStates(states: readonly DfaState[]): number[] {
  const remaining = new Set(states.keys());
  states.forEach((state, id) => {
    if (state.type === 'read' && state.accept !== NO_RULE) remaining.delete(id);
  });
  // Peeling off states that nothing leads to, as a topological sort does, leaves only those.
  const inDegree = new Int32Array(states.length);
  for (const id of remaining) for (const target of successors(states[id])) inDegree[target]++;
  const peeled = [...remaining].filter((id) => inDegree[id] === 0);
  for (const id of peeled) {
    remaining.delete(id);
    for (const target of successors(states[id])) {
      if (--inDegree[target] === 0 && remaining.has(target)) peeled.push(target);
    }
  }
  return [...remaining];
}

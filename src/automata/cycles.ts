import { type DfaState, NO_RULE, successors } from './dfa.js';

/**
 * The non-accepting states that lie on a cycle of such states, or that are reached from one without
 * accepting. An attempt can read any amount of input in these, and then have to back up over all of
 * it.
 */
export function unboundedStates(states: readonly DfaState[]): number[] {
  const remaining = new Set(states.keys());
  states.forEach((state, id) => {
    if (state.type === 'read' && state.accept !== NO_RULE) remaining.delete(id);
  });
  // Remove states without predecessors, as a topological sort does. What remains is the result.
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

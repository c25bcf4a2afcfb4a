// The three automata that `explain` shows, each with how it came from the one before.

import { closureFinder, REFUTED } from '../automata/closure.js';
import { DEAD } from '../automata/dfa.js';
import type { MinimalDfa } from '../automata/minimise.js';
import type { Nfa } from '../automata/nfa.js';
import type { SubsetDfa } from '../automata/subset.js';
import type { Grammar } from '../grammar/grammar.js';
import { alignColumns } from '../text/columns.js';
import { type Diagram, diagramOfDfa, type DiagramState, showSet } from './diagram.js';
import { printable, toJson } from '../text/printable.js';

export type Stage = 'nfa' | 'dfa' | 'min';

const TITLES = { nfa: 'Thompson NFA', dfa: 'Subset construction', min: 'Minimal DFA' };

/** Each state lists its NFA states, up to and including the assertions among them. */
export function diagramOfSubsets(dfa: SubsetDfa, nfa: Nfa, grammar: Grammar): Diagram {
  const blocked = nfa.states.map((state) =>
    state.type === 'neighbour' || state.type === 'lookahead'
      ? { type: 'split' as const, next: [] }
      : state,
  );
  const close = closureFinder({ ...nfa, states: blocked });
  const unasked = { atTokenStart: false, sees: () => false, pass: () => REFUTED };
  const { starts, states } = diagramOfDfa(dfa, grammar);
  const nfaStatesOf = (id: number): number[] =>
    close(dfa.kernels[id], unasked).members.toSorted((a, b) => a - b);
  return { starts, states: states.map((it) => ({ ...it, nfaStates: nfaStatesOf(it.id) })) };
}

/** Each state lists the states of the subset construction that were merged into it. */
export function diagramOfMerges(minimal: MinimalDfa, grammar: Grammar): Diagram {
  const { starts, states } = diagramOfDfa(minimal, grammar);
  const merged = states.map((): number[] => []);
  minimal.mergedInto.forEach((target, source) => {
    if (target !== DEAD) merged[target].push(source);
  });
  return { starts, states: states.map((it) => ({ ...it, dfaStates: merged[it.id] })) };
}

export function stageAsText(stage: Stage, { starts, states }: Diagram): string {
  const origin = { nfa: [], dfa: ['NFA states'], min: ['DFA states'] }[stage];
  const rows = states.map((state) => [
    String(state.id),
    ...origin.map(() => showSet(state.nfaStates ?? state.dfaStates ?? [])),
    printable(state.accept ?? ''),
    showMoves(state),
  ]);
  const entries = starts.map(({ name, state }) => `; ${printable(name)} starts in ${state}`);
  const size = `${states.length} ${states.length === 1 ? 'state' : 'states'}`;
  const table = alignColumns([['state', ...origin, 'accepts', 'moves'], ...rows]);
  return `${TITLES[stage]}: ${size}${entries.join('')}\n${table}`;
}

/** A line for each state. */
export function stageAsJson(stage: Stage, { starts, states }: Diagram): string {
  const lines = states.map((state) => `\n  ${toJson(state)}`);
  return `{"stage":"${stage}","starts":${toJson(starts)},"states":[${lines.join(',')}\n]}\n`;
}

function showMoves({ test, edges }: DiagramState): string {
  const moves = edges.map(({ label, to }) => `${label} → ${to}`).join('   ');
  return test === undefined ? moves : `${test}? ${moves}`;
}

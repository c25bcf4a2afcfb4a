// Any of the automata as labelled states and edges: what text, JSON and pictures are all made from.

import { afterWhat } from '../analysis/checks/wording.js';
import { acceptOf, DEAD, type Dfa, type DfaState, NO_RULE, reachable } from '../automata/dfa.js';
import type { Nfa, NfaState } from '../automata/nfa.js';
import { type Action, noFieldsLeft } from '../grammar/action.js';
import type { Closer } from '../grammar/closer.js';
import { situationOf } from '../grammar/conditions.js';
import { type Grammar, SKIPPED_TYPE } from '../grammar/grammar.js';
import { fixedProbesOf } from '../grammar/probes.js';
import { type CodeSet, union } from '../pattern/code-set.js';
import { classLabel } from '../text/class-label.js';

export interface Diagram {
  readonly starts: readonly { readonly name: string; readonly state: number }[];
  readonly states: readonly DiagramState[];
}

export interface DiagramState {
  readonly id: number;
  /** If a rule matches in this state: its token type, and what else its action does. */
  readonly accept?: string;
  /** If the state consumes nothing: the question whose answer chooses an edge. */
  readonly test?: string;
  readonly edges: readonly Edge[];
  /** The states of the previous stage's automaton that this one stands for. */
  readonly nfaStates?: readonly number[];
  readonly dfaStates?: readonly number[];
}

export interface Edge {
  readonly label: string;
  readonly to: number;
  /** The characters of the label, in full. */
  readonly ranges?: CodeSet;
}

const EPSILON = 'ε';
const PROBE_MATCH = 'probe matches';

export function diagramOfNfa(nfa: Nfa, grammar: Grammar): Diagram {
  const probes = nfa.probes.map(({ start }) => start);
  const edges = nfa.states.map((state) => nfaEdges(state, grammar));
  const inProbes = new Set(probes);
  for (const id of inProbes) for (const { to } of edges[id]) inProbes.add(to);

  const states = nfa.states.map((state, id) => {
    if (state.type !== 'accept') return { id, edges: edges[id] };
    const accept = inProbes.has(id) ? PROBE_MATCH : offerLabel(grammar, state.rule, state.probe);
    return { id, accept, edges: [] };
  });
  return { starts: nameStarts(grammar, nfa.starts, probes), states };
}

export function diagramOfDfa(dfa: Dfa, grammar: Grammar): Diagram {
  const inModes = new Set(reachable(dfa.states, dfa.starts));
  const inProbes = new Set(reachable(dfa.states, dfa.probes));
  const states = dfa.states.map((state, id) => {
    const rule = acceptOf(state);
    const branches = { id, ...dfaBranches(state, dfa, grammar) };
    if (rule === NO_RULE) return branches;
    const probe = state.type === 'context' ? state.probe : undefined;
    // Minimisation may merge the end of a probe with the end of the first rule.
    const roles = [
      inModes.has(id) && offerLabel(grammar, rule, probe),
      inProbes.has(id) && PROBE_MATCH,
    ];
    return { ...branches, accept: roles.filter((role) => role !== false).join(', or ') };
  });
  return { starts: nameStarts(grammar, dfa.starts, dfa.probes), states };
}

/** For example `quote (push string)`. */
export function actionLabel(grammar: Grammar, action: Action): string {
  const { types, modes, closers, splits = [] } = grammar;
  const { kind, output, trivia, change, cut, until, ...more } = action;
  const { split, remember, recall, pushAfter, ...rest } = more;
  noFieldsLeft<'releases'>(rest);
  const closer = closers[until ?? -1] as Closer | undefined;
  const groups = splits[split ?? -1]?.tags.flatMap((tag) => types[tag.kind ?? -1] ?? []);
  const effects = [
    recall !== undefined && 'recall',
    closer && `until ${closer.source}`,
    closer?.unclosed && `unclosed ${types[closer.unclosed.kind]}`,
    groups && `split ${[...new Set(groups)].join(' ')}`,
    trivia && 'trivia',
    output === 'more' && cut?.type !== 'rescan' && output,
    output === 'skip' && types[kind] !== SKIPPED_TYPE && output,
    change?.pop && 'pop',
    change?.mode !== undefined && `mode ${modes[change.mode]}`,
    change?.push !== undefined && `push ${modes[change.push]}`,
    pushAfter && `push ${modes[pushAfter.mode]} after ${types[pushAfter.kind]}`,
    remember !== undefined && 'remember',
    cut && (cut.type === 'rescan' ? cut.type : `${cut.type} ${cut.count}`),
  ].filter(Boolean);
  return effects.length > 0 ? `${types[kind]} (${effects.join(', ')})` : types[kind];
}

export function showSet(states: readonly number[], most = Infinity): string {
  return `{${states.slice(0, most).join(',')}${states.length > most ? ',…' : ''}}`;
}

function offerLabel(grammar: Grammar, rule: number, context: number | undefined): string {
  return (
    actionLabel(grammar, grammar.rules[rule].action) +
    (context === undefined ? '' : ` if probe ${context}`)
  );
}

function nameStarts(
  grammar: Grammar,
  starts: readonly number[],
  probes: readonly number[],
): Diagram['starts'] {
  const fixed = fixedProbesOf(grammar).all;
  return [
    ...starts.flatMap((state, condition) => {
      const mode = situationOf(grammar, condition)?.mode;
      return mode === undefined
        ? []
        : { name: grammar.modes[mode] + afterWhat(grammar, condition), state };
    }),
    ...probes.map((state, probe) => ({ name: fixed.at(probe)?.name ?? `probe ${probe}`, state })),
  ].filter(({ state }) => state !== DEAD);
}

function nfaEdges(state: NfaState, { encoding }: Grammar): Edge[] {
  switch (state.type) {
    case 'set':
      return [{ label: classLabel(state.set, encoding), to: state.next, ranges: state.set }];
    case 'split':
      return state.next.map((to) => ({
        label: state.tag === undefined ? EPSILON : `tag ${state.tag}`,
        to,
      }));
    case 'neighbour': {
      const test = `${state.side === 'behind' ? '<' : ''}${state.negated ? '!' : '='}`;
      return [{ label: `(?${test}${classLabel(state.set, encoding)})`, to: state.next }];
    }
    case 'lookahead':
      return [{ label: `(?${state.negated ? '!' : '='}probe ${state.probe})`, to: state.next }];
    case 'iterate':
      return [{ label: EPSILON, to: state.next }];
    case 'progressed':
      return [{ label: `${EPSILON} if moved`, to: state.next }];
    case 'accept':
      return [];
  }
}

function dfaBranches(
  state: DfaState,
  dfa: Dfa,
  grammar: Grammar,
): Pick<DiagramState, 'test' | 'edges'> {
  const labelled = (...labels: string[]): Edge[] =>
    labels.map((label, i) => ({ label, to: state.next[i] })).filter(({ to }) => to !== DEAD);
  switch (state.type) {
    case 'read':
      return { edges: classEdges(state, dfa, grammar) };
    case 'ahead':
    case 'behind':
      return { test: state.type, edges: classEdges(state, dfa, grammar) };
    case 'lookahead':
      return { test: `probe ${state.probe}`, edges: labelled('fails', 'matches') };
    case 'context':
      return { edges: labelled(EPSILON) };
  }
}

/** One edge for each target, whatever the number of classes that lead there. */
function classEdges({ type, next }: DfaState, { alphabet }: Dfa, { encoding }: Grammar): Edge[] {
  const targets = [...new Set(next)].filter((to) => to !== DEAD);
  return targets.map((to) => {
    const ranges = union(...alphabet.classes.filter((_, symbol) => next[symbol] === to));
    const labels = [
      ranges.length > 0 && classLabel(ranges, encoding),
      next[alphabet.edge] === to && `${type === 'behind' ? 'start' : 'end'} of input`,
    ];
    return { label: labels.filter(Boolean).join(' or '), to, ranges };
  });
}

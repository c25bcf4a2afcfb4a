// A diagram in Graphviz's language. Nodes are named by number, so users' text is only ever a label.

import { type Diagram, type DiagramState, showSet } from './diagram.js';
import { printable } from '../text/printable.js';

const LONGEST_LABEL = 60;
const MOST_MEMBERS = 8;
const HEADER = [
  'graph [rankdir=LR, nodesep=0.25, ranksep=0.3, pad=0.2, fontname="Helvetica", fontsize=12]',
  'node [shape=circle, style=filled, fillcolor="#f1f5f9", color="#475569", width=0.4, margin=0.03, fontname="Helvetica", fontsize=11]',
  'edge [color="#64748b", arrowsize=0.7, fontname="Courier", fontsize=12]',
];
const START = 'shape=plaintext, style="", fontcolor="#1d4ed8"';
const ACCEPTING =
  'shape=box, style="filled,rounded", peripheries=2, margin="0.1,0.04", fillcolor="#dcfce7", color="#15803d"';
const TESTING = 'shape=diamond, fillcolor="#fef9c3", color="#a16207"';

/** Edges to states that the diagram lacks are drawn as one dashed stub for each source. */
export function toDot({ starts, states }: Diagram, caption?: string): string {
  const present = new Set(states.map(({ id }) => id));
  const statements = [
    ...HEADER,
    ...(caption ? [`graph [label=${label(caption)}, labelloc=t, labeljust=l]`] : []),
    ...starts.flatMap(({ name, state }, index) => [
      `start${index} [label=${label(name)}, ${START}]`,
      `start${index} -> ${state} [color="#1d4ed8"]`,
    ]),
    ...states.map(node),
    ...states.flatMap((state) => edges(state, present)),
  ];
  return `digraph automaton {\n${statements.map((line) => `  ${line};\n`).join('')}}\n`;
}

/** A state shows the NFA states that it stands for, or the DFA states that were merged into it. */
function node({ id, accept, test, nfaStates, dfaStates = [] }: DiagramState): string {
  const members = nfaStates ?? (dfaStates.length > 1 ? dfaStates : undefined);
  const lines = [String(id), ...(members ? [showSet(members, MOST_MEMBERS)] : [])];
  if (accept !== undefined) return `${id} [label=${label(...lines, accept)}, ${ACCEPTING}]`;
  if (test !== undefined) return `${id} [label=${label(...lines, `${test}?`)}, ${TESTING}]`;
  return members ? `${id} [label=${label(...lines)}, shape=ellipse]` : String(id);
}

function edges({ id, edges }: DiagramState, present: ReadonlySet<number>): string[] {
  const drawn = edges.filter(({ to }) => present.has(to));
  const lines = drawn.map((edge) => `${id} -> ${edge.to} [label=${label(edge.label)}]`);
  if (drawn.length === edges.length) return lines;
  return [
    ...lines,
    `cut${id} [label="${edges.length - drawn.length} more", shape=plaintext, style=""]`,
    `${id} -> cut${id} [style=dashed]`,
  ];
}

/** Graphviz reads both backslash escapes and HTML entities in a quoted label. */
function label(...lines: string[]): string {
  const escaped = lines.map((line) =>
    fitLabel(printable(line)).replace(/["\\]/g, '\\$&').replaceAll('&', '&amp;'),
  );
  return `"${escaped.join('\\n')}"`;
}

function fitLabel(text: string): string {
  const codePoints = [...text];
  return codePoints.length > LONGEST_LABEL
    ? `${codePoints.slice(0, LONGEST_LABEL - 1).join('')}…`
    : text;
}

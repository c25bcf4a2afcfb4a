// Pictures, laid out by Graphviz in WebAssembly.

import type { Viz } from '@viz-js/viz';
import type { Diagram } from './diagram.js';
import { toDot } from './dot.js';

/** The time to lay out a graph grows much faster than its edges, and so does a reader's. */
const MOST_STATES = 120;
const MOST_EDGES = 200;

let graphviz: Promise<Viz> | undefined;

/** A large automaton is reduced to the states nearest its starts, and the picture says so. */
export async function toSvg(diagram: Diagram): Promise<string> {
  const shown = fitForPicture(diagram);
  graphviz ??= import('@viz-js/viz').then(({ instance }) => instance());
  const svg = (await graphviz).renderString(toDot(shown, describeOmission(diagram, shown)), {
    format: 'svg',
  });
  // Without the XML prologue, the text is as good inside a page as in a file.
  return svg.slice(svg.indexOf('<svg'));
}

export function describeOmission(whole: Diagram, shown = fitForPicture(whole)): string | undefined {
  if (shown.states.length === whole.states.length) return undefined;
  return `Only the first ${shown.states.length} of ${whole.states.length} states are drawn.`;
}

function fitForPicture({ starts, states }: Diagram): Diagram {
  const kept = new Set<number>();
  /** For each state found so far, the edges that lead to it from kept states. */
  const waiting = new Map(starts.map(({ state }) => [state, 0]));
  let edgeCount = 0;
  for (const [id, incoming] of waiting) {
    const { edges } = states[id];
    edgeCount += incoming + edges.filter(({ to }) => to === id || kept.has(to)).length;
    if (kept.size === MOST_STATES || edgeCount > MOST_EDGES) {
      return {
        starts: starts.filter(({ state }) => kept.has(state)).slice(0, MOST_STATES),
        states: states.filter((state) => kept.has(state.id)),
      };
    }
    kept.add(id);
    for (const { to } of edges) waiting.set(to, (waiting.get(to) ?? 0) + 1);
  }
  return { starts, states };
}

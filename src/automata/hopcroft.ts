// Hopcroft's algorithm, which finds the states of a DFA that no input tells apart.
//
// States begin in blocks, one for each colour. Each block then serves as a splitter: if a symbol
// takes some states of a block into the splitter and others not, that block is split in two. So if
// "a" takes state 1 to an accepting state and state 2 nowhere, {1, 2} becomes {1} and {2}. Only the
// smaller half has to be a splitter in its turn, which bounds the work by O(m log n) for m edges.

import { DEAD, forEachRun } from './dfa.js';

/** Sets of states, each a slice of one array, with its marked states at the front. */
class Partition {
  readonly blockOf: Int32Array;
  private readonly elements: Int32Array;
  private readonly indexOf: Int32Array;
  private readonly blocks: { first: number; unmarked: number; end: number }[] = [];
  private readonly touched: number[] = [];

  constructor(colours: readonly number[]) {
    this.elements = Int32Array.from(colours.keys()).sort((a, b) => colours[a] - colours[b]);
    this.blockOf = new Int32Array(colours.length);
    this.indexOf = new Int32Array(colours.length);
    this.elements.forEach((state, index) => {
      if (index === 0 || colours[state] !== colours[this.elements[index - 1]]) {
        this.blocks.push({ first: index, unmarked: index, end: index });
      }
      this.blockOf[state] = this.size - 1;
      this.indexOf[state] = index;
      this.blocks[this.size - 1].end++;
    });
  }

  get size(): number {
    return this.blocks.length;
  }

  members(block: number): Int32Array {
    return this.elements.subarray(this.blocks[block].first, this.blocks[block].end);
  }

  /** No state may be marked twice before a split. */
  mark(state: number): void {
    const block = this.blocks[this.blockOf[state]];
    if (block.unmarked === block.first) this.touched.push(this.blockOf[state]);
    const displaced = this.elements[block.unmarked];
    this.elements[(this.indexOf[displaced] = this.indexOf[state])] = displaced;
    this.elements[(this.indexOf[state] = block.unmarked++)] = state;
  }

  /** Parts marked from unmarked states. The smaller part of each block gets the new number. */
  split(): void {
    for (const block of this.touched.splice(0).map((id) => this.blocks[id])) {
      const { first, unmarked, end } = block;
      if (unmarked < end) {
        if (unmarked - first <= end - unmarked) {
          this.blocks.push({ first, unmarked: first, end: unmarked });
          block.first = unmarked;
        } else {
          this.blocks.push({ first: unmarked, unmarked, end });
          block.end = unmarked;
        }
        for (const state of this.members(this.size - 1)) this.blockOf[state] = this.size - 1;
      }
      block.unmarked = block.first;
    }
  }
}

/** Numbers each state by its class of equivalent states. States of different colours differ. */
export function refine(rows: readonly Int32Array[], colours: readonly number[]): Int32Array {
  const edges = edgesOf(rows);
  const partition = new Partition(colours);
  // New blocks are numbered last, so counting up visits each once: no work list is needed.
  for (let splitter = 0; splitter < partition.size; splitter++) {
    const incoming: number[] = [];
    for (const state of partition.members(splitter)) {
      for (let edge = edges.lastInto[state]; edge >= 0; edge = edges.previousInto[edge]) {
        incoming.push(edge);
      }
    }
    for (const group of groupSources(edges, incoming)) {
      for (const state of group) partition.mark(state);
      partition.split();
    }
  }
  return partition.blockOf;
}

/**
 * An edge is a run of symbols, from `first` up to but not including `end`, that all take one state to
 * one other. Edges are numbered by source and then by symbol. Those into a state form a list, which
 * begins at `lastInto`, goes on by `previousInto`, and ends with -1.
 */
type Edges = Record<'source' | 'first' | 'end' | 'lastInto' | 'previousInto', Int32Array>;

export function edgesOf(rows: readonly Int32Array[]): Edges {
  let count = 0;
  for (const row of rows) forEachRun(row, (target) => target !== DEAD && count++);
  const [source, first, end, previousInto] = [1, 2, 3, 4].map(() => new Int32Array(count));
  const lastInto = new Int32Array(rows.length).fill(-1);
  let edge = 0;
  rows.forEach((row, state) =>
    forEachRun(row, (target, from, to) => {
      if (target === DEAD) return;
      source[edge] = state;
      first[edge] = from;
      end[edge] = to;
      previousInto[edge] = lastInto[target];
      lastInto[target] = edge++;
    }),
  );
  return { source, first, end, lastInto, previousInto };
}

/** Groups the sources of some edges by the set of symbols that those edges give each. */
function groupSources({ source, first, end }: Edges, edges: number[]): Iterable<number[]> {
  if (edges.length === 1) return [[source[edges[0]]]];
  const sorted = Int32Array.from(edges).sort();
  const groups = new Map<string, number[]>();
  let symbols = '';
  sorted.forEach((edge, index) => {
    const next = sorted.at(index + 1);
    const isLast = next === undefined || source[next] !== source[edge];
    if (symbols === '') symbols = String(first[edge]);
    if (!isLast) {
      if (first[next] !== end[edge]) symbols += `-${end[edge]} ${first[next]}`;
      return;
    }
    const key = `${symbols}-${end[edge]}`;
    if (!groups.get(key)?.push(source[edge])) groups.set(key, [source[edge]]);
    symbols = '';
  });
  return groups.values();
}

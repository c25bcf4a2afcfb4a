// Hopcroft's algorithm, which finds the states of a DFA that no input tells apart.
//
// It refines a partition of the states. The caller gives the first partition, as a colour for each
// state. Each block of the partition then serves as a splitter: if a symbol takes some states of a
// block into the splitter and others not, that block is split in two. So if "a" takes state 1 to an
// accepting state and state 2 nowhere, {1, 2} becomes {1} and {2}. Only the smaller half has to be
// used as a splitter again, which bounds the work by O(m log n) for m edges and n states.

import { DEAD, forEachRun } from './dfa.js';

/**
 * A partition of the states into blocks. Each block is a slice of one array. To split blocks,
 * select some states, which moves each to the front of its slice, and then call `split`.
 */
class Partition {
  readonly blockOf: Int32Array;
  private readonly elements: Int32Array;
  private readonly indexOf: Int32Array;
  private readonly blocks: { first: number; selectedEnd: number; end: number }[] = [];
  private readonly withSelection: number[] = [];

  constructor(colours: readonly number[]) {
    this.elements = Int32Array.from(colours.keys()).sort((a, b) => colours[a] - colours[b]);
    this.blockOf = new Int32Array(colours.length);
    this.indexOf = new Int32Array(colours.length);
    this.elements.forEach((state, index) => {
      if (index === 0 || colours[state] !== colours[this.elements[index - 1]]) {
        this.blocks.push({ first: index, selectedEnd: index, end: index });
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

  /** A state must not be selected twice before the next split. */
  select(state: number): void {
    const block = this.blocks[this.blockOf[state]];
    if (block.selectedEnd === block.first) this.withSelection.push(this.blockOf[state]);
    const displaced = this.elements[block.selectedEnd];
    this.elements[(this.indexOf[displaced] = this.indexOf[state])] = displaced;
    this.elements[(this.indexOf[state] = block.selectedEnd++)] = state;
  }

  /** Splits the selected states off from each block. The smaller part gets the new number. */
  split(): void {
    for (const block of this.withSelection.splice(0).map((id) => this.blocks[id])) {
      const { first, selectedEnd, end } = block;
      if (selectedEnd < end) {
        if (selectedEnd - first <= end - selectedEnd) {
          this.blocks.push({ first, selectedEnd: first, end: selectedEnd });
          block.first = selectedEnd;
        } else {
          this.blocks.push({ first: selectedEnd, selectedEnd, end });
          block.end = selectedEnd;
        }
        for (const state of this.members(this.size - 1)) this.blockOf[state] = this.size - 1;
      }
      block.selectedEnd = block.first;
    }
  }
}

/** Gives equivalent states the same number. States of different colours are never equivalent. */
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
      for (const state of group) partition.select(state);
      partition.split();
    }
  }
  return partition.blockOf;
}

/**
 * An edge is a range of symbols, from `first` up to but not including `end`, that all take one
 * state to the same target. Edges are numbered by source and then by symbol. The edges into a state
 * form a linked list, which begins at `lastInto`, continues by `previousInto`, and ends with -1.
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

/**
 * Groups the source states of some edges. Two states are in the same group if their edges in the
 * list cover the same symbols.
 */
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

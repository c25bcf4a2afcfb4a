// Hopcroft's algorithm, which finds the states of a DFA that no input tells apart.
//
// States begin in blocks, one for each colour. Each block then serves as a splitter: if a symbol
// takes some states of a block into the splitter and others not, that block is split in two. So if
// "a" takes state 1 to an accepting state and state 2 nowhere, {1, 2} becomes {1} and {2}. Only the
// smaller half has to be a splitter in its turn, which bounds the work by O(m log n) for m transitions.

import { DEAD } from './dfa.js';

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
  const { offsets, sources, symbols } = invert(rows);
  const partition = new Partition(colours);
  // New blocks are numbered last, so counting up visits each once: no work list is needed.
  for (let splitter = 0; splitter < partition.size; splitter++) {
    const sourcesBySymbol = new Map<number, number[]>();
    for (const state of partition.members(splitter)) {
      for (let edge = offsets[state]; edge < offsets[state + 1]; edge++) {
        const group = sourcesBySymbol.get(symbols[edge]);
        if (group) group.push(sources[edge]);
        else sourcesBySymbol.set(symbols[edge], [sources[edge]]);
      }
    }
    for (const group of sourcesBySymbol.values()) {
      for (const state of group) partition.mark(state);
      partition.split();
    }
  }
  return partition.blockOf;
}

/** The edges into state `s` have the numbers from `offsets[s]` up to `offsets[s + 1]`. */
export function invert(
  rows: readonly Int32Array[],
): Record<'offsets' | 'sources' | 'symbols', Int32Array> {
  const offsets = new Int32Array(rows.length + 1);
  for (const row of rows) for (const target of row) if (target !== DEAD) offsets[target]++;
  for (let state = 1; state <= rows.length; state++) offsets[state] += offsets[state - 1];
  const sources = new Int32Array(offsets[rows.length]);
  const symbols = new Int32Array(offsets[rows.length]);
  rows.forEach((row, source) =>
    row.forEach((target, symbol) => {
      if (target === DEAD) return;
      const edge = --offsets[target];
      sources[edge] = source;
      symbols[edge] = symbol;
    }),
  );
  return { offsets, sources, symbols };
}

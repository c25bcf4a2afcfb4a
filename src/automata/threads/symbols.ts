// The alphabet of an NFA, with what the subset construction asks about it: which symbols a set has,
// and which symbols lead to the same threads. An alphabet can have thousands of symbols, so the work
// for each one is kept to a few operations on arrays of numbers.

import { type CodeSet, UNIVERSE } from '../../pattern/code-set.js';
import { Alphabet } from '../alphabet.js';
import { DEAD } from '../dfa.js';
import type { Nfa } from '../nfa.js';

/** A thread that goes on as `next` if the character is in `set`. */
export interface Reader {
  readonly set: CodeSet;
  readonly next: number;
}

/** The threads that are about to read, if the next symbol is among `symbols`, or else any symbol. */
export interface Readers {
  readonly symbols?: readonly number[];
  readonly readers: readonly Reader[];
}

/** How many operations on a symbol count as one unit of the construction's work. */
export const SYMBOLS_PER_WORK = 8;

export class Symbols {
  readonly alphabet: Alphabet;
  /** Every symbol, and last the one for the edge of the input. */
  readonly all: readonly number[];
  /** For each of those, the first that no lookbehind tells from it. */
  readonly asBehind: Int32Array;
  /** For each symbol, the number of the latest group of readers that it was listed for. */
  private readonly groupOf: Int32Array;
  private groupCount = 0;
  private readonly members = new Map<CodeSet, readonly number[]>();
  private readonly rows = new Map<CodeSet, Int32Array>();

  constructor(
    { states, encoding }: Nfa,
    private readonly spend: (work: number) => void,
  ) {
    const sets = states.flatMap((state) => ('set' in state ? [state.set] : []));
    this.alphabet = Alphabet.separating(sets, UNIVERSE[encoding]);
    this.all = Array.from({ length: this.alphabet.edge + 1 }, (_, symbol) => symbol);
    this.groupOf = new Int32Array(this.all.length);
    const behind = states.flatMap((state) =>
      state.type === 'neighbour' && state.side === 'behind' ? [state.set] : [],
    );
    const rows = [...new Set(behind)].map((set) => this.rowOf(set));
    const firstWith = new Map<string, number>();
    this.asBehind = Int32Array.from(this.all, (symbol) => {
      const signature = rows.map((row) => row[symbol]).join('');
      if (!firstWith.has(signature)) firstWith.set(signature, symbol);
      return firstWith.get(signature)!;
    });
  }

  /** For each symbol, 1 if it is in the set and 0 if not. */
  rowOf(set: CodeSet): Int32Array {
    let row = this.rows.get(set);
    if (!row) {
      this.spend(this.all.length);
      this.rows.set(set, (row = new Int32Array(this.all.length)));
      for (const symbol of this.membersOf(set)) row[symbol] = 1;
    }
    return row;
  }

  /**
   * The row of a DFA state. `targetOf` is asked once for each list of threads that some symbols lead
   * to, with a symbol that lookbehind can't tell from those.
   */
  moves(
    groups: readonly Readers[],
    targetOf: (threads: number[], behind: number) => number,
  ): Int32Array {
    const { size } = this.alphabet;
    // The lists are the nodes of a tree, in which a child is its parent with one more thread. The
    // nodes below `size` are empty lists, and stand for the symbol that will be behind.
    const lists = this.asBehind.slice(0, size);
    const parents: number[] = [];
    const lastThreads: number[] = [];
    const newestChild = new Array<number>(size).fill(0);

    const { groupOf } = this;
    for (const { symbols, readers } of groups) {
      const group = ++this.groupCount;
      for (const symbol of symbols ?? []) groupOf[symbol] = group;
      for (const { set, next } of readers) {
        const firstChild = newestChild.length;
        const members = this.membersOf(set);
        for (const symbol of members) {
          if (symbols && groupOf[symbol] !== group) continue;
          const list = lists[symbol];
          if (newestChild[list] < firstChild) {
            newestChild[list] = newestChild.push(0) - 1;
            parents.push(list);
            lastThreads.push(next);
          }
          lists[symbol] = newestChild[list];
        }
        this.spend(members.length / SYMBOLS_PER_WORK + newestChild.length - firstChild);
      }
    }

    // The arrays have done their work, and are used again for the targets of lists and of symbols.
    this.spend(size);
    const targets = newestChild.fill(DEAD);
    for (let symbol = 0; symbol < size; symbol++) {
      const list = lists[symbol];
      if (list >= size && targets[list] === DEAD) {
        const threads: number[] = [];
        let node = list;
        for (; node >= size; node = parents[node - size]) threads.push(lastThreads[node - size]);
        this.spend(threads.length);
        targets[list] = targetOf(threads.reverse(), node);
      }
      lists[symbol] = targets[list];
    }
    return lists;
  }

  private membersOf(set: CodeSet): readonly number[] {
    let members = this.members.get(set);
    if (!members) {
      this.members.set(set, (members = this.alphabet.symbolsIn(set)));
      this.spend(members.length + set.length);
    }
    return members;
  }
}

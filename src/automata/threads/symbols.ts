// Computes the transitions of one DFA state for the subset construction: which symbols lead to which
// threads. A symbol is the number of a class of characters (see alphabet.ts).
//
// The textbook method goes through all the threads once for each symbol. An alphabet can have
// thousands of symbols, as with keywords in Chinese, and most threads read only one of them. So this
// goes through each thread's own symbols instead, with a few array operations for each.

import { type CodeSet, UNIVERSE } from '../../pattern/code-set.js';
import { Alphabet } from '../alphabet.js';
import { DEAD } from '../dfa.js';
import type { Nfa } from '../nfa.js';

/** The move of a thread that reads: it becomes the thread `next` if the character is in `set`. */
export interface Move {
  readonly set: CodeSet;
  readonly next: number;
}

/**
 * The moves that apply if the next symbol is one of `symbols`. Without `symbols`, they always do.
 */
export interface MoveGroup {
  readonly symbols?: readonly number[];
  readonly moves: readonly Move[];
}

/** How many operations on a symbol count as one unit of work in the budget (see budget.ts). */
export const SYMBOLS_PER_WORK = 8;

export class Symbols {
  readonly alphabet: Alphabet;
  /** Every symbol, and last the one for the edge of the input. */
  readonly all: readonly number[];
  /**
   * For each symbol, the lowest one that every lookbehind treats in the same way. A DFA state
   * remembers this in place of the previous symbol, so that states are not split needlessly.
   */
  readonly behindOf: Int32Array;
  /** For each symbol, the last group of moves that listed it. Group numbers are never reused. */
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
    this.behindOf = Int32Array.from(this.all, (symbol) => {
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
   * Returns the target state for each symbol. `targetOf` makes the state for a list of threads, and
   * is called once for each distinct pair of such a list and `behindOf[symbol]`.
   */
  transitions(
    groups: readonly MoveGroup[],
    targetOf: (threads: number[], behind: number) => number,
  ): Int32Array {
    const { size } = this.alphabet;
    // Each symbol has a list of the threads that it leads to. The lists share their prefixes in a
    // trie, where a child is its parent with one more thread, so symbols with equal lists end at
    // the same node. The nodes below `size` are the roots: an empty list for each value of
    // `behindOf`.
    const lists = this.behindOf.slice(0, size);
    const parents: number[] = [];
    const lastThreads: number[] = [];
    const newestChild = new Array<number>(size).fill(0);

    const { groupOf } = this;
    for (const { symbols, moves } of groups) {
      const group = ++this.groupCount;
      for (const symbol of symbols ?? []) groupOf[symbol] = group;
      for (const { set, next } of moves) {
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

    // To save allocations, `newestChild` is reused for the target of each list, and `lists` for the
    // target of each symbol.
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

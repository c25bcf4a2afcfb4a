// Characters that no pattern tells apart form one class, and the automata step by class. The patterns
// `[a-z]+` and `x` make three: x, the other letters, and all the rest. A class's number is its symbol.

import { type CodeRange, type CodeSet, contains, union } from '../pattern/code-set.js';

export class Alphabet {
  /** Every range of every class, in order. */
  readonly spans: readonly { first: number; last: number; symbol: number }[];

  /**
   * `classes` partition the characters that input can hold, in the order of their lowest members.
   */
  constructor(readonly classes: readonly CodeSet[]) {
    this.spans = classes
      .flatMap((set, symbol) => set.map(([first, last]) => ({ first, last, symbol })))
      .sort((a, b) => a.first - b.first);
  }

  /** The coarsest alphabet in which each of `sets` is a union of classes. */
  static separating(sets: Iterable<CodeSet>, universe: CodeSet): Alphabet {
    const distinct = [...new Map(Array.from(new Set(sets), (set) => [set.join(), set])).values()];
    const bounds = [universe, ...distinct].flat().flatMap(([first, last]) => [first, last + 1]);
    const borders = [...new Set(bounds)].sort((a, b) => a - b);
    const borderIndex = new Map(borders.map((border, index) => [border, index]));

    // The borders of all the ranges divide the code points into pieces, and the pieces of one
    // colour will form a class. Each set gives new colours to the pieces inside it, which separates
    // them from the pieces outside it.
    const colours = new Float64Array(borders.length);
    let colourCount = 1;
    for (const set of distinct) {
      const recoloured = new Map<number, number>();
      for (const [first, last] of set) {
        for (let piece = borderIndex.get(first)!; borders[piece] <= last; piece++) {
          if (!recoloured.has(colours[piece])) recoloured.set(colours[piece], colourCount++);
          colours[piece] = recoloured.get(colours[piece])!;
        }
      }
    }

    const classes = new Map<number, CodeRange[]>();
    borders.forEach((border, piece) => {
      if (!contains(universe, border)) return;
      if (!classes.has(colours[piece])) classes.set(colours[piece], []);
      classes.get(colours[piece])!.push([border, borders[piece + 1] - 1]);
    });
    return new Alphabet([...classes.values()]);
  }

  get size(): number {
    return this.classes.length;
  }

  /** The symbol that stands for the start or the end of the input. */
  get edge(): number {
    return this.classes.length;
  }

  symbolOf(code: number): number {
    return this.spans[this.spanAt(code)].symbol;
  }

  /** The index of the first span that does not end before `code`, or else of the last. */
  private spanAt(code: number): number {
    let low = 0;
    let high = this.spans.length - 1;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (code > this.spans[middle].last) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** The classes that make up `set`, which must be a union of classes. */
  symbolsIn(set: CodeSet): number[] {
    const { spans } = this;
    const symbols = new Set<number>();
    for (const [first, last] of set) {
      for (let index = this.spanAt(first); spans[index]?.first <= last; index++) {
        if (spans[index].first >= first) symbols.add(spans[index].symbol);
      }
    }
    return [...symbols];
  }

  /** Joins each group of classes into one. */
  coarsen(groups: readonly (readonly number[])[]): Alphabet {
    return new Alphabet(groups.map((group) => union(...group.map((s) => this.classes[s]))));
  }
}

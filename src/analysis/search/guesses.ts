// Lets ordinary code try every alternative. The code calls `pick` wherever it has to guess, and is
// replayed until every combination of answers has been given:
//
//   do console.log(guesses.pick(2), guesses.pick(2));
//   while (guesses.advance());                         // 0 0, then 0 1, 1 0 and 1 1

export class Guesses {
  /** The guesses of this replay, in order. `since` is the replay in which each took its value. */
  private readonly made: { choice: number; count: number; since: number }[] = [];
  private depth = 0;
  private replays = 0;

  /** Guesses a number from 0 to `count` - 1. */
  pick(count: number): number {
    if (count === 1) return 0;
    return (this.made[this.depth++] ??= { choice: 0, count, since: this.replays }).choice;
  }

  /**
   * Replays are numbered from 0. This is the number of the first one that began with the guesses that
   * the current one has made so far, so two replays with the same number are alike up to here.
   */
  get firstReplay(): number {
    return this.made[this.depth - 1].since;
  }

  /** Prepares the next replay. Returns false when all have been made. */
  advance(): boolean {
    this.depth = 0;
    this.replays++;
    for (let last; (last = this.made.at(-1)); this.made.pop()) {
      last.since = this.replays;
      if (++last.choice < last.count) return true;
    }
    return false;
  }
}

/**
 * The symbols that the next character may still be. A search does not try each one: it splits them
 * into the groups that a row of transitions tells apart, and guesses a group.
 */
export class Candidates {
  private readonly parts = new Map<Int32Array, Candidates[]>();
  private joined?: string;

  constructor(readonly symbols: readonly number[]) {}

  get key(): string {
    return (this.joined ??= this.symbols.join());
  }

  /** The groups of symbols that have the same entry in `row`, each in the order of the whole. */
  splitBy(row: Int32Array): Candidates[] {
    if (this.symbols.length === 1) return [this];
    let parts = this.parts.get(row);
    if (parts) return parts;
    const groups = new Map<number, number[]>();
    for (const symbol of this.symbols) {
      const group = groups.get(row[symbol]);
      if (group) group.push(symbol);
      else groups.set(row[symbol], [symbol]);
    }
    parts = groups.size === 1 ? [this] : Array.from(groups.values(), (it) => new Candidates(it));
    this.parts.set(row, parts);
    return parts;
  }
}

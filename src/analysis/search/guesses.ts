// Nondeterminism by replay: straight-line code makes guesses, and is run once for each way that they
// can fall.

export class Guesses {
  private readonly made: { choice: number; count: number; since: number }[] = [];
  private depth = 0;
  private runs = 0;

  /** A number below `count`. */
  pick(count: number): number {
    if (count === 1) return 0;
    return (this.made[this.depth++] ??= { choice: 0, count, since: this.runs }).choice;
  }

  /** The number of the earliest run that guessed as this one has so far. */
  get firstRun(): number {
    return this.made[this.depth - 1].since;
  }

  /** Prepares the next run. Returns false when all have been made. */
  advance(): boolean {
    this.depth = 0;
    this.runs++;
    for (let last; (last = this.made.at(-1)); this.made.pop()) {
      last.since = this.runs;
      if (++last.choice < last.count) return true;
    }
    return false;
  }
}

/** What the next symbol may be. It is guessed only as finely as the rows consulted require. */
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

class Exhausted extends Error {}

/** Bounds a question that may be too hard. Steps are counted, so answers don't vary by machine. */
export class Effort {
  /** Whether some question was left open. */
  fellShort = false;

  constructor(private remaining: number) {}

  spend(steps = 1): void {
    this.remaining -= steps;
    if (this.remaining >= 0) return;
    this.fellShort = true;
    throw new Exhausted();
  }

  /** What `work` returns, or undefined if it spends all that is left. */
  try<Result>(work: () => Result): Result | undefined {
    if (this.remaining < 0) return undefined;
    try {
      return work();
    } catch (error) {
      if (error instanceof Exhausted) return undefined;
      throw error;
    }
  }
}

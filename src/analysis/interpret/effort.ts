// Some questions about a grammar take too long to answer. An Effort is an allowance of steps: the
// work calls `spend` as it goes, and `effort.try(work)` gives undefined if the allowance runs out.
// Steps are counted, not timed, so the answer is the same on every machine.

class Exhausted extends Error {}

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

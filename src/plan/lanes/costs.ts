// The costs by which a module chooses between the lanes and `code` for a block of input. Lanes spend
// the same time on every byte. `code` spends its time on tokens, and far more on one whose branches
// the processor mispredicts.

/** Times are in hundredths of a cycle. */
const CYCLE = 100;

export interface Costs {
  /** What the lanes spend on a byte. */
  readonly perByte: number;
  /** What they save on a token; what more if text before it is skipped; and if it is hard to predict. */
  readonly savedPerToken: number;
  readonly savedPerSkip: number;
  readonly savedPerMiss: number;
  /** A processor predicts better than a module's sample does, so this share of misses is not counted. */
  readonly freeMisses: number;
  /** What a change from `code` to the lanes and back takes. */
  readonly perHandover: number;
  /** The credit that a block has to pass for the lanes to scan the next. */
  readonly breakEven: number;
  /** The shortest block that the lanes scan. They step through a whole one in any case. */
  readonly minLength: number;
  /** Fewer tokens than this are not worth a handover. */
  readonly minTaken: number;
  /** The most bytes that `code` scans before it asks the lanes for tokens again. */
  readonly maxStride: number;
}

/**
 * Fitted on a Zen 2 under Node 20, to the times of both ways on 38 inputs: the benchmark's, other
 * files of JavaScript, Python, Go and Rust, and generated ones that repeat one line.
 */
export function planCosts(blockSize: number, hasPairs: boolean, isInBulk: boolean): Costs {
  return {
    perByte: Math.round((hasPairs ? 1.3 : 2.5) * CYCLE),
    // An automaton that is too large for pairs slows `code` too, mostly by its keywords.
    savedPerToken: ((isInBulk ? 5.5 : 0.5) + (hasPairs ? 0 : 4)) * CYCLE,
    savedPerSkip: 11 * CYCLE,
    savedPerMiss: 48 * CYCLE,
    freeMisses: 0.25,
    perHandover: 200 * CYCLE,
    breakEven: 0,
    minLength: Math.round(0.8 * blockSize),
    minTaken: 8,
    maxStride: 256,
  };
}

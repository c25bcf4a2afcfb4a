// The costs by which a module chooses between the lanes and `code` for a block of input. Lanes spend
// the same time on every byte. `code` spends its time on tokens, and far more on one whose branches
// the processor mispredicts.

/** The tokens of each call from which a module estimates what the lanes save on one. */
export const SAMPLE_SIZE = 128;

/** Times are in hundredths of a cycle. */
const CYCLE = 100;

export interface Costs {
  /** What the lanes spend on a byte. */
  readonly perByte: number;
  /** What they save on a token; what more if text before it is skipped; and if it is hard to predict. */
  readonly savedPerToken: number;
  readonly savedPerSkip: number;
  readonly savedPerMiss: number;
  /** What a change from `code` to the lanes and back takes. */
  readonly perHandover: number;
  /** The credit that a block has to pass for the lanes to scan the next. */
  readonly breakEven: number;
  /** The shortest block that the lanes scan. */
  readonly minLength: number;
  /** Fewer tokens than this are not worth a handover. */
  readonly minTaken: number;
  /** The most bytes that `code` scans before it asks the lanes for tokens again. */
  readonly maxStride: number;
}

export function planCosts(blockSize: number, hasPairs: boolean, isInBulk: boolean): Costs {
  return {
    perByte: Math.round((hasPairs ? 1.3 : 2.6) * CYCLE),
    savedPerToken: (isInBulk ? 5 : 0) * CYCLE,
    savedPerSkip: 10 * CYCLE,
    savedPerMiss: 36 * CYCLE,
    perHandover: 100 * CYCLE,
    breakEven: 0,
    minLength: blockSize / 2,
    minTaken: 8,
    maxStride: 256,
  };
}

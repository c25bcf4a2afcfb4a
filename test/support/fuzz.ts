const { FUZZ_SEED = '1', FUZZ_SCALE = '1' } = process.env;

/** Whether this run is to be shorter than usual, as that of `npm run test:quick` is. */
export const isShortRun = Number(FUZZ_SCALE) < 1;

/** Parameters for `fc.assert`: seeded, with FUZZ_SEED and FUZZ_SCALE for other and longer runs. */
export function fuzz(runs: number): { seed: number; numRuns: number } {
  return { seed: Number(FUZZ_SEED), numRuns: Math.ceil(runs * Number(FUZZ_SCALE)) };
}

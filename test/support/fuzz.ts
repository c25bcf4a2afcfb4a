/** Parameters for `fc.assert`: seeded, with FUZZ_SEED and FUZZ_SCALE for other and longer runs. */
export function fuzz(runs: number): { seed: number; numRuns: number } {
  const { FUZZ_SEED = '1', FUZZ_SCALE = '1' } = process.env;
  return { seed: Number(FUZZ_SEED), numRuns: Math.ceil(runs * Number(FUZZ_SCALE)) };
}

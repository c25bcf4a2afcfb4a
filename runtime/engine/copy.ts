/** For fewer entries than this, a loop is quicker than making the view that `set` copies from. */
export const FEW_ENTRIES = 32;

/** Copies the words from `start` to `end` to the same indices of another array. */
export function copy(from: Int32Array, to: Int32Array, start: number, end: number): void {
  if (end - start >= FEW_ENTRIES) to.set(from.subarray(start, end), start);
  else for (let index = start; index < end; index++) to[index] = from[index];
}

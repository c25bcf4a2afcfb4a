// Copies between typed arrays, for the many short copies that small inputs and steering make.

type Numbers = Uint16Array | Uint32Array | Int32Array;

/** For fewer entries than this, a loop is quicker than making the view that `set` copies from. */
const FEW = 32;

/** Copies the entries from `start` to `end`, so that the first lands at the index `at`. */
export function copy(from: Numbers, to: Numbers, start: number, end: number, at: number): void {
  if (end - start >= FEW) to.set(from.subarray(start, end), at);
  else for (let index = start; index < end; index++) to[at++] = from[index];
}

/** Bytes that one attempt at a match may span, with any text that `more` has left pending. */
export const MAX_ATTEMPT = 2 ** 28;

export const MAX_MODE_DEPTH = 1_000_000;
/** The open levels of indentation. */
export const MAX_LEVELS = 50_000;

/** The length of an input whose tokens are all kept: for `tokenize`, or one chunk of a stream. */
export const MAX_COLLECTED = 2 ** 30;

/** The length of any one input, since offsets are 32 bits. */
export const MAX_INPUT = 2 ** 32 - 1;

/** Chromium compiles and instantiates no larger module synchronously on a page's main thread. */
export const MAX_SYNCHRONOUS_BYTES = 8 * 2 ** 20;

export const NO_ROOM =
  'wasmlex: no room for a WebAssembly instance. Each takes up to 10 GB of address space: ' +
  'load fewer lexers, or lift any limit such as ulimit -v.';

export function checkLimit(what: string, size: number, limit: number): void {
  if (size > limit) throw new RangeError(`wasmlex: ${what} passes the limit of ${limit}.`);
}

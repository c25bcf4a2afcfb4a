// The worker that scans the whole input, for the table of tokens. It scans the input's UTF-8 and
// not the string, because a lexer of bytes may end a token inside a character, and offsets into a
// string can't say where.

import { loadSync } from 'wasmlex/runtime';
import { isContinuation, type Listing } from './listing.js';
import { offerJobs } from './jobs.js';

function list({ wasm, text }: { wasm: Uint8Array; text: string }): Listing {
  const lexer = loadSync(wasm);
  const bytes = new TextEncoder().encode(text);
  const { kinds, starts, ends, errorCount } = lexer.tokenize(bytes);
  const startOfCharacter = (offset: number): number =>
    isContinuation(bytes[offset]) ? startOfCharacter(offset - 1) : offset;
  return {
    types: lexer.types,
    errorCount,
    bytes,
    // A message would carry the whole buffer under each of these, which may be much larger.
    kinds: kinds.slice(),
    byteStarts: starts.slice(),
    byteEnds: ends.slice(),
    starts: toUnits(starts.map(startOfCharacter), bytes),
    ends: toUnits(ends, bytes),
  };
}

/** For each of these ascending offsets, the UTF-16 units of the characters that begin before it. */
function toUnits(offsets: Uint32Array, bytes: Uint8Array): Uint32Array {
  let position = 0;
  let units = 0;
  return offsets.map((offset) => {
    for (; position < offset; position++) {
      if (!isContinuation(bytes[position])) units += bytes[position] >= 0xf0 ? 2 : 1;
    }
    return units;
  });
}

const jobs = { list };
export type ScannerJobs = typeof jobs;
offerJobs(jobs);

// Runs a scanner that clang compiled to wasm, in Node or in a browser.

import { timerOf } from '../../src/measure/race.js';
import type { Entrant } from '../harness/contest.js';

const PAGE_SIZE = 65536;
const SENTINEL_LENGTH = 2;

/** scan.h declares `scan`. */
type Exports = {
  __heap_base: WebAssembly.Global;
  memory: WebAssembly.Memory;
  scan(input: number, length: number, kinds: number, starts: number, ends: number): number;
};

/** Runs a scanner on `bytes`, which are copied into its memory once, before any timing. */
export function wasmPeer(module: WebAssembly.Module, bytes: Uint8Array): Entrant {
  const { __heap_base, memory, scan } = new WebAssembly.Instance(module).exports as Exports;
  const { length } = bytes;
  const starts: number = __heap_base.value;
  const ends = starts + 4 * length;
  const kinds = ends + 4 * length;
  const input = kinds + 2 * length;
  memory.grow(Math.ceil((input + length + SENTINEL_LENGTH) / PAGE_SIZE));
  new Uint8Array(memory.buffer).set(bytes, input);

  const pass = (): number => scan(input, length, kinds, starts, ends);
  const arrays = {
    kinds: new Uint16Array(memory.buffer, kinds),
    starts: new Uint32Array(memory.buffer, starts),
    ends: new Uint32Array(memory.buffer, ends),
  };
  return { tokens: () => [{ ...arrays, length: pass() }], timer: timerOf(pass) };
}

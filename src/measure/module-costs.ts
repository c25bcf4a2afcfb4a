// What a module costs before the engine has optimised it: the time to compile it, its size, and the
// time of its first pass over an input.

import { execFileSync } from 'node:child_process';
import { gzipSync } from 'node:zlib';
import { compile, type Compiled, type CompileOptions } from '../compile.js';
import type { Spec } from '../grammar/spec.js';
import { defineLexer } from '../spec/define.js';

export interface TimedBuild extends Compiled {
  readonly milliseconds: number;
}

let binaryenLoaded: Promise<unknown> | undefined;

/** Compiles a spec once. Loading Binaryen is left out of the time. */
export async function timeCompile(spec: Spec, options: CompileOptions): Promise<TimedBuild> {
  await (binaryenLoaded ??= compile(defineLexer({ tokens: { letter: 'a' } })));
  const start = performance.now();
  const result = await compile(spec, options);
  return { ...result, milliseconds: performance.now() - start };
}

export function gzippedSize(bytes: Uint8Array): number {
  return gzipSync(bytes, { level: 9 }).length;
}

/**
 * The milliseconds that a new process takes to load a module and scan the inputs once, as the best
 * of several processes. `nodeArguments` are the arguments that make Node run first-pass.ts.
 */
export function timeFirstPass(
  nodeArguments: readonly string[],
  wasm: Uint8Array,
  inputs: readonly Uint8Array[],
  processes: number,
): number {
  const parts = [wasm, ...inputs];
  const command = [...nodeArguments, ...parts.map((part) => String(part.length))];
  const options = { input: Buffer.concat(parts), encoding: 'utf8' } as const;
  const run = (): number => Number(execFileSync(process.execPath, command, options));
  return Math.min(...Array.from({ length: processes }, run));
}

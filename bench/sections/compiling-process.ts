// The child process that compiling.ts starts, since peak memory is known only of a whole process. Its
// arguments are the name of a spec and a size. It compiles that spec, and prints the cost as JSON.

import { compile } from '../../src/compile.js';
import { CompileError } from '../../src/grammar/diagnostic.js';
import { EXPLODING, GROWING } from '../inputs/growing.js';

export interface Cost {
  readonly seconds: number;
  readonly megabytes: number;
  /** The message, if the spec was refused. */
  readonly refusal?: string;
}

const [name, size] = process.argv.slice(2);
const spec = name in GROWING ? GROWING[name].make(Number(size)) : EXPLODING[name]();
const start = performance.now();
let refusal: string | undefined;
try {
  await compile(spec);
} catch (error) {
  if (!(error instanceof CompileError)) throw error;
  refusal = error.message;
}
const seconds = (performance.now() - start) / 1000;
const cost: Cost = { seconds, megabytes: process.resourceUsage().maxRSS / 1000, refusal };
console.log(JSON.stringify(cost));

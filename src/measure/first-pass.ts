// A script that times a cold start, in a process of its own: it loads a module, scans some files
// once, and prints how many milliseconds that took. The module and then the files arrive on
// standard input, and the arguments are their lengths.

import { buffer } from 'node:stream/consumers';
import { loadSync } from '../../runtime/load.js';
import { countTokens } from './race.js';

const received = await buffer(process.stdin);
let offset = 0;
const [wasm, ...inputs] = process.argv
  .slice(2)
  .map((length) => received.subarray(offset, (offset += Number(length))));

const start = performance.now();
const lexer = loadSync(wasm);
for (const input of inputs) countTokens(lexer, input);
const elapsed = performance.now() - start;
console.log(elapsed);

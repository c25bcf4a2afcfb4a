// Numbers the lines of its input.
// npx tsx examples/filters/number-lines.ts < input

import { buffer } from 'node:stream/consumers';
import { compileLexFile } from '../compile-lex-file.js';

const lexer = await compileLexFile(new URL('number-lines.l', import.meta.url));
const input = await buffer(process.stdin);

let count = 0;
for (const { start, end } of lexer.tokenize(input)) {
  process.stdout.write(`${String(++count).padStart(4)} `);
  process.stdout.write(input.subarray(start, end));
}

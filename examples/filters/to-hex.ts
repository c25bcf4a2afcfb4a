// Turns decimal numbers into hexadecimal, and counts those that change.
// npx tsx examples/filters/to-hex.ts < input

import { buffer } from 'node:stream/consumers';
import { compileLexFile } from '../compile-lex-file.js';

const lexer = await compileLexFile(new URL('to-hex.l', import.meta.url));
const input = await buffer(process.stdin);

let changes = 0;
for (const { type, text, start, end } of lexer.tokenize(input)) {
  const changed = type === 'NUMBER' && BigInt(text) > 9n;
  if (changed) changes++;
  process.stdout.write(changed ? BigInt(text).toString(16) : input.subarray(start, end));
}
console.error(`changes: ${changes}`);

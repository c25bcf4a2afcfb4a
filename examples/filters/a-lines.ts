// Keeps only the lines that begin or end with `a`.
// npx tsx examples/filters/a-lines.ts < input

import { buffer } from 'node:stream/consumers';
import { compileLexFile } from '../compile-lex-file.js';

const lexer = await compileLexFile(new URL('a-lines.l', import.meta.url));
const input = await buffer(process.stdin);

for (const { start, end } of lexer.tokenize(input))
  process.stdout.write(input.subarray(start, end));

// Lists each line of a TINY program with its tokens: npx tsx examples/tiny/list.ts [program]

import { readFileSync } from 'node:fs';
import { compileLexFile } from '../compile-lex-file.js';

const lexer = await compileLexFile(new URL('tiny.l', import.meta.url));
const program = readFileSync(process.argv[2] ?? new URL('gcd.tny', import.meta.url), 'utf8');

const lines = program.split(/\r\n|\r|\n/);
if (lines.at(-1) === '') lines.pop();
const listing = lines.map((line, index) => [`${String(index + 1).padStart(4)}: ${line}`]);

const tokens = lexer.tokenize(program);
for (const { type, text, line } of tokens) listing[line - 1].push(`      ${type.padEnd(7)}${text}`);

console.log(listing.flat().join('\n'));
process.exitCode = tokens.errorCount > 0 ? 1 : 0;

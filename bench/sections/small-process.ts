// The process in which the section `small` measures memory. Its arguments are the URL of a runtime
// and the samples as JSON, and it prints a Footprint.

import { readFileSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import type * as Runtime from '../../runtime/load.js';

/** The paths of a module and of some text in its language. */
export interface Sample {
  readonly wasm: string;
  readonly text: string;
}

/** In bytes. */
export interface Footprint {
  readonly lexers: number;
  readonly cursor: number;
}

const COPIES = 6;
const SNIPPETS = 50;
const CURSORS = 200;

/** Long enough for the engine to finish whatever it optimises in the background. */
const SETTLING_MS = 500;

async function settled(): Promise<NodeJS.MemoryUsage> {
  await setTimeout(SETTLING_MS);
  gc!();
  gc!();
  return process.memoryUsage();
}

/** The same module with a custom section of its own, so that the engine shares no code for it. */
function copyOf(wasm: Uint8Array, number: number): Uint8Array {
  return Buffer.concat([wasm, Uint8Array.of(0, 2, 1, 'a'.charCodeAt(0) + number)]);
}

const { loadSync }: typeof Runtime = await import(process.argv[2]);
const samples = (JSON.parse(process.argv[3]) as Sample[]).map(({ wasm, text }) => ({
  wasm: readFileSync(wasm),
  text: readFileSync(text, 'utf8'),
}));

const empty = await settled();
const lexers = samples.flatMap(({ wasm, text }) =>
  Array.from({ length: COPIES }, (_, number) => {
    const lexer = loadSync(copyOf(wasm, number));
    for (let i = 0; i < SNIPPETS; i++) lexer.tokenize(text);
    return lexer;
  }),
);
const withLexers = await settled();

const long = Buffer.from(samples[0].text.repeat(1000));
const before = await settled();
const cursors = Array.from({ length: CURSORS }, () => lexers[0].cursor(long));
for (const cursor of cursors) cursor.next();
const after = await settled();
const grown = after.heapUsed + after.arrayBuffers - before.heapUsed - before.arrayBuffers;

const footprint: Footprint = { lexers: withLexers.rss - empty.rss, cursor: grown / cursors.length };
console.log(JSON.stringify({ ...footprint, alive: lexers.length }));

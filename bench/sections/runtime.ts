// What the runtime adds to a scan: encoding strings, a call or an object for each token, setting up
// for a short input, and its own size. All of it with the default layout.

import { build } from 'esbuild';
import c from '../../examples/c.js';
import javascript from '../../examples/javascript.js';
import json from '../../examples/json.js';
import { race, timerOf } from '../../src/cli/bench-measure.js';
import { gzippedSize } from '../../src/cli/bench-module.js';
import type { Spec } from '../../src/spec/spec.js';
import { builtPath } from '../built.js';
import { type Contest, hold, throughBatches } from '../contest.js';
import { PUBLISHED } from '../inputs/published.js';
import { cursorLoop, scanWithCursor, steeredCursor, steeredMoo, tokenLoop } from '../loops.js';
import { lexerOf } from '../modules.js';
import { mooLexer, mooPeer, scanWithMoo } from '../peers/moo.js';
import type { Rows, Table } from '../report/table.js';
import { decode } from '../scanners.js';
import { grammarOf, withTwinMode } from '../specs.js';
import { CORPUS } from '../workloads.js';
import { pick, type Section, type Settings } from './section.js';
import { byScanner } from './throughput.js';

export const runtime: Section = async (settings) => ({
  strings: await strings(settings),
  loops: await loops(settings),
  short: await shortInputs(settings),
  size: await size(),
});

async function strings({ effort }: Settings): Promise<Table> {
  const sqlite = decode(PUBLISHED.sqlite.read());
  const accented = (text: string): string => text.replaceAll(' the ', ' thé ');
  const messages = decode(PUBLISHED.accented.read());
  const texts = [
    ['ASCII: sqlite', c, sqlite],
    ['ASCII: geo', json, decode(PUBLISHED.geo.read())],
    ['accents: sqlite, with “thé” for “the”', c, accented(sqlite)],
    ['accents: the same, by the JavaScript rules', javascript, accented(sqlite)],
    [`accents: ${PUBLISHED.accented.origin}`, json, messages],
    ['worst case: those messages, by the JavaScript rules', javascript, messages],
  ] as const;
  const contests: Contest[] = [];
  for (const [name, spec, text] of texts) {
    const [judge, bytes] = [await lexerOf(spec), Buffer.from(text)];
    const entrants = {
      bytes: throughBatches(judge, bytes),
      string: throughBatches(judge, decode(bytes)),
    };
    contests.push({ name, bytes, judge, entrants });
  }
  const rows = hold(contests, effort);
  for (const row of Object.values(rows)) row['time ratio'] = row.bytes / row.string;
  return { caption: 'A string against the same bytes, in MB/s of UTF-8:', corner: 'text', rows };
}

const LOOP_BYTES = 2_000_000;

async function loops({ effort, workloads }: Settings): Promise<Table> {
  const contests: Contest[] = [];
  const twins = new Map([json, c].map((spec) => [spec as Spec, withTwinMode(spec)]));
  for (const { name, spec, input } of pick(CORPUS, workloads)) {
    const bytes = input.read().subarray(0, LOOP_BYTES);
    const [text, judge, grammar] = [decode(bytes), await lexerOf(spec), grammarOf(spec)];
    const entrants = {
      cursor: cursorLoop(judge, text),
      'Token objects': tokenLoop(judge, text),
      moo: mooPeer(grammar, text),
      'cursor, steered': steeredCursor(await lexerOf(twins.get(spec)!), text),
      'moo, steered': steeredMoo(mooLexer(grammar), text),
    };
    contests.push({ name, bytes, judge, entrants });
  }
  const speeds = hold(contests, effort);
  const names = Object.keys(contests[0]?.entrants ?? {});
  return {
    caption: 'A token at a time, over the first 2 MB of each file as a string, in MB/s:',
    corner: 'loop',
    rows: byScanner(Object.keys(speeds), names, (file, name) => speeds[file][name]),
  };
}

const SHORT_INPUTS = [
  ['JSON', json, '{"id": 1234, "tags": ["a", "b"], "n": 0}'],
  ['C', c, 'if (count >= 10) return total / count++;'],
] as const;
/** Calls in one pass, since one alone is too short for the clock. */
const CALLS = 1000;

async function shortInputs({ effort }: Settings): Promise<Table> {
  const rows: Rows = {};
  for (const [name, spec, text] of SHORT_INPUTS) {
    const [lexer, moo] = [await lexerOf(spec), mooLexer(grammarOf(spec))];
    const calls = {
      tokenize: () => lexer.tokenize(text),
      cursor: () => scanWithCursor(lexer, text),
      moo: () => scanWithMoo(moo, text),
    };
    const timers = Object.values(calls).map((call) =>
      timerOf(() => {
        for (let i = 0; i < CALLS; i++) call();
      }),
    );
    const nanoseconds = race(timers, effort).map((time) => (time / CALLS) * 1e6);
    rows[name] = Object.fromEntries(Object.keys(calls).map((key, i) => [key, nanoseconds[i]]));
  }
  return { caption: 'A string of 40 bytes, in nanoseconds:', corner: 'rules', rows };
}

async function size(): Promise<Table> {
  const { outputFiles } = await build({
    entryPoints: [builtPath('runtime/index.js')],
    bundle: true,
    minify: true,
    format: 'esm',
    external: ['node:*'],
    write: false,
  });
  const [{ contents }] = outputFiles;
  const row = { minified: contents.length / 1000, gzipped: gzippedSize(contents) / 1000 };
  return { caption: 'The runtime, in KB:', corner: 'export', rows: { 'wasmlex/runtime': row } };
}

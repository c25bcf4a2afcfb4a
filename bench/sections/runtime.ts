// What the runtime adds to a scan: encoding strings, a call or an object for each token, and
// its own size. All of it with the default layout.

import c from '../../examples/c.js';
import javascript from '../../examples/javascript.js';
import json from '../../examples/json.js';
import { bundle, PUBLIC_ENTRY } from '../../scripts/bundle-runtime.js';
import { gzippedSize } from '../../src/measure/module-costs.js';
import type { Spec } from '../../src/grammar/spec.js';
import { apart } from '../competitors/apart.js';
import { type Contest, hold, throughBatches } from '../harness/contest.js';
import { PUBLISHED } from '../inputs/published.js';
import { lexerOf } from '../harness/modules.js';
import { type Table } from '../harness/table.js';
import { decode } from '../competitors/competitors.js';
import { withTwinMode } from '../inputs/specs.js';
import { CORPUS } from '../inputs/workloads.js';
import { pick, type Section, type Settings } from './section.js';
import { byCompetitor } from './throughput.js';

export const runtime: Section = async (settings) => ({
  strings: await strings(settings),
  loops: await loops(settings),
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
  const rows = await hold(contests, effort);
  for (const row of Object.values(rows)) row['time ratio'] = row.bytes / row.string;
  return { caption: 'A string against the same bytes, in MB/s of UTF-8:', corner: 'text', rows };
}

const LOOP_BYTES = 2_000_000;

async function loops({ effort, workloads }: Settings): Promise<Table> {
  const contests: Contest[] = [];
  const twins = new Map([json, c].map((spec) => [spec as Spec, withTwinMode(spec)]));
  for (const { name, spec, input } of pick(CORPUS, workloads)) {
    const bytes = input.read().subarray(0, LOOP_BYTES);
    const text = decode(bytes);
    const entrants = {
      cursor: await apart('cursor', spec, text),
      'Token objects': await apart('tokenObjects', spec, text),
      moo: await apart('moo', spec, text),
      'cursor, steered': await apart('steeredCursor', twins.get(spec)!, text),
      'moo, steered': await apart('steeredMoo', spec, text),
    };
    contests.push({ name, bytes, judge: await lexerOf(spec), entrants });
  }
  const speeds = await hold(contests, effort);
  const names = Object.keys(contests[0]?.entrants ?? {});
  return {
    caption: 'A token at a time, over the first 2 MB of each file as a string, in MB/s:',
    corner: 'loop',
    rows: byCompetitor(Object.keys(speeds), names, (file, name) => speeds[file][name]),
  };
}

async function size(): Promise<Table> {
  const rowOf = async (external: string[]): Promise<Record<string, number>> => {
    const code = Buffer.from(await bundle(PUBLIC_ENTRY, { minify: true, external }));
    return { minified: code.length / 1000, gzipped: gzippedSize(code) / 1000 };
  };
  const rows = {
    'wasmlex/runtime': await rowOf([]),
    'without its drivers for earlier formats': await rowOf(['./formats/*']),
  };
  return { caption: 'The runtime, in KB:', corner: 'export', rows };
}

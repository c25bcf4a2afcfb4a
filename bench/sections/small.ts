// What small jobs cost, where setting up counts for more than scanning: a short input, a process
// that scans one small file, and many lexers or cursors at once. Also the text of tokens from bytes.

import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import c from '../../examples/c.js';
import css from '../../examples/css.js';
import html from '../../examples/html.js';
import javascript from '../../examples/javascript.js';
import json from '../../examples/json.js';
import python from '../../examples/python.js';
import { bundle, OWN_ENTRY } from '../../scripts/bundle-runtime.js';
import type { Spec } from '../../src/grammar/spec.js';
import { race, timerOf } from '../../src/measure/race.js';
import { standaloneModule } from '../../src/node/generated-module.js';
import { defineLexer } from '../../src/spec/define.js';
import { apart } from '../competitors/apart.js';
import type { LoopName } from '../competitors/loops.js';
import { builtPath } from '../harness/built.js';
import type { Commit } from '../harness/commit.js';
import { type Contest, type Entrant, hold } from '../harness/contest.js';
import { cacheFolder, ROOT, run } from '../harness/host.js';
import { layoutName, lexerOf, moduleOf } from '../harness/modules.js';
import { byName, type Figures, type Table } from '../harness/table.js';
import { PUBLISHED } from '../inputs/published.js';
import type { Section, Settings } from './section.js';
import type { Footprint, Sample } from './small-process.js';

export const small: Section = async (settings) => ({
  short: await shortInputs(settings),
  process: await wholeProcess(settings),
  memory: await memory(settings),
  text: await textFromBytes(settings),
});

/** Today's build, which is `undefined`, and that of `--against`. */
function commitsOf({ against }: Settings): (Commit | undefined)[] {
  return against ? [undefined, against] : [undefined];
}

const SHORT_INPUTS = [
  ['JSON', json, '{"a":12}'],
  ['JSON', json, '{"id": 1234, "tags": ["a", "b"], "n": 0}'],
  ['C', c, 'i = n+1;'],
  ['C', c, 'if (count >= 10) return total / count++;'],
] as const;

const OWN_LOOPS = {
  cursor: 'cursor',
  'cursor, left': 'leavesCursor',
  'token objects': 'tokenObjects',
} satisfies Record<string, LoopName>;

/** Calls timed together, since one alone is too short for the clock. */
const PASSES = { passes: 1000 };

async function shortInputs(settings: Settings): Promise<Table> {
  const rows: Figures = {};
  for (const [rules, spec, text] of SHORT_INPUTS) {
    const entrants: Record<string, Entrant> = {};
    for (const commit of commitsOf(settings)) {
      for (const [name, loop] of Object.entries(OWN_LOOPS))
        entrants[layoutName(name, commit)] = await apart(loop, spec, text, { ...PASSES, commit });
    }
    entrants['sticky RegExp'] = await apart('sticky', spec, text, PASSES);
    entrants.moo = await apart('moo', spec, text, PASSES);
    const name = `${rules}, ${text.length} bytes`;
    const contest = { name, bytes: Buffer.from(text), judge: await lexerOf(spec), entrants };
    const speeds = (await hold([contest], settings.effort))[name];
    rows[name] = byName(Object.keys(speeds), (loop) => (1000 * text.length) / speeds[loop]);
  }
  return { caption: 'One short string, in nanoseconds:', corner: 'input', rows };
}

const folder = cacheFolder('small');

function written(name: string, content: string | Uint8Array): string {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

/** The JavaScript example as `wasmlex build` writes it, and the path of that file. */
async function generatedModule(commit?: Commit): Promise<string> {
  const path = join(folder, `${layoutName('lexer', commit)}.mjs`);
  if (commit) {
    const command = new URL('../src/cli/main.js', commit.runtime);
    const spec = new URL('../../examples/javascript.ts', commit.runtime);
    run(process.execPath, [command.pathname, 'build', spec.pathname, '-o', path]);
  } else {
    const runtime = { code: await bundle(OWN_ENTRY, { minify: true }), types: '' };
    writeFileSync(path, standaloneModule((await moduleOf(javascript)).wasm, runtime, 'esm'));
  }
  return path;
}

const PROCESS_SIZES = { '4 KB': 4000, '100 KB': 100_000, '1 MB': 1_000_000 };

async function wholeProcess(settings: Settings): Promise<Table> {
  const importOf = (names: string, path: string): string =>
    `import ${names} from ${JSON.stringify(pathToFileURL(path).href)};`;
  const program = (name: string, code: string): string =>
    written(
      `scan-${name}.mjs`,
      `import { readFileSync } from 'node:fs';\nconst text = readFileSync(process.argv[2], 'utf8');\n${code}`,
    );
  const programs: Record<string, string> = {};
  for (const commit of commitsOf(settings)) {
    const name = layoutName('wasmlex', commit);
    const loop = 'for (const cursor = lexer.cursor(text); cursor.next(); );';
    programs[name] = program(name, importOf('lexer', await generatedModule(commit)) + loop);
  }
  programs.acorn = program(
    'acorn',
    importOf('{ tokenizer }', join(ROOT, 'node_modules/acorn/dist/acorn.mjs')) +
      "for (const token of tokenizer(text, { ecmaVersion: 'latest' }));",
  );

  const script = Buffer.from(PUBLISHED.typescript.read());
  const rows: Figures = {};
  for (const [size, length] of Object.entries(PROCESS_SIZES)) {
    // The cut is between two statements, so that acorn meets no open string or comment.
    const input = written('input.js', script.subarray(0, script.lastIndexOf(';\n', length) + 2));
    const timers = Object.values(programs).map((path) =>
      timerOf(() => run(process.execPath, [path, input])),
    );
    const times = await race(timers, { ...settings.effort, warmUp: 0, turn: 0 });
    rows[size] = Object.fromEntries(Object.keys(programs).map((name, i) => [name, times[i]]));
  }
  const caption = 'A process that scans some JavaScript, from its start to its exit, in ms:';
  return { caption, corner: 'input', rows };
}

const EXAMPLES: Record<string, Spec> = { css, html, javascript, json, python };

async function memory(settings: Settings): Promise<Table> {
  const rows: Figures = {};
  for (const commit of commitsOf(settings)) {
    const samples: Sample[] = [];
    for (const [name, spec] of Object.entries(EXAMPLES)) {
      samples.push({
        wasm: written(`${name}.wasm`, (await moduleOf(spec, 'code', commit)).wasm),
        text: join(ROOT, 'examples/playground/samples', `${name}.txt`),
      });
    }
    const { runtime } = await moduleOf(json, 'code', commit);
    const script = builtPath('bench/sections/small-process.js');
    const output = run(process.execPath, ['--expose-gc', script, runtime, JSON.stringify(samples)]);
    const { lexers, cursor }: Footprint = JSON.parse(output.toString());
    const column = layoutName('wasmlex', commit);
    (rows['30 lexers of five examples, after 50 snippets each, MB'] ??= {})[column] = lexers / 1e6;
    (rows['An open cursor that has read one token, KB'] ??= {})[column] = cursor / 1e3;
  }
  return { caption: 'What they add to the memory of a process:', corner: 'what', rows };
}

const csv = defineLexer({
  tokens: { field: /[^,\n]+/, comma: { match: ',', skip: true }, newline: '\n' },
});

/** Each makes a row of a file. Every ninth has an accent. */
const ROWS: [string, Spec, (id: number, name: string) => string][] = [
  ['CSV', csv, (id, name) => `${id},${name},${name}${id % 97}@example.org,${id * 37},active\n`],
  ['JSON', json, (id, name) => `{"id": ${id}, "name": "${name}", "score": ${id * 37}}\n`],
];

async function textFromBytes(settings: Settings): Promise<Table> {
  const contests: Contest[] = [];
  for (const [name, spec, rowOf] of ROWS) {
    const lines = Array.from({ length: 20_000 }, (_, id) => rowOf(id, id % 9 ? 'Smith' : 'Müller'));
    const text = lines.join('');
    const entrants: Record<string, Entrant> = {};
    for (const commit of commitsOf(settings)) {
      for (const form of ['string', 'bytes']) {
        const options = { commit, asBytes: form === 'bytes' };
        entrants[layoutName(form, commit)] = await apart('readsText', spec, text, options);
      }
    }
    contests.push({ name, bytes: Buffer.from(text), judge: await lexerOf(spec), entrants });
  }
  const rows = await hold(contests, settings.effort);
  for (const row of Object.values(rows)) row['time ratio'] = row.string / row.bytes;
  const caption =
    "A cursor that reads each token's `text`, with an accent in every ninth row, in MB/s:";
  return { caption, corner: 'text', rows };
}

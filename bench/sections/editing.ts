// What an edit costs: through `wasmlex/document` beside scanning the whole text, and through
// `wasmlex/lezer` beside the parser of CodeMirror's own JavaScript language.

import { pathToFileURL } from 'node:url';
import { DocInput } from '@codemirror/language';
import { Text } from '@codemirror/state';
import { type Parser, TreeFragment } from '@lezer/common';
import { classHighlighter, highlightTree } from '@lezer/highlight';
import { parser as lezerJavaScript } from '@lezer/javascript';
import html from '../../examples/html.js';
import javascript from '../../examples/javascript.js';
import json from '../../examples/json.js';
import python from '../../examples/python.js';
import type { Lexer, Tokens } from '../../runtime/contract/types.js';
import type * as DocumentEntry from '../../runtime/editors/document.js';
import type * as LezerEntry from '../../runtime/editors/lezer.js';
import type { Spec } from '../../src/grammar/spec.js';
import { type Effort, firstDifference, race, type Timer, timerOf } from '../../src/measure/race.js';
import { decode } from '../competitors/competitors.js';
import { builtPath } from '../harness/built.js';
import { ignore } from '../harness/contest.js';
import { lexerOf } from '../harness/modules.js';
import type { Figures } from '../harness/table.js';
import { type Input, PUBLISHED } from '../inputs/published.js';
import type { Section } from './section.js';

const entry = <Module>(name: string): Promise<Module> =>
  import(pathToFileURL(builtPath(`runtime/editors/${name}.js`)).href);
const { default: openDocument } = await entry<typeof DocumentEntry>('document');
const { default: toLezer } = await entry<typeof LezerEntry>('lezer');

type Document = DocumentEntry.TokenDocument<Tokens>;

interface Subject {
  readonly name: string;
  readonly spec: Spec;
  readonly files: readonly Input[];
  /** The files are repeated until the text has this many million units. */
  readonly size: number;
  /** Text that changes the mode stack, and text that opens a long token. */
  readonly openers: readonly string[];
}

const { readableThree, typescript, three, gyp, manual, countries } = PUBLISHED;
const SCRIPT = { spec: javascript, openers: ['(', '`', '/*'] };
const SCRIPTS: readonly Subject[] = [
  { ...SCRIPT, name: 'JavaScript', files: [readableThree], size: 1 },
  { ...SCRIPT, name: 'JavaScript', files: [typescript, readableThree], size: 10 },
];
const SUBJECTS: readonly Subject[] = [
  ...SCRIPTS,
  { ...SCRIPT, name: 'minified', files: [three], size: 10 },
  { name: 'Python', spec: python, files: [gyp], size: 10, openers: ['(', '"""'] },
  { name: 'HTML', spec: html, files: [manual], size: 10, openers: ['<a ', '<!--', '<xmp>'] },
  { name: 'JSON', spec: json, files: [countries], size: 10, openers: ['"'] },
];

/** How many places get a first key. In the shortest text they are still a segment apart. */
const PLACES = 25;

/** About as much text as an editor highlights for one screen. */
const SCREEN = 3000;

export const editing: Section = async ({ effort }) => {
  const documents: Figures = {};
  const parsers: Figures = {};
  for (const subject of SUBJECTS) {
    const lexer = await lexerOf(subject.spec);
    const text = textOf(subject);
    const name = `${subject.name}, ${Math.round(text.length / 1e6)} MB`;
    documents[name] = await raceDocument(lexer, text, subject.openers, effort);
    if (SCRIPTS.includes(subject)) parsers[name] = await raceParsers(lexer, text, effort);
  }
  return {
    document: { caption: 'Edits of a document:', corner: 'text', rows: documents },
    lezer: { caption: 'A key through Lezer, in µs:', corner: 'text', rows: parsers },
  };
};

function textOf({ files, size }: Subject): string {
  const once = files.map((file) => decode(file.read())).join('\n');
  const copies = Math.max(Math.round((size * 1e6) / once.length), 1);
  return Array(copies).fill(once).join('\n');
}

/** The first offset from here on that is inside a word. */
function wordFrom(text: string, offset: number): number {
  const word = /\b[A-Za-z]{9}/g;
  word.lastIndex = Math.floor(offset);
  return word.exec(text)!.index + 1;
}

async function raceDocument(
  lexer: Lexer,
  text: string,
  openers: readonly string[],
  effort: Effort,
): Promise<Record<string, number>> {
  const document = openDocument(lexer, text);
  const middle = wordFrom(text, text.length / 2);
  const typeAndDelete = (): void => {
    type(document, middle, middle, 'x');
    type(document, middle, middle + 1, '');
  };
  const [whole, keys, firstKey, replacing] = await race(
    [
      timerOf(() => lexer.tokenize(text)),
      timerOf(typeAndDelete),
      firstKeys(lexer, text),
      timerOf(() => document.edit(0, text.length, text)),
    ],
    effort,
  );
  const slowest = [replacing / whole];
  // Each of these rounds scans the whole text four times, so there are fewer.
  const briefly = { ...effort, rounds: Math.min(effort.rounds, 3) };
  for (const opener of openers)
    slowest.push(...(await raceOpener(lexer, document, text, opener, briefly)));
  const difference = firstDifference([lexer.tokenize(text)], [document.tokens()]);
  if (difference) throw new Error(`The document disagrees with tokenize: ${difference}.`);
  return {
    '`tokenize`, ms': whole,
    'a key, µs': (1000 * keys) / 2,
    'first key, µs': 1000 * firstKey,
    '`tokenize` ÷ first key': whole / firstKey,
    'slowest edit ÷ `tokenize`': Math.max(...slowest),
  };
}

/** The times to insert an opener near the beginning and to delete it, each against `tokenize`. */
async function raceOpener(
  lexer: Lexer,
  document: Document,
  text: string,
  opener: string,
  effort: Effort,
): Promise<number[]> {
  const at = lexer.tokenize(text).ends[0];
  const opened = [text.slice(0, at), opener, text.slice(at)].join('');
  const [inserting, withOpener, deleting, without] = await race(
    [
      () => timeOf(() => document.edit(at, at, opener)),
      () => timeOf(() => lexer.tokenize(opened)),
      () => timeOf(() => document.edit(at, at + opener.length, '')),
      () => timeOf(() => lexer.tokenize(text)),
    ],
    effort,
  );
  return [inserting / withOpener, deleting / without];
}

/** Makes an edit, and reads the changed tokens as objects. */
function type(document: Document, start: number, end: number, inserted: string): unknown[] {
  const { from, to } = document.edit(start, end, inserted);
  return [...document.tokens(from, to)];
}

function timeOf(action: () => unknown): number {
  const start = performance.now();
  action();
  return performance.now() - start;
}

/** The median time of a key at places that were never edited, in a document that was just opened. */
function firstKeys(lexer: Lexer, text: string): Timer {
  const places = Array.from({ length: PLACES }, (_, i) =>
    wordFrom(text, (text.length * (PLACES - i)) / (PLACES + 1)),
  );
  return () => {
    const document = openDocument(lexer, text);
    const times = places.map((at) => timeOf(() => type(document, at, at, 'x')));
    return times.sort((a, b) => a - b)[PLACES >> 1];
  };
}

async function raceParsers(
  lexer: Lexer,
  text: string,
  effort: Effort,
): Promise<Record<string, number>> {
  const ours = toLezer(lexer, Object.fromEntries(lexer.types.map((type) => [type, 'keyword'])));
  const timers = [ours, lezerJavaScript].map((parser) => keysThrough(parser, text));
  const [own, theirs] = await race(timers, effort);
  return { '`toLezer`': 1000 * own, '`@lezer/javascript`': 1000 * theirs, ratio: theirs / own };
}

/** Each pass types or deletes a letter as CodeMirror would: it parses, and highlights a screen. */
function keysThrough(parser: Parser, text: string): Timer {
  const at = wordFrom(text, text.length / 2);
  const plain = Text.of(text.split('\n'));
  const typed = plain.replace(at, at, Text.of(['x']));
  let doc = plain;
  let tree = parser.parse(new DocInput(doc));
  return timerOf(() => {
    const [toA, toB] = doc === plain ? [at, at + 1] : [at + 1, at];
    doc = doc === plain ? typed : plain;
    const changes = [{ fromA: at, toA, fromB: at, toB }];
    const fragments = TreeFragment.applyChanges(TreeFragment.addTree(tree), changes);
    tree = parser.parse(new DocInput(doc), fragments);
    highlightTree(tree, classHighlighter, ignore, at - SCREEN / 2, at + SCREEN / 2);
  });
}

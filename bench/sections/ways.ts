// What a caller gets through each way in, from a string, beside the JavaScript lexers that it would
// otherwise use; and how much of that is left under a parser.

import javascript from '../../examples/javascript.js';
import type { Spec } from '../../src/grammar/spec.js';
import type { Effort } from '../../src/measure/race.js';
import { apart } from '../competitors/apart.js';
import { decode } from '../competitors/competitors.js';
import type { LoopName } from '../competitors/loops.js';
import { type Entrant, hold } from '../harness/contest.js';
import { lexerOf } from '../harness/modules.js';
import type { Figures } from '../harness/table.js';
import { GENERATED } from '../inputs/generated.js';
import { JSON_LANGUAGE, specOf, XML_LANGUAGE } from '../inputs/parsed.js';
import { PUBLISHED } from '../inputs/published.js';
import type { Section } from './section.js';

/** The JSON and the XML are about as long as a large source file. */
const COUNTRY_COUNT = 25;
const XML_LENGTH = 150_000;

/** Loops by their names in the table. */
type Ways = Readonly<Record<string, LoopName>>;

const OWN: Ways = { '`batches`': 'batches', cursor: 'cursor', 'Token objects': 'tokenObjects' };
const ADAPTED: Ways = {
  'Chevrotain adapter': 'chevrotainLexesAdapted',
  'nearley adapter': 'nearleyLexesAdapted',
  'Chevrotain’s lexer': 'chevrotainLexes',
  moo: 'nearleyLexes',
};
const ACORN: Ways = { 'acorn’s `tokenizer`': 'acorn' };
const PARSERS: Ways = {
  'Chevrotain’s parser, with the adapter': 'chevrotainParsesAdapted',
  'Chevrotain’s parser, with its lexer': 'chevrotainParses',
  'nearley, with the adapter': 'nearleyParsesAdapted',
  'nearley, with moo': 'nearleyParses',
};

export const ways: Section = async ({ effort }) => {
  const countries = JSON.parse(decode(PUBLISHED.countries.read())).slice(0, COUNTRY_COUNT);
  const json = JSON.stringify(countries, null, 2);
  const records = decode(GENERATED.xml.read());
  const xml = records.slice(0, records.indexOf('\n<', XML_LENGTH));
  const columns: [string, Spec, string, Ways][] = [
    ['JSON', specOf(JSON_LANGUAGE), json, { ...OWN, ...ADAPTED, ...PARSERS }],
    ['XML', specOf(XML_LANGUAGE), xml, { ...OWN, ...ADAPTED }],
    ['JavaScript', javascript, decode(PUBLISHED.readableThree.read()), { ...OWN, ...ACORN }],
    ['minified', javascript, decode(PUBLISHED.three.read()), { ...OWN, ...ACORN }],
  ];

  const rows: Figures = {};
  for (const name of Object.keys({ ...OWN, ...ADAPTED, ...ACORN, ...PARSERS })) rows[name] = {};
  for (const [column, spec, text, loops] of columns) {
    for (const [name, speed] of Object.entries(await speedsOf(loops, spec, text, effort)))
      rows[name][column] = speed;
  }
  return { speeds: { caption: 'From a string, in MB/s:', corner: 'way', rows } };
};

async function speedsOf(
  loops: Ways,
  spec: Spec,
  text: string,
  effort: Effort,
): Promise<Record<string, number>> {
  const entrants: Record<string, Entrant> = {};
  for (const [name, loop] of Object.entries(loops)) entrants[name] = await apart(loop, spec, text);
  const contest = { name: 'text', bytes: Buffer.from(text), judge: await lexerOf(spec), entrants };
  // Each process starts cold, and has a large module or a large library to optimise.
  return (await hold([contest], { ...effort, warmUp: 10 * effort.warmUp })).text;
}

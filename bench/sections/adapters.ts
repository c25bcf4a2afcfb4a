// Each adapter against the lexer that it replaces, alone and under its parser.

import { apart } from '../competitors/apart.js';
import { decode } from '../competitors/competitors.js';
import { hold } from '../harness/contest.js';
import { lexerOf } from '../harness/modules.js';
import type { Figures } from '../harness/table.js';
import { GENERATED } from '../inputs/generated.js';
import { JSON_LANGUAGE, specOf, XML_LANGUAGE } from '../inputs/parsed.js';
import { PUBLISHED } from '../inputs/published.js';
import type { Section } from './section.js';

/** The inputs are about as long as a large source file. */
const COUNTRY_COUNT = 25;
const XML_LENGTH = 150_000;

export const adapters: Section = async ({ effort }) => {
  const countries = JSON.parse(decode(PUBLISHED.countries.read())).slice(0, COUNTRY_COUNT);
  const records = decode(GENERATED.xml.read());
  const json = { spec: specOf(JSON_LANGUAGE), text: JSON.stringify(countries, null, 2) };
  const xml = {
    spec: specOf(XML_LANGUAGE),
    text: records.slice(0, records.indexOf('\n<', XML_LENGTH)),
  };
  const trials = [
    ['Chevrotain, lexing JSON', 'chevrotainLexes', json],
    ['Chevrotain, lexing XML', 'chevrotainLexes', xml],
    ['Chevrotain, parsing JSON', 'chevrotainParses', json],
    ['nearley, lexing JSON', 'nearleyLexes', json],
    ['nearley, lexing XML', 'nearleyLexes', xml],
    ['nearley, parsing JSON', 'nearleyParses', json],
  ] as const;

  const rows: Figures = {};
  for (const [name, loop, { spec, text }] of trials) {
    const entrants = {
      'usual lexer': await apart(loop, spec, text),
      adapter: await apart(`${loop}Adapted`, spec, text),
    };
    const contest = { name, bytes: Buffer.from(text), judge: await lexerOf(spec), entrants };
    const row = (await hold([contest], effort))[name];
    rows[name] = { ...row, ratio: row.adapter / row['usual lexer'] };
  }
  return { adapters: { caption: 'In MB/s:', corner: 'work', rows } };
};

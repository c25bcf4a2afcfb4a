// A workload is a spec and an input for it.

import c from '../../examples/c.js';
import css from '../../examples/css.js';
import json from '../../examples/json.js';
import sql from '../../examples/sql.js';
import type { Spec } from '../../src/grammar/spec.js';
import { GENERATED } from './generated.js';
import { ATTACKS } from './hostile.js';
import { type Input, PUBLISHED } from './published.js';
import { asciiNames, serverLog, unicodeNames, withoutKeywords } from './specs.js';

export interface Workload {
  readonly name: string;
  /** The rules, in Markdown. */
  readonly rules: string;
  readonly spec: Spec;
  readonly input: Input;
}

export const HOSTILE_LENGTH = 1_000_000;

const JSON_RULES = { rules: 'JSON', spec: json };
const C_RULES = { rules: 'C', spec: c };
const UNICODE_RULES = { rules: '`[\\p{ID_Start}_]\\p{ID_Continue}*`', spec: unicodeNames };

export const SQLITE: Workload = { name: 'sqlite', ...C_RULES, input: PUBLISHED.sqlite };
export const COUNTRIES: Workload = { name: 'countries', ...JSON_RULES, input: PUBLISHED.countries };
export const SQL: Workload = { name: 'sql', rules: 'SQL', spec: sql, input: GENERATED.sql };

/** The real files on which wasmlex is compared with other tools. */
export const CORPUS: readonly Workload[] = [
  { name: 'compat', ...JSON_RULES, input: PUBLISHED.compat },
  COUNTRIES,
  { name: 'geo', ...JSON_RULES, input: PUBLISHED.geo },
  SQLITE,
  { name: 'typescript', ...C_RULES, input: PUBLISHED.typescript },
  { name: 'three.min', ...C_RULES, input: PUBLISHED.three },
];

export const OTHERS: readonly Workload[] = [
  { name: 'css', rules: 'CSS', spec: css, input: PUBLISHED.bulma },
  SQL,
  { ...SQL, name: 'sql-plain', rules: 'SQL without keywords', spec: withoutKeywords(sql) },
  { name: 'log', rules: 'log fields', spec: serverLog, input: GENERATED.log },
  { name: 'non-latin-json', ...JSON_RULES, input: PUBLISHED.nonLatin },
  { name: 'non-latin-names', ...UNICODE_RULES, input: PUBLISHED.nonLatin },
  { name: 'unicode-names', ...UNICODE_RULES, input: PUBLISHED.sqlite },
  { name: 'ascii-names', rules: '`[A-Za-z_]\\w*`', spec: asciiNames, input: PUBLISHED.sqlite },
];

export const HOSTILE: readonly Workload[] = Object.entries(ATTACKS).map(([name, attack]) => ({
  name,
  rules: attack.rules,
  spec: attack.spec,
  input: {
    origin: `generated: ${attack.description}`,
    read: () => Buffer.from(attack.text(HOSTILE_LENGTH)),
  },
}));

export const WORKLOADS: readonly Workload[] = [...CORPUS, ...OTHERS, ...HOSTILE];

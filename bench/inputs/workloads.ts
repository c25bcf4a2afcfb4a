// A workload is a spec and an input for it.

import c from '../../examples/c.js';
import css from '../../examples/css.js';
import go from '../../examples/go.js';
import htmlExample from '../../examples/html.js';
import javascript from '../../examples/javascript.js';
import python from '../../examples/python.js';
import json from '../../examples/json.js';
import rust from '../../examples/rust.js';
import sql from '../../examples/sql.js';
import type { Spec } from '../../src/grammar/spec.js';
import { IS_DEBIAN_12 } from '../harness/host.js';
import { GENERATED } from './generated.js';
import { ATTACKS } from './hostile.js';
import { html, stackedJavaScript, words } from './languages.js';
import { IN_DEBIAN, type Input, proseOf, PUBLISHED, TRAINING } from './published.js';
import { asciiNames, plainCss, serverLog, unicodeNames, withoutKeywords } from './specs.js';

export interface Workload {
  readonly name: string;
  /** The rules, in Markdown. */
  readonly rules: string;
  readonly spec: Spec;
  readonly input: Input;
  /** Other files of the input's kind, on which the profiled builds of re2c are trained. */
  readonly training?: Input;
  /** Whether wasmlex gets the input as a string. The peers in C always get its bytes. */
  readonly asString?: boolean;
}

export const HOSTILE_LENGTH = 1_000_000;

const JSON_RULES = { rules: 'JSON', spec: json };
const C_RULES = { rules: 'C', spec: c };
const UNICODE_RULES = { rules: '`[\\p{ID_Start}_]\\p{ID_Continue}*`', spec: unicodeNames };

export const SQLITE: Workload = {
  name: 'sqlite',
  ...C_RULES,
  input: PUBLISHED.sqlite,
  training: TRAINING.c,
};
export const COUNTRIES: Workload = {
  name: 'countries',
  ...JSON_RULES,
  input: PUBLISHED.countries,
  training: TRAINING.indentedJson,
};
export const SQL: Workload = { name: 'sql', rules: 'SQL', spec: sql, input: GENERATED.sql };

/** The real files on which wasmlex is compared with other tools. */
export const CORPUS: readonly Workload[] = [
  { name: 'compat', ...JSON_RULES, input: PUBLISHED.compat, training: TRAINING.minifiedJson },
  COUNTRIES,
  { name: 'geo', ...JSON_RULES, input: PUBLISHED.geo, training: TRAINING.geo },
  SQLITE,
  { name: 'typescript', ...C_RULES, input: PUBLISHED.typescript, training: TRAINING.script },
  { name: 'three.min', ...C_RULES, input: PUBLISHED.three, training: TRAINING.minifiedScript },
];

const TOPO: Workload = {
  name: 'topo',
  ...JSON_RULES,
  input: PUBLISHED.topo,
  training: TRAINING.topo,
};

const CSS: Workload = { name: 'css', rules: 'CSS', spec: css, input: PUBLISHED.bulma };

/** Real files under rules of one mode, which tell no characters past ASCII apart. */
export const FLAT: readonly Workload[] = [
  ...CORPUS,
  TOPO,
  {
    name: 'plain-css',
    rules: 'CSS without escapes',
    spec: plainCss,
    input: PUBLISHED.bulma,
    training: TRAINING.css,
  },
];

export const OTHERS: readonly Workload[] = [
  CSS,
  SQL,
  { ...SQL, name: 'sql-plain', rules: 'SQL without keywords', spec: withoutKeywords(sql) },
  { name: 'log', rules: 'log fields', spec: serverLog, input: GENERATED.log },
  { name: 'non-latin-json', ...JSON_RULES, input: PUBLISHED.nonLatin },
  { name: 'non-latin-names', ...UNICODE_RULES, input: PUBLISHED.nonLatin },
  { name: 'unicode-names', ...UNICODE_RULES, input: PUBLISHED.sqlite },
  { name: 'ascii-names', rules: '`[A-Za-z_]\\w*`', spec: asciiNames, input: PUBLISHED.sqlite },
];

const STACKED_RULES = { rules: 'JavaScript in three modes', spec: stackedJavaScript };
const WORD_RULES = { rules: '`\\p{L}+`', spec: words };

const OTHER_WORDS: Workload = {
  name: 'other-words',
  ...WORD_RULES,
  input: proseOf(PUBLISHED.nonLatin),
  training: proseOf(TRAINING.nonLatin),
};

const WORDS: readonly Workload[] = [
  { name: 'latin-words', ...WORD_RULES, input: proseOf(PUBLISHED.accented) },
  OTHER_WORDS,
];

const GO_AND_RUST: readonly Workload[] = [
  { name: 'go', rules: 'Go', spec: go, input: IN_DEBIAN.go },
  { name: 'rust', rules: 'Rust', spec: rust, input: IN_DEBIAN.rust },
];

/** Real files under rules that have modes, or that tell characters past ASCII apart. */
export const LANGUAGES: readonly Workload[] = [
  { name: 'js', ...STACKED_RULES, input: PUBLISHED.readableThree },
  { name: 'js.min', ...STACKED_RULES, input: PUBLISHED.three },
  { name: 'html', rules: 'HTML in three modes', spec: html, input: PUBLISHED.manual },
  ...(IS_DEBIAN_12 ? GO_AND_RUST : []),
  ...WORDS,
];

const SCRIPT_RULES = { rules: 'JavaScript', spec: javascript };

/** The examples of real languages on real files, and words in scripts other than Latin. */
export const HEADLINE: readonly Workload[] = [
  ...FLAT.filter(({ name }) => ['compat', 'geo', 'topo', 'sqlite'].includes(name)),
  { name: 'script', ...SCRIPT_RULES, input: PUBLISHED.typescript, training: TRAINING.script },
  {
    name: 'script.min',
    ...SCRIPT_RULES,
    input: PUBLISHED.three,
    training: TRAINING.minifiedScript,
  },
  {
    name: 'manual',
    rules: 'HTML',
    spec: htmlExample,
    input: PUBLISHED.commands,
    training: TRAINING.html,
  },
  { name: 'gyp', rules: 'Python', spec: python, input: PUBLISHED.gyp, training: TRAINING.python },
  OTHER_WORDS,
];

export const WORDS_AS_STRINGS: readonly Workload[] = WORDS.map((workload) => ({
  ...workload,
  name: `${workload.name}.string`,
  asString: true,
}));

export const HOSTILE: readonly Workload[] = Object.entries(ATTACKS).map(([name, attack]) => ({
  name,
  rules: attack.rules,
  spec: attack.spec,
  input: {
    origin: `generated: ${attack.description}`,
    read: () => Buffer.from(attack.text(HOSTILE_LENGTH)),
  },
}));

export const WORKLOADS: readonly Workload[] = [
  ...new Set([...HEADLINE, ...FLAT, ...OTHERS, ...LANGUAGES, ...HOSTILE]),
];

// Whole languages that are declared in a spec, and what the fields that allow it cost.

import javascript from '../../examples/javascript.js';
import python, { rules as pythonRules } from '../../examples/python.js';
import type { Spec } from '../../src/grammar/spec.js';
import { countTokens, megabytesPerSecond, race, timerOf } from '../../src/measure/race.js';
import { defineLexer } from '../../src/spec/define.js';
import { throughBatches } from '../harness/contest.js';
import { lexerOf } from '../harness/modules.js';
import type { Rows, Table } from '../harness/table.js';
import { DECLARED_ATTACKS } from '../inputs/declared.js';
import { ATTACKS } from '../inputs/hostile.js';
import { type Input, PUBLISHED } from '../inputs/published.js';
import { pickLayouts, type Section, type Settings } from './section.js';

export const declared: Section = async (settings) => ({
  indentation: await costOfIndentation(settings),
  growth: await growth(settings),
});

async function costOfIndentation(settings: Settings): Promise<Table> {
  const bytes = PUBLISHED.gyp.read();
  const specs = [python, defineLexer(pythonRules)];
  const rows: Rows = {};
  for (const layout of pickLayouts(settings, ['code'])) {
    const lexers = await Promise.all(specs.map((spec) => lexerOf(spec, layout)));
    const timers = lexers.map((lexer) => throughBatches(lexer, bytes).timer);
    const [indented, plain] = await race(timers, settings.effort);
    rows[layout] = {
      'with `indentation`': megabytesPerSecond(bytes.length, indented),
      without: megabytesPerSecond(bytes.length, plain),
      'time ratio': indented / plain,
    };
  }
  return {
    caption: `The Python example on ${PUBLISHED.gyp.origin}, in MB/s:`,
    corner: 'layout',
    rows,
  };
}

const FACTOR = 10;
const ATTACK_LENGTH = 200_000;

/** A spec, with an input that can be made any number of times as long. */
interface Growing {
  readonly spec: Spec;
  readonly rules: string;
  readonly description: string;
  bytes(times: number): Uint8Array;
}

function copies(spec: Spec, rules: string, input: Input): Growing {
  const bytes = (times: number): Uint8Array => Buffer.concat(Array(times).fill(input.read()));
  return { spec, rules, description: input.origin, bytes };
}

const WORST_CASES = Object.entries({
  ...DECLARED_ATTACKS,
  'first-match': ATTACKS['first-match'],
  lookahead: ATTACKS['probe-each-round'],
  backreference: ATTACKS['open-quotes'],
}).map(([name, attack]): [string, Growing] => [
  name,
  { ...attack, bytes: (times) => Buffer.from(attack.text(times * ATTACK_LENGTH)) },
]);

const GROWING: readonly [string, Growing][] = [
  ['javascript', copies(javascript, 'JavaScript', PUBLISHED.readableThree)],
  ['python', copies(python, 'Python', PUBLISHED.gyp)],
  ...WORST_CASES,
];

async function growth({ effort }: Settings): Promise<Table> {
  const rows: Rows = {};
  for (const [name, { spec, rules, description, bytes }] of GROWING) {
    const [short, long] = [bytes(1), bytes(FACTOR)];
    const lexer = await lexerOf(spec);
    // The short input is repeated, so that both are timed for equally long.
    const repeated = timerOf(() => {
      for (let i = 0; i < FACTOR; i++) countTokens(lexer, short);
    });
    const [shortTimes, longTime] = await race(
      [repeated, throughBatches(lexer, long).timer],
      effort,
    );
    rows[name] = {
      rules,
      input: description,
      MB: short.length / 1e6,
      'MB/s': megabytesPerSecond(FACTOR * short.length, shortTimes),
      'MB/s at ten times the size': megabytesPerSecond(long.length, longTime),
    };
  }
  const caption =
    'The two examples, and a worst case of each field, at one and at ten times the size:';
  return { caption, corner: 'workload', rows };
}

// Random specs that mix what a rule can declare beyond its pattern: the previous token, several
// changes of mode, `rescan`, fallbacks, closers, indentation, trivia, groups as tokens, delimiters
// and waiting pushes. A few go round with `rescan` for ever, and are refused.

import fc from 'fast-check';
import type { Spec } from '../../src/grammar/spec.js';
import {
  defineLexer,
  endOfInput,
  fallback,
  literals,
  type RuleOptions,
  startOfInput,
} from '../../src/spec/define.js';
import type { LooseDefinition, Rules } from './grammar-of.js';
import { inputs, textsOf } from './random-inputs.js';
import { ASCII_ATOMS, BMP_ATOMS, BYTE_ATOMS } from './random-regexps.js';
import { matches, rarely } from './random-specs.js';
import { splitRules } from './random-splits.js';

const TYPES = ['p', 'q', 'r', 's', 'line'];

/** Openers and closers with a group, over the letters of random inputs. */
// prettier-ignore
export const REPEATING: [match: RegExp, until: RegExp][] = [
  [/c(a*)b/, /b(a*)/], [/c(a*)c/, /c(.*)c/], [/c([^])/, /([^])/], [/(a+)/, /(?<!a)(a+)(?!a)/],
  [/c([ab]+?)b*/, /^[ \t]*(\w+)$/m], [/c([ab]+)?c/, /c(x)b?/], [/c(\w)/, /(\w)b*?/i],
  [/b*([^c]{1,2})/, /(x)(?=a*b|$)/], [/c(?:a|ab)(b*)/, /cc?(b*)[ab]/], [/c([^a ]*)/, /a(x)/i],
  [/c([ab]+)/, /b*a(x)/], [/c([^c])/, /(?:a?c|bb){1,2}?\s(x)/],
];

/** Patterns for `remember` and for `recall`. Each of the first goes with each of the second. */
// prettier-ignore
export const [OPENERS, RECALLS]: RegExp[][] = [
  [/c(a*)/, /c([ab])/, /(b+)/, /c([^\s c]{1,2})/, /c(a|b)?/, /([ab]?)c(?<tag>a+|b)\1/, /(a)(?=b*c)/],
  [/(x)/, /(x)/, /c(x)/, /(x)c*/, /(x)(?:c|cb)/, /(x)b*?/i, /^(x)$\n?/m, /(x)(?![ab]*c)/, /[^](x)/, /b*a(x)/],
];

/** The additions that a spec uses. Most specs lack each, so that the layouts see the other rules. */
interface Additions {
  splits: boolean;
  delimiters: boolean;
}

function rulesOf(encoding: string, modes: string[], additions: Additions): fc.Arbitrary<Rules> {
  const pattern = fc.oneof(matches(encoding, true), {
    weight: 3,
    arbitrary: fc.constantFrom('a', 'b', 'c', 'ab', / +/, ' ', /[ab]+/, /c+/, /\s+/),
  });
  const list = fc.uniqueArray(
    fc.constantFrom<string | typeof startOfInput>(...TYPES, 'error', startOfInput),
    { minLength: 1, maxLength: 3 },
  );
  const previous = rarely<object>(
    fc.oneof(fc.record({ after: list }), fc.record({ notAfter: list })),
    {},
    1,
  );
  const mode = fc.constantFrom(...modes);
  const anyChange = fc.record({ pop: fc.constant(true), mode, push: mode }, { requiredKeys: [] });
  const change = modes.length > 1 ? rarely<object>(anyChange, {}, 1) : fc.constant({});
  const output = rarely<object>(
    fc.constantFrom({ skip: true }, { skip: true }, { more: true }, { trivia: true }),
    {},
    2,
  );
  const rescan = fc
    .oneof(fc.record({ pop: fc.constant(true) }), fc.record({ mode }), fc.record({ push: mode }))
    .map((it) => ({ ...it, rescan: true }));
  const effect = merged(output, change);
  const effectOrRescan =
    modes.length > 1 ? fc.oneof({ weight: 6, arbitrary: effect }, rescan) : effect;

  const closed = fc.oneof(
    fc
      .record({ match: pattern, until: pattern.filter((it) => !hasGroup(it)) })
      .filter(({ match }) => !hasGroup(match)),
    fc.constantFrom(...REPEATING).map(([match, until]) => ({ match, until })),
  );
  const unclosed = rarely<object>(fc.record({ unclosed: fc.constantFrom(...TYPES) }), {}, 1);

  const atoms = encoding === 'bytes' ? BYTE_ATOMS : [...ASCII_ATOMS, ...BMP_ATOMS];
  const split = fc.oneof(
    ...[false, true].map((fancy) =>
      splitRules({ flags: ['', 'm'], atoms, lazy: fancy, assertions: fancy }, TYPES),
    ),
  );
  const ofStretches = fc.constantFrom({}, { skip: true }, { skip: true }, { trivia: true });
  const waits = fc.record({ push: mode, pushAfter: fc.constantFrom('line', 'line', 'p', 'q') });
  const pushes = fc.oneof(fc.record({ push: mode }), waits);
  const anyWait = additions.delimiters ? rarely<object>(waits, {}) : fc.constant({});
  const opener = fc.record({ match: fc.constantFrom(...OPENERS), remember: fc.constant(true) });
  const recalling = fc.record({ match: fc.constantFrom(...RECALLS), recall: fc.constant(true) });
  const anyCloser = rarely<object>(fc.constantFrom({ until: 'b' }, { until: /(?=c)/ }), {}, 6);
  const delimiting = fc.oneof(
    { weight: 3, arbitrary: merged(opener, anyCloser, effect, pushes) },
    { weight: 3, arbitrary: merged(recalling, anyCloser, output, fc.constant({ pop: true })) },
    merged(recalling, previous, effectOrRescan),
    merged(fc.record({ match: pattern }), effect, waits),
  );
  const rule = fc.oneof(
    { weight: 4, arbitrary: merged(fc.record({ match: pattern }), previous, effectOrRescan) },
    merged(closed, unclosed, previous, effect),
    {
      weight: additions.splits ? 3 : 0,
      arbitrary: merged(split, previous, ofStretches, change, anyWait),
    },
    { weight: additions.delimiters ? 6 : 0, arbitrary: delimiting },
  );
  const bare = (match: symbol, rest: fc.Arbitrary<object>) =>
    fc
      .tuple(merged(fc.record({ after: list }), rest), merged(previous, rest), fc.nat(5))
      .map(([first, second, choice]) =>
        [[], [], [], [second], [second], [first, second]][choice].map((it) => ({ ...it, match })),
      );
  const words = fc
    .tuple(fc.subarray(['a', 'ab', 'cc', 'ba']), merged(previous, effect))
    .map(([words, options]): object => literals(words, options));
  const entries = fc.array(fc.tuple(fc.constantFrom(...TYPES, 'error'), rule), {
    minLength: additions.delimiters ? 3 : 1,
    maxLength: 5,
  });
  return fc
    .tuple(
      rarely(words, {}),
      entries,
      bare(fallback, fc.oneof(effectOrRescan, merged(effect, anyWait))),
      bare(endOfInput, fc.constantFrom({}, { skip: true }, { trivia: true })),
      fc.constantFrom(...TYPES, 'error'),
      previous,
    )
    .map(([words, entries, fallbacks, ends, type, previous]) => {
      const all = [
        ...entries,
        ...[...fallbacks, ...ends].map((it, i) => [i % 2 ? 'q' : type, it] as const),
      ];
      const rules: Record<string, object[]> = { line: [{ match: /\r?\n/, ...previous }] };
      for (const [name, it] of all) (rules[name] ??= []).push(it);
      return { ...words, ...rules } as Rules;
    });
}

function merged(...parts: fc.Arbitrary<object>[]): fc.Arbitrary<Partial<RuleOptions>> {
  return fc.tuple(...parts).map((objects) => Object.assign({}, ...objects));
}

function hasGroup(text: string | RegExp): boolean {
  return typeof text !== 'string' && /\((?!\?)|\(\?<\w/.test(text.source);
}

function definitionsOf(
  encoding: 'utf8' | 'bytes',
  others: string[],
  { splits = false, delimiters = false }: Partial<Additions> = {},
): fc.Arbitrary<LooseDefinition> {
  const rules = rulesOf(encoding, ['main', ...others], { splits, delimiters });
  const indentation = fc
    .tuple(fc.constantFrom('line', 'line', 'p'), fc.constantFrom(undefined, 1, 3, 4))
    .map(([after, tabWidth]) => ({ after, indent: 'in', dedent: 'out', tabWidth }));
  // Any list may name any type, so each needs a rule.
  const everyType = Object.fromEntries(TYPES.map((type) => [type, `<${type}>`]));
  return fc.record({
    tokens: rules.map((own) => ({ ...own, ...everyType, ...own })),
    modes: fc.record(Object.fromEntries(others.map((name) => [name, rules]))),
    encoding: fc.constant(encoding),
    matching: rarely<'longest' | 'first'>(fc.constant('first'), 'longest'),
    indentation: rarely<LooseDefinition['indentation']>(indentation, undefined, 1),
  });
}

export const declaringDefinitions: fc.Arbitrary<LooseDefinition> = fc.oneof(
  ...(['utf8', 'utf8', 'bytes'] as const).flatMap((encoding) => [
    definitionsOf(encoding, []),
    definitionsOf(encoding, ['inner']),
    definitionsOf(encoding, ['inner', 'other']),
    definitionsOf(encoding, ['inner'], { splits: true }),
    definitionsOf(encoding, ['inner'], { delimiters: true }),
    definitionsOf(encoding, [], { splits: true, delimiters: true }),
  ]),
);

export const declaringSpecs: fc.Arbitrary<Spec> = declaringDefinitions.map((it) => defineLexer(it));

const indentedLines = fc
  .array(
    fc.tuple(
      fc.constantFrom('', '', ' ', '  ', '  ', '    ', '\t', ' \t ', ' '.repeat(35)),
      textsOf([...' éÉèAk\u212a']).map((text) => text.slice(0, 12)),
      fc.constantFrom('\n', '\n', '\n', '\r\n', '\r', ''),
    ),
    { maxLength: 10, size: 'max' },
  )
  .map((lines) => lines.flat().join(''));

/** Random inputs, half of them in lines that begin with blanks. */
export const inputsInLines: typeof inputs = fc.oneof(
  inputs,
  inputs,
  indentedLines,
  indentedLines.map((text) => new TextEncoder().encode(text)),
);

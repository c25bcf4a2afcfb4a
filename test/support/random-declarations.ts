// Random specs that mix what a rule can declare beyond its pattern: the previous token, several
// changes of mode, `rescan`, fallbacks, closers and indentation. A few go round with `rescan` for
// ever, and are refused.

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
import { matches, rarely } from './random-specs.js';

const TYPES = ['p', 'q', 'r', 's', 'line'];

/** Openers and closers with a group, over the letters of random inputs. */
// prettier-ignore
export const REPEATING: [match: RegExp, until: RegExp][] = [
  [/c(a*)b/, /b(a*)/], [/c(a*)c/, /c(.*)c/], [/c([^])/, /([^])/], [/(a+)/, /(?<!a)(a+)(?!a)/],
  [/c([ab]+?)b*/, /^[ \t]*(\w+)$/m], [/c([ab]+)?c/, /c(x)b?/], [/c(\w)/, /(\w)b*?/i],
  [/b*([^c]{1,2})/, /(x)(?=a*b|$)/], [/c(?:a|ab)(b*)/, /cc?(b*)[ab]/], [/c([^a ]*)/, /a(x)/i],
];

/** Patterns for `remember` and for `recall`. Each of the first goes with each of the second. */
// prettier-ignore
export const [OPENERS, RECALLS]: RegExp[][] = [
  [/c(a*)/, /c([ab])/, /(b+)/, /c([^\s c]{1,2})/, /c(a|b)?/, /([ab]?)c(?<tag>a+|b)\1/, /(a)(?=b*c)/],
  [/(x)/, /(x)/, /c(x)/, /(x)c*/, /(x)(?:c|cb)/, /(x)b*?/i, /^(x)$\n?/m, /(x)(?![ab]*c)/, /[^](x)/],
];

function rulesOf(encoding: string, modes: string[]): fc.Arbitrary<Rules> {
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
    fc.constantFrom({ skip: true }, { skip: true }, { more: true }),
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
  const rule = fc.oneof(
    { weight: 4, arbitrary: merged(fc.record({ match: pattern }), previous, effectOrRescan) },
    merged(closed, previous, effect),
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
    minLength: 1,
    maxLength: 5,
  });
  return fc
    .tuple(
      rarely(words, {}),
      entries,
      bare(fallback, effectOrRescan),
      bare(endOfInput, fc.record({ skip: fc.boolean() })),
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
): fc.Arbitrary<LooseDefinition> {
  const rules = rulesOf(encoding, ['main', ...others]);
  const indentation = fc
    .constantFrom('line', 'line', 'p')
    .map((after) => ({ after, indent: 'in', dedent: 'out' }));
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

// Random specs that use every feature. They are free of errors, but not of warnings, and once in a
// long while one is past the budget of states.

import fc from 'fast-check';
import { defineLexer, endOfInput, literals } from '../../src/spec/define.js';
import type { Spec } from '../../src/grammar/spec.js';
import type { LooseDefinition, Rules } from './grammar-of.js';
import {
  ASCII_ATOMS,
  BMP_ATOMS,
  BYTE_ATOMS,
  joined,
  regExps,
  SET_ATOMS,
  UNICODE_ATOMS,
} from './random-regexps.js';

const word = fc.string({ unit: fc.constantFrom(...'aaabbbcAk é🦊'), minLength: 1, maxLength: 4 });

/** The shapes of real lexers: long runs, delimited text, and long attempts that fail. */
const typical = fc.constantFrom(
  /\w+/,
  /[ab]+/,
  /\s+/,
  /[^a]+/,
  /[^\n]+/,
  /[^]/,
  /c[^c]*c/,
  /ab[^]*?ba/,
  /a*b/,
  /(?:ab)+c/,
);

export const rarely = <T>(arbitrary: fc.Arbitrary<T>, otherwise: T, odds = 3): fc.Arbitrary<T> =>
  fc.oneof({ weight: odds, arbitrary: fc.constant(otherwise) }, arbitrary);

export function matches(encoding: string, fancy: boolean): fc.Arbitrary<string | RegExp> {
  const dialects: [flags: string[], atoms: string[]][] =
    encoding === 'bytes'
      ? [[['', '', 'i', 'ms'], BYTE_ATOMS]]
      : [
          [['', 'm'], ASCII_ATOMS],
          [['', 'i', 's'], BMP_ATOMS],
          [['u', 'iu', 'mu'], UNICODE_ATOMS],
          [['v', 'iv'], SET_ATOMS],
        ];
  const patterns = dialects.flatMap(([flags, atoms]) =>
    [false, false, true].map((lazy) => regExps({ flags, atoms, lazy, assertions: fancy })),
  );
  return fc.oneof(word, typical, { weight: 3, arbitrary: fc.oneof(...patterns) });
}

function rulesOf(
  match: fc.Arbitrary<string | RegExp>,
  modes: string[],
  fancy: boolean,
): fc.Arbitrary<Rules> {
  const changes = modes.flatMap((mode) => [{ mode }, { push: mode }, { pop: true }]);
  const change =
    modes.length > 1 ? rarely<object>(fc.constantFrom(...changes), {}, 1) : fc.constant({});
  const output = rarely<object>(
    fc.constantFrom({ skip: true }, fancy ? { more: true } : {}),
    {},
    1,
  );
  const options = fc
    .tuple(
      fc.oneof({ weight: 4, arbitrary: match }, fc.array(match, { minLength: 1, maxLength: 2 })),
      rarely(fc.constant(true), false, 6),
      output,
      change,
    )
    .map(([match, ignoreCase, output, change]) => ({ match, ignoreCase, ...output, ...change }));
  const rule = fc.oneof(match, { weight: 4, arbitrary: options }, fc.tuple(options, match));
  const entry = fc.tuple(fc.constantFrom('p', 'q', 'r', 's', 't', 'u', 'v', 'error'), rule);
  const keywords = fc
    .tuple(fc.array(word, { maxLength: 5 }), fc.boolean())
    .map(([words, ignoreCase]): Rules => literals(words, { ignoreCase }));
  // Without broad rules, most of a random input would be error tokens.
  const rest = fc.record({ letters: fc.constantFrom(/[a-c]+/, /\w/), others: typical });
  const end = fc
    .tuple(fc.boolean(), change)
    .map(([skip, change]): Rules => ({ end: { match: endOfInput, skip, ...change } }));
  return fc
    .tuple(
      rarely(keywords, {}),
      fc.array(entry, { minLength: 1, maxLength: 4 }),
      rarely<Rules>(rest, {}, 1),
      rarely(end, {}),
    )
    .map(([keywords, entries, rest, end]) => ({
      ...keywords,
      ...Object.fromEntries(entries),
      ...rest,
      ...end,
    }));
}

/** Without `fancy`, there are no assertions and no `more`, so the layouts take their fast paths. */
function definitionsOf(
  encoding: 'utf8' | 'bytes',
  others: string[],
  fancy: boolean,
): fc.Arbitrary<LooseDefinition> {
  const rules = rulesOf(matches(encoding, fancy), ['main', ...others], fancy);
  const modes = fc.record(Object.fromEntries(others.map((name) => [name, rules])));
  const matching = rarely<'longest' | 'first'>(fc.constant('first'), 'longest');
  return fc.record({ tokens: rules, modes, encoding: fc.constant(encoding), matching });
}

export const definitions: fc.Arbitrary<LooseDefinition> = fc.oneof(
  ...(['utf8', 'utf8', 'bytes'] as const).flatMap((encoding) => [
    definitionsOf(encoding, [], false),
    definitionsOf(encoding, [], true),
    definitionsOf(encoding, ['inner'], false),
    definitionsOf(encoding, ['inner', 'other'], true),
  ]),
);

export const specs: fc.Arbitrary<Spec> = definitions.map((definition) => defineLexer(definition));

const lexAtom = fc.constantFrom(
  'a',
  'a',
  'b',
  'b',
  'c',
  '.',
  '\\n',
  '[ab]',
  '[^a]',
  '(a|bc)',
  '(ab)',
  '"é"',
);
const lexPattern = fc
  .array(joined(lexAtom, fc.constantFrom('', '', '', '*', '+', '?', '{1,2}')), {
    minLength: 1,
    maxLength: 3,
  })
  .map((items) => items.join(''));

/** No cut here can leave the scanner where it was, which would be an error. */
const lexAction = fc.oneof(
  joined(
    rarely(fc.constantFrom('yyless(1); ', 'yyless(2); '), ''),
    rarely(
      fc.constantFrom('BEGIN(X); ', 'BEGIN(0); ', 'yy_push_state(X); ', 'yy_pop_state(); '),
      '',
    ),
    fc.constantFrom('return A;', 'return B;', 'return C;', ';'),
  ),
  fc.constantFrom('return D;', 'return E;', 'yymore();'),
);

const lexRule = fc.oneof(
  {
    weight: 6,
    arbitrary: joined(
      fc.constantFrom('', '', '<X>', '<*>'),
      rarely(fc.constant('^'), '', 6),
      lexPattern,
      rarely(
        fc.oneof(fc.constant('$'), { weight: 4, arbitrary: lexPattern.map((text) => `/${text}`) }),
        '',
        1,
      ),
      lexAction.map((action) => `  { ${action} }`),
    ),
  },
  joined(lexPattern, fc.constant('[^b].  { yyless(yyleng - 1); return F; }')),
  joined(fc.constant('<X>'), lexPattern, fc.constant('  { yyless(0); BEGIN(Y); }')),
);

/** The text of Lex files, for what only they can say: trailing context and `yyless`. */
export const lexFiles: fc.Arbitrary<string> = fc
  .tuple(
    fc.constantFrom('', '%option unicode\n'),
    fc.array(lexRule, { minLength: 1, maxLength: 5 }),
  )
  .map(
    ([option, rules]) =>
      `${option}%option stack\n%x X Y\n%%\n${rules.join('\n')}\n<Y>[^c]  { BEGIN(0); return G; }\n`,
  );

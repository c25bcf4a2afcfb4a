// Random Lex files that flex and wasmlex should agree on. They stay clear of what flex leaves
// undefined: a head that can be empty or overlap its context, and a yyless past the end of the text.

import fc from 'fast-check';
import { joined } from '../support/random-regexps.js';

const of = fc.constantFrom;
const words = (text: string) => of(...text.trim().split(/\s+/));
const sometimes = (text: fc.Arbitrary<string>, odds: number) =>
  fc.oneof({ arbitrary: of(''), weight: odds }, { arbitrary: text, weight: 1 });
const several = (text: fc.Arbitrary<string>, maxLength: number, separator = '') =>
  fc.array(text, { minLength: 1, maxLength }).map((texts) => texts.join(separator));

/** Each matches exactly one byte. */
const character = fc.oneof(
  words(String.raw`a a b b c A \n [ab] [a-c] .`),
  words(String.raw`
    [^a] [^b\n] []a] [^]a] [a-] [0-B] [X-b] [A-B] \x61 \142 \0 \] \d - [\0-\n] \xe9 [\200-\377] ["^$]
    [[:upper:]] [[:space:]1] [^[:alpha:]] [[:^alpha:]] [[:^lower:]a] [[:punct:]] [a-c]{-}[b]
    [^a]{-}[\n] [a]{+}[[:digit:]] (?s:.) (?i:a) (?-i:b) (?i:[^b]) "\n" "a"`),
);

const quantifier = words('* + ? +? {2} {1,2} {0,2} {2,}');

function expression(names: string[], depth: number): fc.Arbitrary<string> {
  const inner = depth > 0 ? [expression(names, depth - 1)] : [];
  const atom = fc.oneof(
    character,
    character,
    words(String.raw`"ab" "a\x62" "{D}" "" a^ $a é (?#c)b`),
    of('" "', '(?x: a /* c */ b )', '[ a]', '\\ '),
    ...names.map((name) => of(`{${name}}`)),
    ...inner.map((body) => joined(words('( ( (?i: (?s: (?-i: (?is:'), body, of(')'))),
  );
  return several(several(joined(atom, sometimes(quantifier, 2)), 2), 2, '|');
}

const free = expression(['D', 'E'], 1);
const solid = joined(character, sometimes(joined(of('('), free, of(')')), 1));

/** Where flex finds the right end of the head. Only the last kind makes it search for it. */
const withContext = fc.oneof(
  joined(several(solid, 2, '|'), of('$')),
  joined(several(solid, 2, '|'), of('/'), several(words('a b [ab] . \\n [^a]'), 2)),
  joined(words('a b ab [ab] . [^a]b'), of('/'), free),
  // A definition that ends a context expands bare, and its alternatives could overlap the head.
  joined(words('a+ [ab]+ a|bb ab*'), of('/'), words('c+ \\n|cc c.*a c({D}) c{E}|1')),
);

const MODES = ['INITIAL', 'S', 'X', 'Y'];
const mode = of(...MODES);
const change = fc.oneof(
  mode.map((name) => `BEGIN(${name}); `),
  mode.map((name) => `yy_push_state(${name}); `),
  of('yy_pop_state(); ', 'BEGIN 0; ', 'BEGIN X; ', 'yy_push_state(S); BEGIN(Y); '),
);
const token = fc.nat(5).map((number) => `return T${number};`);
const result = fc.oneof(token, token, of('', 'ECHO;', 'yymore();', "return '+';"));
const action = joined(sometimes(change, 1), result);
const braced = (code: fc.Arbitrary<string>) => joined(of('  { '), code, of(' }\n'));
const conditions = sometimes(words('<S> <X> <Y> <*> <*> <INITIAL,X> <S,Y>'), 1);

interface Features {
  anchors: boolean;
  cuts: boolean;
  /** `yymore` and `return yytext[0]` are refused together. */
  more: boolean;
}

function rule({ anchors, cuts, more }: Features): fc.Arbitrary<string> {
  const start = joined(conditions, anchors ? sometimes(of('^'), 2) : of(''));
  const ending = more ? action : action.filter((code) => !code.includes('yymore'));
  const cut = (pattern: fc.Arbitrary<string>, argument: string) =>
    joined(
      start,
      pattern,
      braced(joined(of(`yyless(${argument}); `), sometimes(change, 1), token)),
    );
  return fc.oneof(
    joined(start, free, braced(ending)),
    joined(start, solid, braced(ending)),
    joined(start, withContext, braced(ending)),
    joined(start, free, of('  |\n'), start, solid, braced(ending)),
    joined(words('<S> <X,Y>'), of('{\n  '), start, free, braced(ending), of('}\n')),
    ...(more ? [] : [joined(start, fc.oneof(free, character), of('  return yytext[0];\n'))]),
    ...(anchors ? [joined(conditions, of('{START}'), braced(ending))] : []),
    ...(cuts
      ? [
          cut(solid, '1'),
          cut(joined(character, solid), '2'),
          cut(joined(character, solid), 'yyleng - 1'),
          joined(
            of('<S>'),
            solid,
            braced(joined(of('yyless(0); BEGIN(X); '), sometimes(token, 1))),
          ),
        ]
      : []),
  );
}

const endRules = joined(
  sometimes(of('<X><<EOF>>  return END1;\n', '<S,Y><<EOF>>  return 0;\n'), 1),
  sometimes(of('<<EOF>>  return END2;\n'), 1),
);

export const lexFiles: fc.Arbitrary<string> = fc
  .record({ anchors: fc.boolean(), cuts: fc.boolean(), more: fc.boolean() })
  .chain((features) =>
    joined(
      sometimes(of('%option caseless\n'), 2),
      of('%s S\n%x X Y\nSTART  ^a|b\nD  '),
      expression([], 0).filter((text) => !text.endsWith(' ')),
      of('\nE  '),
      expression(['D'], 0).filter((text) => !text.endsWith(' ')),
      of('\n%%\n'),
      fc.array(rule(features), { minLength: 4, maxLength: 9 }).map((rules) => rules.join('')),
      // Whatever the rules, some inputs reach each mode and leave it.
      of('<*>1  yy_push_state(S);\n<*>2  yy_push_state(X);\n<*>3  yy_pop_state();\n'),
      endRules,
    ),
  );

export const lexInputs: fc.Arbitrary<Buffer> = fc
  .array(of(...'aaaaabbbbcc\n\nAB123 d]-^$\0\xe9', '\xc3\xa9', '{D}'), {
    maxLength: 24,
    size: 'max',
  })
  .map((pieces) => Buffer.from(pieces.join(''), 'latin1'));

// Random Lex files that keep start conditions in variables. Each has the idiom of flex's manual, and
// further rules that may or may not keep a stack from standing for the variables.

import fc from 'fast-check';
import { joined } from '../support/random-regexps.js';
import { lines } from './support.js';

const of = fc.constantFrom;
const mode = of('INITIAL', 'S', 'C', 'D', 'YY_START');
const variable = of('back', 'back', 'outer');
const statement = fc.oneof(
  joined(
    variable,
    of(' = '),
    fc.oneof(of('YY_START'), mode),
    of('; BEGIN('),
    of('C', 'D'),
    of(');'),
  ),
  joined(variable, of(' = '), mode, of(';')),
  joined(of('BEGIN('), variable, of(');')),
  joined(of('BEGIN(', 'yy_push_state('), mode, of(');')),
  of('yy_pop_state();', 'yy_push_state(P);'),
);
const conditions = of('<INITIAL>', '<S>', '<C>', '<C>', '<D>', '<P>', '<C,D>', '<*>');
const action = fc
  .array(statement, { minLength: 1, maxLength: 2 })
  .map((all) => all.join(' '))
  // With nothing to pop flex aborts, so there is no right answer for these.
  .filter((code) => !/BEGIN.*yy_pop|yy_pop.*yy_push/.test(code));

const SECOND_VARIABLE = ['<C,S>c  { outer = YY_START; BEGIN(D); }', '<D>b  BEGIN(outer);'];

export const savingFiles: fc.Arbitrary<string> = fc
  .tuple(fc.array(fc.tuple(conditions, action), { minLength: 1, maxLength: 3 }), fc.boolean())
  .map(([rules, nests]) =>
    lines(
      '%x S C D P',
      ' static int back, outer;',
      '%%',
      ...rules.map(([where, code], index) => `${where}${index}  { ${code} }`),
      '<INITIAL>d  BEGIN(S);',
      '<INITIAL,S>a  { back = YY_START; BEGIN(C); }',
      '<C>b  BEGIN(back);',
      ...(nests ? SECOND_VARIABLE : []),
      '<P>b  yy_pop_state();',
      ...['INITIAL', 'S', 'C', 'D', 'P'].map((name, index) => `<${name}>.  return T${index};`),
    ),
  );

/** An `x` after each character shows the start condition there. */
export const savingInputs: fc.Arbitrary<Buffer> = fc
  .array(of(...'aabbcd0012'), { minLength: 10, maxLength: 20 })
  .map((characters) => Buffer.from(`${characters.join('x')}x`));

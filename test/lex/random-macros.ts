// Random Lex files in two forms that must give the same tokens: with plain actions, and with the
// parts of those actions hidden behind random macros.

import fc from 'fast-check';
import { lines } from './support.js';

const of = fc.constantFrom;
const mode = of('INITIAL', 'S', 'X', '0');
/** A statement is a list of parts, each of which may be hidden. A pair is a call with its argument. */
type Statement = (string | [callee: string, argument: string])[];

const change: fc.Arbitrary<Statement> = fc.oneof(
  mode.map((name): Statement => [['BEGIN', name]]),
  mode.map((name): Statement => ['BEGIN', name]),
  mode.map((name): Statement => [['yy_push_state', name]]),
);
const idle = of<Statement>(['count', '++'], ['if (count)', 'count', '= 0'], [['abs', 'count']]);
const result = fc.oneof(
  { arbitrary: fc.nat(5).map((number): Statement => ['return', `T${number}`]), weight: 4 },
  { arbitrary: of<Statement>(['ECHO'], ['break'], []), weight: 1 },
);
const cut = of<Statement>([['yyless', '1']], [['yyless', 'yyleng']]);
const sometimes = (statement: fc.Arbitrary<Statement>) =>
  fc.array(statement, { maxLength: 1, size: 'max' });

const rule = fc.record({
  conditions: of('', '', '<*>', '<S>', '<X>'),
  pattern: of('a', 'b', 'a+b', '[ab]c?', 'c+', '[A-B]+', '[0-9]', '\\n', '.'),
  statements: fc
    .tuple(sometimes(idle), sometimes(change), sometimes(cut), sometimes(idle), result)
    .map(([a, b, c, d, last]) => [...a, ...b, ...c, ...d, last]),
});

/** Hides code, as the numbers of `dice` decide. */
class Hider {
  readonly definitions: string[] = [];
  private rolls = 0;

  constructor(private readonly dice: readonly number[]) {}

  action(statements: Statement[]): string {
    const hidden = statements.map((parts) => {
      const text = this.stretches(parts.map((part) => this.part(part)));
      const wraps = parts[0] !== 'break' && this.roll(4) === 0;
      return wraps ? this.hide(`do { ${text}; } while (0)`) : text;
    });
    return this.stretches(hidden.flatMap((text) => [text, ';']));
  }

  private part(part: Statement[number]): string {
    if (typeof part !== 'string') {
      const [callee, argument] = [part[0], this.part(part[1])];
      return this.pick(
        () => `${callee}(${argument})`,
        () => `${this.define('', callee)}(${argument})`,
        () => `${this.define('(f, x)', 'f(x)')}(${callee}, ${argument})`,
        () => `${this.define('(...)', `${callee}(__VA_ARGS__)`)}(${argument})`,
      );
    }
    if (!/^[a-z]\w+$/i.test(part) || this.roll(5) > 0) return this.stretches([part]);
    return `${this.define('(x, y)', 'x ## y')}(${part[0]}, ${part.slice(1)})`;
  }

  /** Joins the parts, after it has replaced some stretches of them by macros. */
  private stretches(parts: string[]): string {
    while (parts.length > 0 && this.roll(3) === 0) {
      const start = this.roll(parts.length);
      const taken = parts.splice(start, 1 + this.roll(3));
      const argument = this.roll(2 * taken.length);
      const call = () => `${this.define('(x)', taken.with(argument, 'x').join(' '))}`;
      const text = argument < taken.length && `${call()}(${taken[argument]})`;
      parts.splice(start, 0, text || this.hide(taken.join(' ')));
    }
    return parts.join(' ');
  }

  private hide(text: string): string {
    return this.pick(
      () => this.define('', text),
      () => `${this.define('()', text)}()`,
      () => `${this.define('(x, y)', 'y')}(return T0, ${text})`,
    );
  }

  private define(parameters: string, body: string): string {
    const name = `M${this.definitions.length}`;
    const line = (text: string) => `#define ${name}${parameters} ${text}`;
    const plain = () => [line(body)];
    const definition = this.pick(
      ...Array<typeof plain>(12).fill(plain),
      () => [line(`/* return T0; */ \\\n  ${body} // BEGIN(X);`)],
      () => [line('return T0;'), `#undef ${name}`, line(body)],
      () => ['#if 0', line('REJECT;'), '#else', line(body), '#endif'],
      () => [`#ifndef ${name}`, line(body), '#endif'],
    );
    this.definitions.push(definition.join('\n'));
    return name;
  }

  private pick<T>(...ways: (() => T)[]): T {
    return ways[this.roll(ways.length)]();
  }

  /** A number below `sides`. Once the dice run out it is the last, which hides nothing more. */
  private roll(sides: number): number {
    return (this.dice[this.rolls++] ?? sides - 1) % sides;
  }
}

const written = (statement: Statement) =>
  statement.map((part) => (typeof part === 'string' ? part : `${part[0]}(${part[1]})`)).join(' ');

export const macroFiles: fc.Arbitrary<{ plain: string; hidden: string }> = fc
  .tuple(
    fc.array(rule, { minLength: 3, maxLength: 7 }),
    fc.array(fc.nat(9999), { minLength: 400, maxLength: 400 }),
  )
  .map(([rules, dice]) => {
    const hider = new Hider(dice);
    const fileWith = (actions: string[], definitions: string[]) =>
      lines(
        ...['%s S', '%x X', '%{', 'static int count;', ...definitions, '%}', '%%'],
        ...rules.map(({ conditions, pattern }, i) => `${conditions}${pattern}  { ${actions[i]} }`),
      );
    const plain = rules.map(({ statements }) => `${statements.map(written).join('; ')};`);
    const hidden = rules.map(({ statements }) => hider.action(statements));
    return { plain: fileWith(plain, []), hidden: fileWith(hidden, hider.definitions) };
  });

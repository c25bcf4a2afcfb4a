// Evaluates C's integer arithmetic in which `yyleng` is the only unknown. `yyleng - (yyleng - 4)`
// is 4 whatever the length, and `yyleng - sizeof("=") + 1` is one less than the length.

import { SourceReader, Source } from '../file/source.js';
import { readCharacter } from '../patterns/atoms.js';
import { parseInteger, type Expression } from './expressions.js';

/** The number `lengths * yyleng + constant`. */
export interface Linear {
  readonly lengths: number;
  readonly constant: number;
}

/** The binary operators, from the loosest to the tightest. */
const PRECEDENCE = [['|'], ['^'], ['&'], ['<<', '>>'], ['+', '-'], ['*', '/', '%']];

/** These are applied only to constants that are not negative, for which C's types don't matter. */
const ON_CONSTANTS: Record<string, (a: number, b: number) => number> = {
  '|': (a, b) => a | b,
  '^': (a, b) => a ^ b,
  '&': (a, b) => a & b,
  '<<': (a, b) => a * 2 ** b,
  '>>': (a, b) => Math.floor(a / 2 ** b),
  '/': (a, b) => Math.floor(a / b),
  '%': (a, b) => a % b,
};

/** The words of the types that can hold any length. */
const INTEGER_TYPE = /^(?:int|long|signed|unsigned|(?:yy_|s)?size_t|std|::)$/;
const LENGTH: Linear = { lengths: 1, constant: 0 };
/** Stands for what can't be evaluated. Its NaN spreads to all that contains it. */
const UNKNOWN: Linear = { lengths: NaN, constant: NaN };

/** The evaluator recurses, so callers bound the length of the expression. */
export function evaluate(expression: Expression): Linear | undefined {
  const evaluator = new Evaluator(expression.map(({ text }) => text).reverse());
  const value = evaluator.binary(0);
  return evaluator.done && !Number.isNaN(value.constant) ? value : undefined;
}

class Evaluator {
  /** `words` has the next one last. */
  constructor(private readonly words: string[]) {}

  get done(): boolean {
    return this.words.length === 0;
  }

  binary(level: number): Linear {
    if (level === PRECEDENCE.length) return this.unary();
    let left = this.binary(level + 1);
    while (PRECEDENCE[level].includes(this.next)) {
      left = apply(this.words.pop()!, left, this.binary(level + 1));
      if (!(Math.abs(left.lengths) + Math.abs(left.constant) < 2 ** 31)) left = UNKNOWN;
    }
    return left;
  }

  private unary(): Linear {
    if (this.eat('+')) return this.unary();
    if (this.eat('-')) return apply('-', constant(0), this.unary());
    if (this.eat('yyleng') || this.eat('strlen', '(', 'yytext', ')')) return LENGTH;
    if (this.eat('sizeof')) return constant(this.lengthOfString() + 1);
    if (this.eat('strlen')) return constant(this.lengthOfString());
    if (this.eat('std', '::')) return this.unary();
    if (this.eat('static_cast', '<')) return this.cast('>');
    if (!this.eat('(')) {
      return constant(
        parseInteger([{ text: this.words.pop() ?? '', offset: 0, macros: [] }]) ?? NaN,
      );
    }
    if (INTEGER_TYPE.test(this.next)) return this.cast(')');
    const value = this.binary(0);
    return this.eat(')') ? value : UNKNOWN;
  }

  private cast(closer: string): Linear {
    while (INTEGER_TYPE.test(this.next)) this.words.pop();
    return this.eat(closer) ? this.unary() : UNKNOWN;
  }

  /** Reads string literals in a row. Their length is NaN unless they are ASCII and have no NUL. */
  private lengthOfString(): number {
    if (this.eat('(')) {
      const length = this.lengthOfString();
      return this.eat(')') ? length : NaN;
    }
    if (!this.next.startsWith('"')) return NaN;
    let length = 0;
    while (this.next.startsWith('"')) {
      const literal = this.words.pop()!;
      // In these escapes C differs from Lex, whose reader is used.
      if (!/^".*"$/.test(literal) || /\\(?:[uUX]|x[\da-fA-F]{3})/.test(literal)) return NaN;
      const reader = new SourceReader(new Source(literal.slice(1, -1), ''));
      for (; !reader.done && !reader.sees('\n'); length++) {
        const [code] = readCharacter(reader, 'utf8');
        if (code === 0 || code > 0x7f) return NaN;
      }
    }
    return length;
  }

  private get next(): string {
    return this.words.at(-1) ?? '';
  }

  private eat(...expected: string[]): boolean {
    const found = expected.every((word, index) => this.words.at(-1 - index) === word);
    if (found) this.words.length -= expected.length;
    return found;
  }
}

function constant(value: number): Linear {
  return Number.isFinite(value) ? { lengths: 0, constant: value } : UNKNOWN;
}

function apply(operator: string, a: Linear, b: Linear): Linear {
  if (operator === '+')
    return { lengths: a.lengths + b.lengths, constant: a.constant + b.constant };
  if (operator === '-')
    return { lengths: a.lengths - b.lengths, constant: a.constant - b.constant };
  if (operator === '*') {
    const lengths = a.lengths * b.constant + b.lengths * a.constant;
    return a.lengths * b.lengths === 0 ? { lengths, constant: a.constant * b.constant } : UNKNOWN;
  }
  const isPlain = [a, b].every((it) => it.lengths === 0 && it.constant >= 0);
  return isPlain ? constant(ON_CONSTANTS[operator](a.constant, b.constant)) : UNKNOWN;
}

import { createToken, type ITokenConfig, Lexer, type TokenType } from 'chevrotain';
import { type Action, ERROR_KIND } from '../../src/grammar/action.js';
import { type CodeSet, contains } from '../../src/pattern/code-set.js';
import { collect } from '../harness/contest.js';
import type { Job, Loop } from '../harness/loop.js';
import { ANY_CHARACTER, type Literal, orderRules } from './ordered-rules.js';

/** Tracks offsets only, and tries only the rules that can begin with the next character. */
export function chevrotainLoop({ grammar, input }: Job): Loop {
  const kinds = new Map<TokenType, number>();
  const define = (action: Action, config: Omit<ITokenConfig, 'name'>): TokenType => {
    const group = action.output === 'skip' && { group: Lexer.SKIPPED };
    const type = createToken({ name: `rule${kinds.size}`, ...config, ...group });
    kinds.set(type, action.kind);
    return type;
  };
  const literal = ({ text, action }: Literal, longer?: TokenType): TokenType =>
    define(action, { pattern: text, ...(longer && { longer_alt: longer }) });

  const { singles, expressions, operators } = orderRules(grammar);
  const types = [
    ...singles.map((character) => literal(character)),
    ...expressions.flatMap(({ regExp, action, first, keywords }) => {
      const type = define(action, { pattern: regExp, start_chars_hint: hintFor(first) });
      return [...keywords.map((keyword) => literal(keyword, type)), type];
    }),
    ...operators.map((operator) => literal(operator)),
    define(
      { kind: ERROR_KIND, output: 'token' },
      { pattern: ANY_CHARACTER, start_chars_hint: hintFor([[0, 0xffff]]) },
    ),
  ];
  const lexer = new Lexer(types, { positionTracking: 'onlyOffset', ensureOptimizations: true });

  return {
    tokens: () =>
      collect((add) => {
        for (const { tokenType, startOffset, image } of lexer.tokenize(input).tokens) {
          add(kinds.get(tokenType)!, startOffset, startOffset + image.length);
        }
      }),
    pass: () => lexer.tokenize(input),
  };
}

function hintFor(first: CodeSet): number[] {
  return Array.from({ length: 0x10000 }, (_, unit) => unit).filter((unit) => contains(first, unit));
}

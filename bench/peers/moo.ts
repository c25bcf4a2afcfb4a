import moo from 'moo';
import { type Action, ERROR_KIND } from '../../src/grammar/action.js';
import type { Grammar } from '../../src/grammar/grammar.js';
import { collect, ignore, TWIN_MODES } from '../harness/contest.js';
import type { Job, Loop } from '../harness/loop.js';
import { ANY_CHARACTER, type Literal, orderRules } from './ordered-rules.js';

/** moo has no way to skip a token, so its caller passes over this type. */
const SKIPPED = 'skipped';

/** The lexer starts in the state `main`, and has the same rules in the state `twin`. */
function mooLexer(grammar: Grammar): moo.Lexer {
  const { singles, expressions, operators } = orderRules(grammar);
  const rules = [
    ...singles.map(literalRule),
    ...expressions.map(({ regExp, action, keywords }) => ({
      match: regExp,
      defaultType: typeOf(action),
      type: keywords.length > 0 ? keywordTypes(keywords) : undefined,
      // Counting lines takes time, so it is done only where moo insists.
      lineBreaks: regExp.test('\n'),
    })),
    ...operators.map(literalRule),
    { match: ANY_CHARACTER, defaultType: `${ERROR_KIND}`, lineBreaks: true },
  ];
  // A list under one key keeps its order, and each of its rules its own type.
  return moo.states({ main: { rules }, twin: { rules } });
}

function typeOf({ output, kind }: Action): string {
  return output === 'skip' ? SKIPPED : `${kind}`;
}

function literalRule({ text, action }: Literal): moo.Rule & { defaultType: string } {
  return { match: text, defaultType: typeOf(action) };
}

function keywordTypes(keywords: readonly Literal[]): moo.TypeMapper {
  const spellings: Record<string, string[]> = {};
  for (const { text, action } of keywords) (spellings[typeOf(action)] ??= []).push(text);
  return moo.keywords(spellings);
}

export function mooLoop({ grammar, input }: Job): Loop {
  const lexer = mooLexer(grammar);
  return {
    tokens: () =>
      collect((add) => {
        for (const { type, offset, text } of lexer.reset(input)) {
          if (type !== SKIPPED) add(Number(type), offset, offset + text.length);
        }
      }),
    pass() {
      let length = 0;
      lexer.reset(input);
      for (let token; (token = lexer.next());) {
        if (token.type !== SKIPPED) length += token.text.length;
      }
      return length;
    },
  };
}

export function steeredMooLoop({ grammar, input }: Job): Loop {
  const lexer = mooLexer(grammar);
  const scan = (take: (token: moo.Token) => void): void => {
    lexer.reset(input);
    for (let token, count = 0; (token = lexer.next());) {
      if (token.type === SKIPPED) continue;
      take(token);
      lexer.setState(TWIN_MODES[count++ & 1]);
    }
  };
  return {
    tokens: () =>
      collect((add) =>
        scan(({ type, offset, text }) => add(Number(type), offset, offset + text.length)),
      ),
    pass: () => scan(ignore),
  };
}

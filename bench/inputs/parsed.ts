// JSON and XML as lists of rules, from which wasmlex, Chevrotain and moo each get their lexer. The
// rules are ordered so that the first match is also the longest.

import type { Spec } from '../../src/grammar/spec.js';
import { defineLexer } from '../../src/spec/define.js';

export interface Rule {
  readonly type: string;
  readonly match: string | RegExp;
  readonly skip?: boolean;
  readonly push?: string;
  readonly pop?: boolean;
  /** Whether it can match a line break. The other two lexers count lines only in such tokens. */
  readonly lineBreaks?: boolean;
}

/** The rules of each mode. Scanning begins in `main`. */
export type Language = Readonly<Record<string, readonly Rule[]>>;

const space: Rule = { type: 'space', match: /[ \t\r\n]+/, skip: true, lineBreaks: true };

export const JSON_LANGUAGE: Language = {
  main: [
    space,
    ...[...'{}[],:'].map((sign) => ({ type: sign, match: sign })),
    { type: 'string', match: /"(?:[^"\\\r\n]|\\.)*"/ },
    { type: 'number', match: /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/ },
    { type: 'constant', match: /true|false|null/ },
  ],
};

export const XML_LANGUAGE: Language = {
  main: [
    { type: 'comment', match: /<!--(?:[^-]|-[^-])*-->/, lineBreaks: true },
    { type: 'closeTag', match: '</', push: 'tag' },
    { type: 'openTag', match: '<', push: 'tag' },
    { type: 'entity', match: /&#?\w+;/ },
    { type: 'text', match: /[^<&]+/, lineBreaks: true },
  ],
  tag: [
    space,
    { type: 'name', match: /[A-Za-z_][\w:.-]*/ },
    { type: 'equals', match: '=' },
    { type: 'value', match: /"[^"<]*"/, lineBreaks: true },
    { type: 'end', match: '>', pop: true },
    { type: 'emptyEnd', match: '/>', pop: true },
  ],
};

export function specOf(language: Language): Spec {
  const { main, ...modes } = mapModes(language, (rules) =>
    Object.fromEntries(
      rules.map(({ type, match, skip, push, pop }) => [type, { match, skip, push, pop }]),
    ),
  );
  return defineLexer({ tokens: main, modes });
}

export function mapModes<Result>(
  language: Language,
  convert: (rules: readonly Rule[]) => Result,
): Record<string, Result> {
  return Object.fromEntries(Object.entries(language).map(([mode, all]) => [mode, convert(all)]));
}

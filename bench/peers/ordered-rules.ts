// moo and Chevrotain take the first rule that matches, not the longest match. This sorts a grammar's
// rules into the groups from which their manuals build a fast lexer.

import type { Action } from '../../src/grammar/action.js';
import type { Grammar, Rule } from '../../src/grammar/grammar.js';
import { type CodeSet, contains, union } from '../../src/pattern/code-set.js';
import type { Pattern } from '../../src/pattern/pattern.js';

export interface Literal {
  readonly text: string;
  readonly action: Action;
}

export interface Expression {
  readonly regExp: RegExp;
  readonly action: Action;
  /** The characters that a match can begin with. */
  readonly first: CodeSet;
  /** The literals that it also matches, longest first. */
  readonly keywords: readonly Literal[];
}

/** The groups of rules, to be tried in the order of these fields. */
export interface OrderedRules {
  /** Single characters that begin no other rule. */
  readonly singles: readonly Literal[];
  /** The RegExps. One for names comes last, or it would take the `L` of `L"wide"`. */
  readonly expressions: readonly Expression[];
  /** The other literals, longest first. */
  readonly operators: readonly Literal[];
}

/** The last rule, for what no other matches. */
export const ANY_CHARACTER = /[\ud800-\udbff][\udc00-\udfff]|[\s\S]/;

export function orderRules({ rules }: Grammar): OrderedRules {
  const unplaced = new Set(
    rules
      .filter((rule) => rule.origin.syntax === 'string')
      .map((rule): Literal => ({ text: spelling(rule.pattern), action: rule.action }))
      .sort((a, b) => b.text.length - a.text.length),
  );
  const take = (wanted: (text: string) => boolean): Literal[] =>
    [...unplaced].filter((literal) => wanted(literal.text) && unplaced.delete(literal));

  const beginnings = rules.map((rule) => firstCharacters(rule.pattern));
  const singles = take(
    (text) =>
      text.length === 1 &&
      beginnings.filter((set) => contains(set, text.charCodeAt(0))).length === 1,
  );
  const expressions = rules
    .filter((rule) => rule.origin.syntax === 'regexp')
    .map((rule): Expression => {
      const regExp = asWritten(rule);
      const keywords = take((text) => regExp.exec(text)?.[0] === text);
      return { regExp, action: rule.action, first: firstCharacters(rule.pattern), keywords };
    })
    .sort((a, b) => a.keywords.length - b.keywords.length);
  return { singles, expressions, operators: [...unplaced] };
}

function asWritten({ origin: { source } }: Rule): RegExp {
  const close = source.lastIndexOf('/');
  // moo refuses capturing groups, and they would slow Chevrotain.
  const body = source
    .slice(1, close)
    .replace(/\\.|\[(?:\\.|[^\\\]])*\]|\((?!\?)/g, (piece) => (piece === '(' ? '(?:' : piece));
  return new RegExp(body, source.slice(close + 1));
}

function spelling(pattern: Pattern): string {
  if (pattern.type === 'sequence') return pattern.items.map(spelling).join('');
  return String.fromCodePoint(firstCharacters(pattern)[0][0]);
}

function firstCharacters(pattern: Pattern): CodeSet {
  switch (pattern.type) {
    case 'set':
      return pattern.set;
    case 'sequence': {
      const count = pattern.items.findIndex((item) => !item.nullable) + 1;
      return union(...pattern.items.slice(0, count || undefined).map(firstCharacters));
    }
    case 'choice':
      return union(...pattern.items.map(firstCharacters));
    case 'repeat':
      return firstCharacters(pattern.item);
    default:
      return [];
  }
}

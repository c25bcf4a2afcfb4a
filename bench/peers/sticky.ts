// The lexer that people write by hand: one sticky RegExp with a group for each kind of rule.

import { type Action, ERROR_KIND } from '../../src/grammar/action.js';
import { collect, ignore } from '../harness/contest.js';
import type { Job, Loop } from '../harness/loop.js';
import { ANY_CHARACTER, type Literal, orderRules } from './ordered-rules.js';

const ERROR: Pick<Action, 'kind' | 'output'> = { kind: ERROR_KIND, output: 'token' };

export function stickyLoop({ grammar, input }: Job): Loop {
  const { singles, expressions, operators } = orderRules(grammar);
  const literalGroup = (literals: readonly Literal[]): Group => ({
    source: literals.map(({ text }) => text.replace(/\W/g, '\\$&')).join('|') || '[]',
    action: ERROR,
    literals: byText(literals),
  });
  const groups: Group[] = [
    literalGroup(singles),
    ...expressions.map(({ regExp, action, keywords }) => ({
      source: regExp.source,
      action,
      literals: byText(keywords),
    })),
    literalGroup(operators),
    { source: ANY_CHARACTER.source, action: ERROR },
  ];
  const pattern = new RegExp(groups.map(({ source }) => `(${source})`).join('|'), 'y');

  function scan(add: (kind: number, start: number, end: number) => void): number {
    let sum = 0;
    for (let start = (pattern.lastIndex = 0); start < input.length; start = pattern.lastIndex) {
      const match = pattern.exec(input)!;
      let index = 1;
      while (match[index] === undefined) index++;
      const group = groups[index - 1];
      const { kind, output } = group.literals?.get(match[0]) ?? group.action;
      if (output === 'skip') continue;
      add(kind, start, pattern.lastIndex);
      sum += kind + pattern.lastIndex;
    }
    return sum;
  }
  return { tokens: () => collect(scan), pass: () => scan(ignore) };
}

interface Group {
  readonly source: string;
  readonly action: typeof ERROR;
  /** The actions of the texts that have one of their own. */
  readonly literals?: Map<string, Action>;
}

function byText(literals: readonly Literal[]): Group['literals'] {
  return literals.length > 0 ? new Map(literals.map((it) => [it.text, it.action])) : undefined;
}

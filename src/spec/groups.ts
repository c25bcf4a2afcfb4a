// Finds the capturing groups of a RegExp, and points out two things that compile but don't do what
// their author is likely to have meant: a named group that nothing uses, and a `\1` with no group.

import type { AST } from '@eslint-community/regexpp';
import type { Limits } from '../grammar/limits.js';
import type { Fault } from './fault.js';
import { nodesOf, placeIn } from './regexp.js';
import { describe } from './values.js';

export function capturingGroupsOf(text: string | RegExp, limits: Limits): AST.CapturingGroup[] {
  return nodesOf(text, limits).filter((node) => node.type === 'CapturingGroup');
}

/** For the `match` of a rule that makes no use of groups: a note on the first that has a name. */
export function noteNamedGroup(match: string | RegExp, limits: Limits): Fault[] {
  if (typeof match === 'string' || !match.source.includes('(?<')) return [];
  const groups = capturingGroupsOf(match, limits);
  const unused = groups.find(({ name, references }) => name && references.length === 0);
  if (!unused) return [];
  const names = groups.map(({ name }) => (name ? describe(name) : 'null'));
  return [
    {
      severity: 'note',
      code: 'unused-group',
      offset: unused.start,
      problem: `the group named ${describe(unused.name)} has no effect, since a token has only its whole text`,
      hint: `To make tokens of the groups, add split: [${names.join(', ')}]. Otherwise write (?:…).`,
    },
  ];
}

/** Without the flag u, and with no such group, `\1` is U+0001 and `\k<a>` is the text "k<a>". */
export function warnOfFalseBackreferences(text: string | RegExp, limits: Limits): Fault[] {
  if (typeof text === 'string' || !/\\[1-9k]/.test(text.source)) return [];
  return nodesOf(text, limits).flatMap((node): Fault[] => {
    if (node.type !== 'Character') return [];
    const isNamed = text.source.startsWith('\\k<', node.start);
    if (!isNamed && !/^\\[1-9]$/.test(node.raw)) return [];
    const character = String.fromCharCode(node.value);
    const isOctal = /[1-7]/.test(node.raw);
    const [meaning, plainly] = isOctal
      ? [`an octal escape for U+000${node.value}`, `\\x0${node.value}`]
      : [`the character ${describe(character)}`, character];
    return [
      {
        severity: 'warning',
        code: 'false-backreference',
        offset: node.start,
        problem: `${node.raw} ${placeIn(text, node.start)} is ${meaning}, since this RegExp has no such group`,
        hint: `To repeat the group of another RegExp, write a group such as (\\w+) in its place. In \`until\` that stands for the opener's group, and under \`recall: true\` for the group of the rule with \`remember: true\`. If you mean the character, write ${plainly}.`,
      },
    ];
  });
}

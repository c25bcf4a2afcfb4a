// Finds the capturing groups of a RegExp, and points out a `\1` that has no group. That compiles, but
// doesn't do what its author is likely to have meant.

import type { AST } from '@eslint-community/regexpp';
import type { Limits } from '../grammar/limits.js';
import type { Fault } from './fault.js';
import { nodesOf, placeIn } from './regexp.js';
import { describe } from './values.js';

export function capturingGroupsOf(text: string | RegExp, limits: Limits): AST.CapturingGroup[] {
  return nodesOf(text, limits).filter((node) => node.type === 'CapturingGroup');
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

// Random rules with `split`. Their groups overlap in what they can take, stand in alternatives and
// optional parts, and mix with groups that give no token.

import { type AST, parseRegExpLiteral, visitRegExpAST } from '@eslint-community/regexpp';
import fc from 'fast-check';
import { joined, type RegExpFeatures, regExps, sources } from './random-regexps.js';

export interface SplitRule {
  match: RegExp;
  split: (string | null)[];
}

/** Parts that often match in random input, and often leave the choice to the order of preference. */
const COMMON = 'a a* a+ a? b* [ab]* [ab]+ \\w+ [^c]* .* a|ab ab|a |a c \\s* (?:ab)* [^]'.split(' ');
const LAZY = 'a*? [ab]+? a?? .*?'.split(' ');

/** Each `#` stands for a part. */
const SHAPES =
  '(#) (#) (#) (#)? (?:#) (?:#) () (?:(#)|(#)) (?:(#)|#) (?:(#)(#))? (?:(?:#)(#))? (?:(#)(?:(#)(#))?)?'.split(
    ' ',
  );

export function splitRules(features: RegExpFeatures, types: string[]): fc.Arbitrary<SplitRule> {
  const part = fc.oneof(
    { weight: 3, arbitrary: fc.constantFrom(...COMMON, ...(features.lazy ? LAZY : [])) },
    sources(features, 0),
  );
  const shaped = fc
    .tuple(fc.constantFrom(...SHAPES), fc.tuple(part, part, part))
    .map(([shape, parts]) =>
      shape.split('#').reduce((text, next, i) => text + parts[i - 1] + next),
    );
  const some = (most: number) =>
    fc.array(shaped, { minLength: 1, maxLength: most }).map((items) => items.join(''));
  const withBackreferences = regExps(features).map(({ source }) => source);
  const source = fc.oneof(
    { weight: 3, arbitrary: some(3) },
    joined(withBackreferences, some(1)),
    joined(fc.constant('('), withBackreferences, fc.constant(')'), some(1)),
  );
  const choices = fc.array(fc.constantFrom(null, ...types, ...types), {
    minLength: 7,
    maxLength: 7,
  });
  return fc
    .tuple(source, fc.constantFrom(...features.flags), choices)
    .map(([source, flags, choices]) => {
      const match = new RegExp(source, flags);
      return { match, split: typesForGroups(match, choices) };
    });
}

/** Gives the groups their types in turn, but none to a group that may not have one. */
function typesForGroups(regExp: RegExp, choices: (string | null)[]): (string | null)[] {
  const types = new Map<AST.Node, string | null>();
  const forbids = (node: AST.Node | null): boolean =>
    node !== null &&
    (node.type === 'Assertion' ||
      (node.type === 'Quantifier' && node.max !== 1) ||
      Boolean(types.get(node)) ||
      forbids(node.parent));
  visitRegExpAST(parseRegExpLiteral(regExp), {
    onCapturingGroupEnter(group) {
      types.set(group, forbids(group.parent) ? null : choices[types.size % choices.length]);
    },
  });
  return [...types.values()];
}

// Reads a rule's `split` (see grammar/split.ts). The RegExp is translated with a tag at each end of
// each group that gives a token, and then the tags are numbered in the order of the pattern.

import type { AST } from '@eslint-community/regexpp';
import type { Limits } from '../grammar/limits.js';
import { neighbourKey, type Split, type Tag } from '../grammar/split.js';
import { lookahead, neighbour, type Pattern } from '../pattern/pattern.js';
import { tag, tagOf, tagsOfGroup } from '../pattern/tags.js';
import { abridge } from '../text/printable.js';
import { ancestryOf } from './backreferences.js';
import type { Fault, Report } from './fault.js';
import { capturingGroupsOf } from './groups.js';
import { type PatternOptions, patternOf, placeIn, readRegExp } from './regexp.js';
import type { Spelling } from './rule.js';
import { describe } from './values.js';

const code = 'split-group';

/** Each tag has a probe and registers of its own in a module, so their number is bounded. */
const MAX_TAGS = 2000;

/**
 * `kinds` has an entry for each group, which is undefined for one that gives no token. `match` must
 * have been read without a fault. The result is undefined if one is reported.
 */
export function readSplit(
  match: RegExp,
  kinds: readonly (number | undefined)[],
  options: PatternOptions & { readonly firstMatch: boolean },
  reports: Readonly<Record<'match' | 'split', Report>>,
): Split | undefined {
  const groups = capturingGroupsOf(match, options.limits);
  if (groups.length !== kinds.length) {
    const count = (length: number, noun: string): string =>
      `${length} ${noun}${length === 1 ? '' : 's'}`;
    reports.split({
      code,
      problem: `\`split\` lists ${count(kinds.length, 'type')}, and \`match\` has ${count(groups.length, 'capturing group')}`,
      hint: 'Give each group a type, in the order of their opening brackets. Write null for a group that gives no token, or make it (?:…).',
    });
    return undefined;
  }
  const giving = groups.filter((_, index) => kinds[index] !== undefined);
  const obstacles = giving.flatMap((group) => {
    const obstacle = obstacleTo(group, giving);
    return obstacle ? [{ group, ...obstacle }] : [];
  });
  for (const { group, reason, hint } of obstacles) {
    const problem = `the group ${abridge(group.raw)} ${placeIn(match, group.start)} ${reason}`;
    reports.match({ code, problem, hint, offset: group.start });
  }
  const tagged =
    obstacles.length === 0 && patternOf(readRegExp(match, options, giving), reports.match);
  if (!tagged) return undefined;

  const given = kinds.filter((kind) => kind !== undefined);
  const kindsAtEnds = new Map(given.map((kind, index) => [tagsOfGroup(index)[1], kind]));
  const { firstMatch } = options;
  const split = { ...numberTags(tagged, kindsAtEnds), groups: giving.length, firstMatch };
  if (split.tags.length <= MAX_TAGS) return split;
  reports.split({
    code,
    problem: `the groups that give tokens begin and end at more than ${MAX_TAGS} places, counting the copies that backreferences make`,
    hint: 'Write null for some of the groups, or divide the rule into several.',
  });
  return undefined;
}

/**
 * For the `match` of a rule that makes no use of groups: a note on the first that has a name. The
 * hint offers a `split` only where that would be accepted.
 */
export function noteNamedGroup(
  match: string | RegExp,
  { effect, path }: Spelling,
  limits: Limits,
): Fault[] {
  if (typeof match === 'string' || !match.source.includes('(?<')) return [];
  const groups = capturingGroupsOf(match, limits);
  const unused = groups.find(({ name, references }) => name && references.length === 0);
  if (!unused) return [];

  const giving: AST.CapturingGroup[] = [];
  for (const group of groups) if (group.name && !obstacleTo(group, giving)) giving.push(group);
  const names = groups.map((group) => (giving.includes(group) ? describe(group.name) : 'null'));
  const isInList = path.at(-2) === 'match';
  const step = `${isInList ? 'give this RegExp an object of its own with' : 'add'} split: [${names.join(', ')}]`;
  const obstacle =
    effect.output === 'more'
      ? 'belongs to a match that gives no token'
      : obstacleTo(unused, giving)?.reason;
  return [
    {
      severity: 'note',
      code: 'unused-group',
      offset: unused.start,
      problem: `the group named ${describe(unused.name)} has no effect, since a token has only its whole text`,
      hint: obstacle
        ? `Write (?:…). \`split\` makes tokens of groups, but this one ${obstacle}.`
        : `To make tokens of the groups, ${step}. Otherwise write (?:…).`,
    },
  ];
}

/** Why a group can't give a token, if it can't. */
function obstacleTo(
  group: AST.CapturingGroup,
  giving: readonly AST.Node[],
): { reason: string; hint: string } | undefined {
  for (const outer of ancestryOf(group).slice(1)) {
    if (outer.type === 'Quantifier' && outer.max !== 1) return REPEATED;
    if (outer.type === 'Assertion') return IN_LOOKAROUND;
    if (outer.type === 'CapturingGroup' && giving.includes(outer)) return NESTED;
  }
  return undefined;
}

const REPEATED = {
  reason: 'stands in a repeat, so it has no one place',
  hint: 'Put the group around the repeat, as in ((?:a,)*) for (a,)*. For a token in each round, push a mode with a rule for one round.',
};
const IN_LOOKAROUND = {
  reason: 'stands in a lookaround, so it is no part of the match',
  hint: 'Move the group out of the lookaround, or write null for it in `split`.',
};
const NESTED = {
  reason: 'stands in another group that gives a token, and tokens do not overlap',
  hint: 'Write null in `split` for one of the two.',
};

/** Gives each tag a number of its own, and lists the assertions on the way. */
function numberTags(
  root: Pattern,
  kindsAtEnds: ReadonlyMap<number, number>,
): Pick<Split, 'pattern' | 'tags' | 'assertions'> {
  const tags: Tag[] = [];
  const assertions = new Map<unknown, Pattern>();

  /** `mayBeEmpty` says that the pattern stands in an optional part that could match no text. */
  function renumber(pattern: Pattern, mayBeEmpty: boolean): Pattern {
    const written = tagOf(pattern);
    if (written !== undefined) {
      const kind = kindsAtEnds.get(written);
      const number = tags.push({ kind }) - 1;
      if (mayBeEmpty) tags.push({ kind, mustAdvance: true });
      return tag(number);
    }
    switch (pattern.type) {
      case 'sequence':
      case 'choice':
        return { ...pattern, items: pattern.items.map((item) => renumber(item, mayBeEmpty)) };
      case 'repeat': {
        const { item, min } = pattern;
        return { ...pattern, item: renumber(item, mayBeEmpty || (min === 0 && item.nullable)) };
      }
      case 'neighbour':
        assertions.set(neighbourKey(pattern), neighbour(pattern.side, pattern.set));
        return pattern;
      case 'lookahead':
        assertions.set(pattern.item, lookahead(pattern.item));
        return pattern;
      case 'set':
        return pattern;
    }
  }
  const pattern = renumber(root, false);
  return { pattern, tags, assertions: [...assertions.values()] };
}

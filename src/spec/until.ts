// Reads a rule's `until` into a closer (see grammar/closer.ts). If the rule's `match` has a
// capturing group, both RegExps are cut in three at their groups, and each part is read as a RegExp
// of its own: `/r(#*)"/` becomes `/r/`, `/#*/` and `/"/`.

import { type AST, RegExpParser } from '@eslint-community/regexpp';
import type { Closer } from '../grammar/closer.js';
import { charactersAtStart, charactersPast, lengthsOf } from '../pattern/characters.js';
import { type CodeSet, intersect, subtract, union, UNIVERSE } from '../pattern/code-set.js';
import { neighbour, type Pattern, sequence } from '../pattern/pattern.js';
import { foldCase, type Folding } from '../pattern/unicode.js';
import { nodesIn } from './backreferences.js';
import { foldingOf } from './dialect.js';
import type { Report } from './fault.js';
import { type PatternOptions, type PatternReading, readRegExp, readString } from './regexp.js';
import { writtenForm } from './values.js';

type Text = string | RegExp;
type Written = Pick<RegExp, 'source' | 'flags'>;

/** Where to report a fault in each of the two fields. */
export type Reports = Readonly<Record<'match' | 'until', Report>>;

/** A RegExp that has been cut at its group. */
interface Cut {
  readonly before: Written;
  readonly inside: Written;
  readonly after: Written;
  /** Whether the flag i is in force at the group, if the RegExp itself says. */
  readonly ignoreCase?: boolean;
}

const code = 'until-group';

/** The codes of the faults after which a RegExp may have no syntax tree to look into. */
const UNPARSED = ['limit-nesting', 'regexp-syntax'];

/** `match` must have been read without a fault. The result is undefined if one is reported. */
export function readCloser(
  match: Text,
  until: Text,
  options: PatternOptions,
  reports: Reports,
): Closer | undefined {
  const source = writtenForm(until);
  const whole = typeof until === 'string' ? readString(until, options) : readRegExp(until, options);
  const faults = 'faults' in whole ? whole.faults : [];
  const isUnparsed = faults.some((fault) => UNPARSED.includes(fault.code));
  const [opening, closing] = isUnparsed ? [[], []] : [groupsOf(match), groupsOf(until)];
  if (opening.length + closing.length === 0) {
    const head = patternOf(whole, reports.until);
    return head && { source, head };
  }
  if (!haveOneGroupEach({ match: opening, until: closing }, reports)) return undefined;

  // What is written inside the closer's group is never matched, so it can't be at fault.
  const [{ start, end }] = closing;
  const outside = faults.filter(({ offset = 0 }) => offset <= start || offset >= end);
  outside.forEach(reports.until);
  const opener = cutAround(withOptional(opening[0]), match as RegExp, 'match', reports);
  const closer = cutAround(closing[0], until as RegExp, 'until', reports);
  if (outside.length > 0 || !opener || !closer) return undefined;

  const read = (field: keyof Reports, ...parts: Written[]): (Pattern | undefined)[] =>
    parts.map((part) => patternOf(readRegExp(part, options), reports[field]));
  const [before, inside, after] = read('match', opener.before, opener.inside, opener.after);
  const [lead, tail] = read('until', closer.before, closer.after);
  if (!before || !inside || !after || !lead || !tail) return undefined;

  const { encoding } = options;
  const unicode = /[uv]/.test(closer.inside.flags);
  const folding =
    (closer.ignoreCase ?? options.ignoreCase) ? foldingOf({ encoding, unicode }) : undefined;
  const next = union(
    folded(charactersAtStart(inside, []), folding),
    inside.nullable ? charactersAtStart(tail, UNIVERSE[encoding]) : [],
  );
  if (canRunInto(lead, next)) {
    reports.until({
      code,
      offset: start,
      problem: `what comes before the group of \`until\` can also take the start of the group's text, so its place can't be found exactly`,
      hint: 'Let the part before the group have one length, or end in characters that the text never begins with, as in /^[ \\t]*(\\w+)/m.',
    });
    return undefined;
  }
  // The assertion holds at the end of the input too, where an empty text may stand.
  const head = sequence([lead, neighbour('ahead', subtract(UNIVERSE[encoding], next), true)]);
  const characters = folded(charactersPast(inside, 0), folding);
  return { source, head, group: { opener: [before, inside, after], tail, characters, folding } };
}

function groupsOf(text: Text): AST.CapturingGroup[] {
  if (typeof text === 'string') return [];
  const parser = new RegExpParser();
  const { source, flags } = text;
  const tree = parser.parsePattern(source, 0, source.length, parser.parseFlags(flags));
  return [...nodesIn(tree)].filter((node) => node.type === 'CapturingGroup');
}

function haveOneGroupEach(groups: Record<keyof Reports, AST.Node[]>, reports: Reports): boolean {
  const hint = 'Write (?:…) for a group that the closer does not repeat.';
  for (const field of ['match', 'until'] as const) {
    if (groups[field].length <= 1) continue;
    const problem = `\`${field}\` has ${groups[field].length} capturing groups, and a closer can repeat only one`;
    reports[field]({ code, problem, hint, offset: groups[field][1].start });
    return false;
  }
  if (groups.match.length === groups.until.length) return true;
  const [has, lacks] =
    groups.match.length > 0 ? (['match', 'until'] as const) : (['until', 'match'] as const);
  reports[has]({
    code,
    offset: groups[has][0].start,
    problem: `\`${has}\` has a capturing group, and \`${lacks}\` has none to go with it`,
    hint: `Give both a group, as in { match: /r(#*)"/, until: /"(#*)/ }. ${hint}`,
  });
  return false;
}

/** A group that is left out has no text, so `(a)?` gives the same text as `(a?)`. */
function withOptional(group: AST.Node): AST.Node {
  return group.parent?.type === 'Quantifier' && group.parent.max === 1 ? group.parent : group;
}

/** Cuts a RegExp around a node that every match passes exactly once, or reports what is in the way. */
function cutAround(
  node: AST.Node,
  { source, flags }: Written,
  field: keyof Reports,
  reports: Reports,
): Cut | undefined {
  const refuse = ({ reason, hint }: { reason: string; hint: string }): undefined => {
    const problem = `the group of \`${field}\` ${reason}`;
    reports[field]({ code, problem, hint, offset: node.start });
  };
  // Each part repeats the groups that enclose the node, since those may set flags.
  let opened = '';
  let closed = '';
  let ignoreCase: boolean | undefined;
  let root = node;
  for (; root.parent; root = root.parent) {
    const { parent } = root;
    if (parent.type === 'Quantifier') return refuse(REPEATED);
    if (parent.type === 'Assertion') return refuse(IN_LOOKAROUND);
    if ('alternatives' in parent && parent.alternatives.length > 1) return refuse(IN_ALTERNATIVE);
    if (parent.type !== 'Group') continue;
    opened = source.slice(parent.start, root.start) + opened;
    closed += ')';
    if (parent.modifiers?.add.ignoreCase) ignoreCase ??= true;
    if (parent.modifiers?.remove?.ignoreCase) ignoreCase ??= false;
  }
  if ([...nodesIn(root)].some(({ type }) => type === 'Backreference')) return refuse(REFERRED_TO);
  return {
    before: { source: source.slice(0, node.start) + closed, flags },
    inside: { source: opened + node.raw + closed, flags },
    after: { source: opened + source.slice(node.end), flags },
    ignoreCase: ignoreCase ?? (flags.includes('i') || undefined),
  };
}

const REPEATED = {
  reason: 'is under a quantifier, so it has no one place',
  hint: 'Move the quantifier into the group, as in (#*) for (#)*.',
};
const IN_LOOKAROUND = {
  reason: 'is inside a lookaround, so it is no part of the token',
  hint: 'Move the group out of the lookaround.',
};
const IN_ALTERNATIVE = {
  reason: 'is in only one of several alternatives',
  hint: 'Give each alternative a rule of its own, or move the choice into a group (?:…) beside it.',
};
const REFERRED_TO = {
  reason: 'has a backreference, and its text can stand only once',
  hint: 'Remove the backreference, or write out each case as a rule of its own.',
};

/**
 * Whether one match of `lead` could read past the end of another, and take a character of `next`.
 * If not, the closer that begins first is also the one whose group comes first.
 */
function canRunInto(lead: Pattern, next: CodeSet): boolean {
  return intersect(charactersPast(lead, lengthsOf(lead).fewest), next).length > 0;
}

function folded(set: CodeSet, folding: Folding | undefined): CodeSet {
  return folding ? foldCase(set, folding) : set;
}

function patternOf(reading: PatternReading, report: Report): Pattern | undefined {
  if ('pattern' in reading) return reading.pattern;
  reading.faults.forEach(report);
  return undefined;
}

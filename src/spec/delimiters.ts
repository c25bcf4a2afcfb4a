// Reads the two RegExps that a delimiter connects (see grammar/delimiters.ts): the opener, whose group
// gives the text, and the pattern whose group stands for that text. The latter is cut in three at its
// group, and the outer parts are read as RegExps of their own: `/\](=*)\]/` becomes `/\]/` and `/\]/`.

import type { AST } from '@eslint-community/regexpp';
import type { Opener, Recall } from '../grammar/delimiters.js';
import { charactersAtStart, charactersPast } from '../pattern/characters.js';
import { type CodeSet, intersect, subtract, union, UNIVERSE } from '../pattern/code-set.js';
import { continuationsOf } from '../pattern/continuations.js';
import { neighbour, type Pattern, sequence } from '../pattern/pattern.js';
import { foldCase, type Folding } from '../pattern/unicode.js';
import { classLabel } from '../text/class-label.js';
import { abridge } from '../text/printable.js';
import { ancestryOf, nodesIn } from './backreferences.js';
import { foldingOf } from './dialect.js';
import type { Report } from './fault.js';
import { capturingGroupsOf } from './groups.js';
import { type PatternOptions, patternOf, readRegExp, type Written } from './regexp.js';
import { writtenForm } from './values.js';

/** One of the two fields `match` and `until`, and where to report a fault in it. */
export interface Field {
  readonly name: 'match' | 'until';
  readonly text: string | RegExp;
  readonly report: Report;
  /** The code of a fault in its groups. */
  readonly code: 'until-group' | 'delimiter-group';
}

export interface OpenerReading extends Opener {
  /** The pattern of the group alone. */
  readonly delimiter: Pattern;
  /** The whole opener as it was written. */
  readonly source: string;
}

/** A RegExp that has been cut at its group. */
interface Parts {
  readonly before: Written;
  readonly inside: Written;
  readonly after: Written;
  /** Whether the flag i is in force at the group, if the RegExp itself says. */
  readonly ignoreCase?: boolean;
}

/** The field must have been read without a fault. The result is undefined if one is reported. */
export function readOpener(field: Field, options: PatternOptions): OpenerReading | undefined {
  const { text, report, code } = field;
  const groups = capturingGroupsOf(text, options.limits);
  const candidates = groups.length > 1 ? groups.filter(({ name }) => name) : groups;
  if (typeof text === 'string' || groups.length === 0) {
    const problem = '`match` has no capturing group to give the delimiter';
    return void report({ code, problem, hint: 'Put the delimiter in a group, as in /<<(\\w+)/.' });
  }
  if (candidates.length !== 1) {
    return void report({
      code,
      offset: (candidates[1] ?? groups[1]).start,
      problem: `\`match\` has ${groups.length} capturing groups, and ${candidates.length > 0 ? 'more than one' : 'none'} of them is named as the delimiter`,
      hint: `Name the delimiter's group and no other, as in /<<(['"]?)(?<tag>\\w+)\\1/.`,
    });
  }
  const group = withOptional(candidates[0]);
  const parts = cutAround(group, text, field);
  const delimiter = parts && patternOf(readRegExp(parts.inside, options), report);
  const pattern = delimiter && patternOf(readRegExp(text, options, [group]), report);
  const source = writtenForm(text);
  return pattern && { pattern, delimiter, source, characters: charactersPast(delimiter, 0) };
}

/**
 * Reads a RegExp whose one group stands for the delimiter of one of `openers`. It has to find those
 * of `expected` exactly. Any other delimiter can reach it only by steering, and is not found if the
 * part before the group could take its start. The result is undefined if a fault is reported.
 */
export function readRepetition(
  field: Field,
  openers: readonly OpenerReading[],
  options: PatternOptions,
  expected = openers,
): Recall | undefined {
  const { name, text, report, code } = field;
  const groups = capturingGroupsOf(text, options.limits);
  const whole = typeof text === 'string' ? undefined : readRegExp(text, options);
  const faults = whole && 'faults' in whole ? whole.faults : [];
  if (groups.length === 0 && faults.length > 0) return void faults.forEach(report);
  if (typeof text === 'string' || groups.length !== 1) {
    return void report({
      code,
      offset: groups.at(1)?.start,
      problem: `\`${name}\` has ${groups.length || 'no'} capturing groups, and needs one to stand for the delimiter`,
      hint: 'Write one group where the delimiter stands, as in /^(\\w+)$/m, and (?:…) for any other.',
    });
  }

  // What is written inside the group is never matched, so it can't be at fault.
  const [{ start, end }] = groups;
  const outside = faults.filter(({ offset = 0 }) => offset <= start || offset >= end);
  outside.forEach(report);
  const parts = cutAround(groups[0], text, field);
  if (outside.length > 0 || !parts) return undefined;
  const readings = [parts.before, parts.after].map((part) => readRegExp(part, options));
  const [lead, tail] = readings.map((reading) => patternOf(reading, report));
  if (!lead || !tail) return undefined;

  const { encoding } = options;
  const unicode = /[uv]/.test(text.flags);
  const folding =
    (parts.ignoreCase ?? options.ignoreCase) ? foldingOf({ encoding, unicode }) : undefined;
  const firstCharactersOf = ({ delimiter }: OpenerReading): CodeSet =>
    union(
      folded(charactersAtStart(delimiter, []), folding),
      delimiter.nullable ? charactersAtStart(tail, UNIVERSE[encoding]) : [],
    );
  // Without these, only one match of `lead` from each start can have the delimiter after it.
  const continuations = continuationsOf(lead);
  for (const opener of expected) {
    const shared = intersect(continuations, firstCharactersOf(opener));
    if (shared.length === 0) continue;
    const label = classLabel(shared, encoding).replace(/^any$/, '[^]');
    const ifEmpty = opener.delimiter.nullable ? ', and from being empty' : '';
    return void report({
      code,
      offset: start,
      problem: `what comes before the group of \`${name}\` can also take the start of the delimiter of ${abridge(opener.source)}, if that matches /${label}/, so its place can't be found exactly`,
      hint: `Keep the opener's group from beginning so${ifEmpty}, as ((?![ \\t]).+) does for (.*) and blanks. Or give the part before the group one length.`,
    });
  }
  const next = subtract(union(...openers.map(firstCharactersOf)), continuations);
  const characters = folded(union(...openers.map((opener) => opener.characters)), folding);
  return {
    // The assertion holds at the end of the input too, where an empty text may stand.
    head: sequence([lead, neighbour('ahead', subtract(UNIVERSE[encoding], next), true)]),
    group: { tail, characters, folding },
    firstMatch: readings.some((reading) => 'pattern' in reading && reading.firstMatch),
  };
}

/** A group that is left out has no text, so `(a)?` gives the same text as `(a?)`. */
function withOptional(group: AST.Node): AST.Node {
  return group.parent?.type === 'Quantifier' && group.parent.max === 1 ? group.parent : group;
}

/** Cuts a RegExp around a node that every match passes exactly once, or reports what is in the way. */
function cutAround(node: AST.Node, { source, flags }: Written, field: Field): Parts | undefined {
  const refuse = ({ reason, hint }: { reason: string; hint: string }): undefined => {
    const problem = `the group of \`${field.name}\` ${reason}`;
    field.report({ code: field.code, problem, hint, offset: node.start });
  };
  // Each part repeats the groups that enclose the node, since those may set flags.
  let opened = '';
  let closed = '';
  let ignoreCase: boolean | undefined;
  for (const inner of ancestryOf(node).slice(0, -1)) {
    const parent = inner.parent!;
    if (parent.type === 'Quantifier')
      return refuse(parent.max === 1 && inner !== node ? IN_OPTIONAL_PART : REPEATED);
    if (parent.type === 'Assertion') return refuse(IN_LOOKAROUND);
    if ('alternatives' in parent && parent.alternatives.length > 1) return refuse(IN_ALTERNATIVE);
    if (parent.type !== 'Group') continue;
    opened = source.slice(parent.start, inner.start) + opened;
    closed += ')';
    if (parent.modifiers?.add.ignoreCase) ignoreCase ??= true;
    if (parent.modifiers?.remove?.ignoreCase) ignoreCase ??= false;
  }
  const involvesReference = (it: AST.Node): boolean =>
    it.type === 'Backreference' || (it.type === 'CapturingGroup' && it.references.length > 0);
  if ([...nodesIn(node)].some(involvesReference)) return refuse(REFERRED_TO);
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
const IN_OPTIONAL_PART = {
  reason: 'is inside a part that may be left out',
  hint: 'Write one rule with that part and one with an empty group in its place, as /<-(\\w+)/ and /<()/ for /<(?:-(\\w+))?/.',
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

function folded(set: CodeSet, folding: Folding | undefined): CodeSet {
  return folding ? foldCase(set, folding) : set;
}

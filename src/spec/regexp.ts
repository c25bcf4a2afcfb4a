// Turns a rule's string or RegExp into a pattern, or into faults. The library regexpp parses a
// RegExp, and translate.ts gives its syntax a meaning.

import { RegExpParser, RegExpSyntaxError, type AST } from '@eslint-community/regexpp';
import { howToRaise, type Limits } from '../grammar/limits.js';
import type { Encoding } from '../pattern/code-set.js';
import type { Pattern } from '../pattern/pattern.js';
import { nodesIn } from './backreferences.js';
import { isSurrogate, type Scope, textPattern } from './dialect.js';
import type { Fault, Report } from './fault.js';
import type { Excerpt, Refusal } from './refusals.js';
import { translate } from './translate.js';
import { abridge } from '../text/printable.js';
import { describe } from './values.js';

export interface PatternOptions {
  readonly encoding: Encoding;
  readonly ignoreCase: boolean;
  readonly limits: Limits;
}

export type PatternReading =
  | { readonly pattern: Pattern; readonly firstMatch?: boolean }
  | { readonly faults: readonly Fault[] };

export type Written = Pick<RegExp, 'source' | 'flags'>;

/**
 * The deepest nesting that is allowed, whatever the limit `nesting` says. regexpp recurses, and any
 * engine's stack holds this much.
 */
const DEEPEST = 500;

/**
 * Makes a function that reads a string or a RegExp, and gives equal ones the very same pattern. By
 * that, the rules that several modes have in common are found.
 */
export function patternReader(): (
  text: string | RegExp,
  options: PatternOptions,
) => PatternReading {
  const readings = new Map<string, PatternReading>();
  return (text, options) => {
    const isString = typeof text === 'string';
    const key = JSON.stringify([options.ignoreCase, isString ? text : [text.source, text.flags]]);
    if (!readings.has(key)) {
      readings.set(key, isString ? readString(text, options) : readRegExp(text, options));
    }
    return readings.get(key)!;
  };
}

export function readString(text: string, { encoding, ignoreCase }: PatternOptions): PatternReading {
  const codes = Array.from(text, (character) => character.codePointAt(0)!);
  if (!codes.some(isSurrogate)) {
    return { pattern: textPattern(codes, { encoding, ignoreCase, unicode: false }) };
  }
  const problem = `${describe(text)} holds half of a surrogate pair, and only whole characters match`;
  return { faults: [{ code: 'surrogate', problem, hint: 'Write the whole character.' }] };
}

/**
 * `regExp` may be any source and flags, even such as the host's RegExp would reject. The groups of
 * `tagged` get a tag at each end (see pattern/tags.ts).
 */
export function readRegExp(
  regExp: Written,
  options: PatternOptions,
  tagged?: readonly Excerpt[],
): PatternReading {
  const tooDeep = checkNesting(regExp, options.limits);
  if (tooDeep) return { faults: [tooDeep] };
  const parsed = parse(regExp);
  if ('problem' in parsed) return { faults: [parsed] };

  const { flags, tree } = parsed;
  // A part that is translated once for each text of a group is still refused only once.
  const refusalAt = new Map<number, [Excerpt, Refusal]>();
  const scope: Scope = {
    encoding: options.encoding,
    ignoreCase: flags.ignoreCase || options.ignoreCase,
    multiline: flags.multiline,
    dotAll: flags.dotAll,
    unicode: flags.unicode || flags.unicodeSets,
    unicodeSets: flags.unicodeSets,
    refuse: (excerpt, refusal) => refusalAt.set(excerpt.start, [excerpt, refusal]),
  };
  const translation = translate(tree, scope, tagged);
  if (refusalAt.size === 0) return translation;
  const refusals = [...refusalAt.values()].sort(([a], [b]) => a.start - b.start);
  return {
    faults: refusals.map(([{ raw, start }, { code, reason, hint }]) => {
      return {
        code,
        problem: `${abridge(raw)} ${placeIn(regExp, start)} ${reason}`,
        hint,
        offset: start,
      };
    }),
  };
}

/** The pattern of a reading, or undefined once its faults have been reported. */
export function patternOf(reading: PatternReading, report: Report): Pattern | undefined {
  if ('pattern' in reading) return reading.pattern;
  reading.faults.forEach(report);
  return undefined;
}

/** The nodes of a RegExp in the order of its source. A string has none, nor has a faulty RegExp. */
export function nodesOf(text: string | Written, limits: Limits): AST.Node[] {
  if (typeof text === 'string' || checkNesting(text, limits)) return [];
  const parsed = parse(text);
  return 'tree' in parsed ? [...nodesIn(parsed.tree)] : [];
}

function parse(regExp: Written): { flags: AST.Flags; tree: AST.Pattern } | Fault {
  const parser = new RegExpParser();
  let flags: AST.Flags | undefined;
  try {
    flags = parser.parseFlags(regExp.flags);
    return { flags, tree: parser.parsePattern(regExp.source, 0, regExp.source.length, flags) };
  } catch (error) {
    if (!(error instanceof RegExpSyntaxError)) throw error;
    const cause = error.message.slice(error.message.lastIndexOf(': ') + 2);
    const place = flags ? placeIn(regExp, error.index) : `in the flags ${describe(regExp.flags)}`;
    return { code: 'regexp-syntax', problem: `there is a syntax error ${place}: ${cause}` };
  }
}

/** Refuses groups, and under `v` classes too, that nest too deep, before anything recurses. */
function checkNesting(regExp: Written, { nesting }: Limits): Fault | undefined {
  const allowed = Math.min(nesting, DEEPEST);
  const classesNest = regExp.flags.includes('v');
  let groups = 0;
  let classes = 0;
  for (const { 0: token, index } of regExp.source.matchAll(/\\.|[()[\]]/gs)) {
    if (token === '[') classes = classesNest ? classes + 1 : 1;
    else if (token === ']') classes = Math.max(0, classes - 1);
    else if (token === '(' && classes === 0) groups++;
    else if (token === ')' && classes === 0) groups--;
    if (groups + Math.max(0, classes - 1) <= allowed) continue;
    return {
      code: 'limit-nesting',
      offset: index,
      problem: `brackets nest more than ${allowed} deep ${placeIn(regExp, index)}`,
      hint:
        allowed < DEEPEST
          ? howToRaise('nesting')
          : `Simplify the rule: whatever --limit nesting says, a RegExp may nest ${DEEPEST} deep at most.`,
    };
  }
}

export function placeIn({ source, flags }: Written, offset: number): string {
  return `at offset ${offset} of /${abridge(source)}/${flags}`;
}

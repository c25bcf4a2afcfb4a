// Reads the argument of `defineLexer` into a Grammar. JavaScript may pass anything, so every part
// is checked: outline.ts reads the modes and token types, rule.ts the fields of each rule, and
// matchers.ts its patterns. `{ op: ['+', '-'] }` becomes two rules of the type `op`.

import { type Action, countsAsPrevious, ERROR_KIND } from '../grammar/action.js';
import { modesOfLevel, pushedBy } from '../grammar/delimiters.js';
import type { Diagnostic, Location } from '../grammar/diagnostic.js';
import {
  MAIN_MODE,
  START_OF_INPUT,
  type EndRule,
  type Grammar,
  type Origin,
  type Reading,
  type Rule,
} from '../grammar/grammar.js';
import type { Limits } from '../grammar/limits.js';
import type { SpecSource } from '../grammar/spec.js';
import { endOfInput } from './define.js';
import { within, type Fault, type Locate, type Report } from './fault.js';
import { type Matcher, MatcherReader } from './matchers.js';
import { pathOfMode, readOutline, type Entry, type Outline } from './outline.js';
import { readSpellings, type Spelling } from './rule.js';
import { nameOfSymbol } from './symbols.js';
import { describe, writtenForm } from './values.js';

/** One spelling of an entry, and where to report a fault in that entry's rule. */
interface Written {
  readonly entry: Entry;
  readonly spelling: Spelling;
  readonly kind: number;
  readonly report: Report;
}

export function readDefinition(
  source: Extract<SpecSource, { format: 'definition' }>,
  limits: Limits,
  locate: Locate = source.locate ?? (() => undefined),
): Reading {
  // The rules are read in several passes, and each has a list so that its faults stay together.
  const ofSpec: Diagnostic[] = [];
  const lists = [ofSpec];
  const reportInSpec: Report = (fault) => ofSpec.push(diagnose(fault, 'the spec', locate));
  const outline = readOutline(source.definition, reportInSpec);
  const { encoding, modes, entries, types, indentation } = outline;
  const names = { modes, kinds: new Map(types.map((type, kind) => [type, kind])) };
  const ownNames = new Set(
    entries.flatMap((entry) => (entry.fromLiterals ? [] : [entry.type, ...entry.otherTypes])),
  );
  // The words of one call of `literals` share their options, and so any fault in those.
  const saidOfWords = new Set<string>();

  const written = entries.flatMap((entry): Written[] => {
    const { type, mode } = entry;
    const place = `rule ${describe(type)}${mode === MAIN_MODE ? '' : ` of mode ${describe(modes[mode])}`}`;
    const ofRule: Diagnostic[] = [];
    lists.push(ofRule);
    const report = within(
      (fault) => {
        if (entry.fromLiterals && saidOfWords.has(`${mode} ${fault.problem}`)) return;
        if (entry.fromLiterals) saidOfWords.add(`${mode} ${fault.problem}`);
        ofRule.push({ ...diagnose(fault, place, locate), rule: type });
      },
      ...entry.path,
    );
    if (entry.fromLiterals && (type === 'error' || ownNames.has(type))) report(clash(entry));
    const kind = names.kinds.get(type)!;
    const spellings = readSpellings(entry.rule, names, report);
    return spellings.map((spelling) => ({ entry, spelling, kind, report }));
  });
  const changes = written.map(({ entry, spelling }) => ({
    modes: [entry.mode],
    action: spelling.effect,
  }));
  const reader = new MatcherReader(outline, limits, ({ effect }) =>
    modesOfLevel([pushedBy(effect)], changes),
  );
  const rules = gatherRules(written, reader, locate);
  checkNamedTypes(written, outline, reportInSpec);

  const modeLocations = modes.map((name) => locate(pathOfMode(name)));
  const grammar: Grammar = {
    ...{ encoding, types, modes, modeLocations, ...rules },
    ...(indentation && { indentation }),
  };
  return { grammar, diagnostics: lists.flat() };
}

function gatherRules(
  written: readonly Written[],
  reader: MatcherReader,
  locate: Locate,
): Pick<Grammar, 'rules' | 'endRules' | 'fallbacks' | keyof MatcherReader['lists']> {
  const matchers = new Map<Spelling, Matcher | undefined>();
  const recallsLast = written.toSorted((a, b) => +a.spelling.recall - +b.spelling.recall);
  for (const { entry, spelling, kind, report } of recallsLast) {
    const { match } = spelling;
    if (typeof match !== 'symbol')
      matchers.set(spelling, reader.read(match, spelling, { kind, mode: entry.mode }, report));
  }

  const awaited = new Set(written.map(({ spelling }) => spelling.effect.pushAfter?.kind));
  const rules: Rule[] = [];
  const [endRules, fallbacks]: EndRule[][] = [[], []];
  for (const { entry, spelling, kind, report } of written) {
    const { match, previous, effect, path, fieldsPath } = spelling;
    // A rule whose `match` is no list is located at its name, not at the word `match`.
    const location = locate([...entry.path, ...(path.at(-1) === 'match' ? fieldsPath : path)]);
    const origin = { ...originOf(entry, match), ...at(location) };
    const action: Action = { kind, ...effect, ...(awaited.has(kind) && { releases: kind }) };
    const rule = { modes: [entry.mode], ...(previous && { previous }), action, origin };
    if (typeof match === 'symbol')
      addBare(rule, match === endOfInput ? endRules : fallbacks, report);
    const matcher = matchers.get(spelling);
    if (!matcher) continue;
    const { fields, ...matching } = matcher;
    rules.push({ ...rule, ...matching, action: { ...action, ...fields } });
  }
  return { rules, endRules, fallbacks, ...reader.lists };
}

/** Adds a rule for `endOfInput` or `fallback` to the others of its sort. */
function addBare(rule: EndRule, others: EndRule[], report: Report): void {
  const earlier = others.find(({ modes, previous }) => modes[0] === rule.modes[0] && !previous);
  if (!earlier || rule.previous) return void others.push(rule);
  const { source } = rule.origin;
  report({
    code: source === nameOfSymbol(endOfInput) ? 'duplicate-end' : 'duplicate-fallback',
    problem: `\`${source}\` can never match, since rule ${describe(earlier.origin.name)} takes it first`,
    hint: `Keep one \`${source}\` rule in each mode, or give the earlier one \`after\` or \`notAfter\`.`,
  });
}

/**
 * Reports an `after` or `notAfter` whose type is never the previous token, and a `pushAfter` whose
 * type no rule matches.
 */
function checkNamedTypes(written: readonly Written[], outline: Outline, inSpec: Report): void {
  const { types, indentation } = outline;
  const matched = new Set(written.map(({ kind }) => kind));
  const counting = new Set<number | undefined>([START_OF_INPUT, ERROR_KIND]);
  for (const { kind, spelling } of written) {
    const { effect, split = [], unclosed } = spelling;
    if (countsAsPrevious({ kind, ...effect })) counting.add(kind);
    if (!effect.trivia) counting.add(unclosed);
    for (const ofGroup of split) counting.add(ofGroup);
  }

  const checkPrevious = (kind: number, what: string, report: Report): void => {
    if (counting.has(kind)) return;
    const isLevel = kind === indentation?.indent || kind === indentation?.dedent;
    const cause = isLevel
      ? 'comes from `indentation`'
      : 'is always skipped, is trivia, or gives no token';
    report({
      severity: 'warning',
      code: 'never-previous',
      problem: `${what} names ${describe(types[kind])}, which ${cause}, so it is never the previous token`,
      hint: isLevel
        ? `At the start of a line, the previous token is ${describe(types[indentation.after])}.`
        : 'Name a type that is kept. To ask about the character before, use a lookbehind such as (?<=\\s).',
    });
  };

  written.forEach(({ spelling: { previous, effect, fieldsPath }, report }, index) => {
    // The spellings in one `match` share their other fields, which are checked once.
    if (effect === written[index - 1]?.spelling.effect) return;
    const field = previous?.negated ? 'notAfter' : 'after';
    for (const kind of previous?.kinds ?? []) {
      checkPrevious(kind, `\`${field}\``, within(report, ...fieldsPath, field));
    }
    if (!effect.pushAfter || matched.has(effect.pushAfter.kind)) return;
    report({
      code: 'unknown-type',
      path: [...fieldsPath, 'pushAfter'],
      problem: `\`pushAfter\` waits for a match of type ${describe(types[effect.pushAfter.kind])}, and no rule has that type`,
      hint: 'Name the type of a whole rule, such as the one for line breaks.',
    });
  });
  if (indentation) {
    const report = within(inSpec, 'indentation', 'after');
    checkPrevious(indentation.after, '`after` of `indentation`', report);
  }
}

function diagnose(
  { problem, path = [], offset, ...rest }: Fault,
  place: string,
  locate: Locate,
): Diagnostic {
  return {
    severity: 'error',
    ...rest,
    message: `In ${place}, ${problem}.`,
    ...at(locate(path, offset)),
  };
}

function at(location: Location | undefined): { location?: Location } {
  return location ? { location } : {};
}

function originOf({ type: name }: Entry, match: Spelling['match']): Origin {
  if (typeof match === 'symbol') return { name, source: nameOfSymbol(match), syntax: 'string' };
  return {
    name,
    source: writtenForm(match),
    syntax: typeof match === 'string' ? 'string' : 'regexp',
  };
}

function clash({ type }: Entry): Fault {
  const word = describe(type);
  return {
    code: 'literal-clash',
    problem: `the word ${word} in \`literals\` is also the name of another token type`,
    hint: `Take it out of \`literals\` and give it a name of its own, as in keyword: ${word}.`,
  };
}

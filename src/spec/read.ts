// Reads the argument of `defineLexer` into a Grammar. JavaScript may pass anything, so every part
// is checked: outline.ts reads the modes and token types, rule.ts the fields of each rule, and
// regexp.ts its patterns. `{ op: ['+', '-'] }` becomes two rules of the type `op`.

import { ERROR_KIND } from '../grammar/action.js';
import type { Closer } from '../grammar/closer.js';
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
import { endOfInput } from './define.js';
import { within, type Fault, type Locate, type Report } from './fault.js';
import { pathOfMode, readOutline, type Entry, type Outline } from './outline.js';
import { patternReader } from './regexp.js';
import { nameOfMarker, readSpellings, type Spelling } from './rule.js';
import type { SpecSource } from '../grammar/spec.js';
import { readCloser } from './until.js';
import { describe, writtenForm } from './values.js';

/** What `matching: 'first'` makes of each rule. */
const FIRST_WINS = { firstMatch: true, preempts: true };

export function readDefinition(
  source: Extract<SpecSource, { format: 'definition' }>,
  limits: Limits,
  locate: Locate = source.locate ?? (() => undefined),
): Reading {
  const diagnostics: Diagnostic[] = [];
  const reportInSpec: Report = (fault) => diagnostics.push(diagnose(fault, 'the spec', locate));
  const outline = readOutline(source.definition, reportInSpec);
  const { encoding, modes, entries, types, indentation } = outline;
  const ownNames = new Set(entries.filter((entry) => !entry.fromLiterals).map(({ type }) => type));
  const reader = new RuleReader(outline, limits, locate);
  // The words of one call of `literals` share their options, and so any fault in those.
  const saidOfWords = new Set<string>();

  for (const entry of entries) {
    const { type, mode } = entry;
    const place = `rule ${describe(type)}${mode === MAIN_MODE ? '' : ` of mode ${describe(modes[mode])}`}`;
    const report = within(
      (fault) => {
        if (entry.fromLiterals && saidOfWords.has(`${mode} ${fault.problem}`)) return;
        if (entry.fromLiterals) saidOfWords.add(`${mode} ${fault.problem}`);
        diagnostics.push({ ...diagnose(fault, place, locate), rule: type });
      },
      ...entry.path,
    );
    if (entry.fromLiterals && (type === 'error' || ownNames.has(type))) report(clash(entry));
    reader.read(entry, report);
  }
  if (indentation) {
    const report = within(reportInSpec, 'indentation', 'after');
    reader.mentions.push({ kind: indentation.after, what: '`after` of `indentation`', report });
  }
  reader.warnOfMentions();

  const { rules, endRules, fallbacks, closers } = reader;
  const modeLocations = modes.map((name) => locate(pathOfMode(name)));
  const grammar: Grammar = {
    ...{ encoding, types, modes, modeLocations, rules, endRules, fallbacks, closers },
    ...(indentation && { indentation }),
  };
  return { grammar, diagnostics };
}

/** A place that names a token type as the previous token. */
interface Mention {
  readonly kind: number;
  readonly what: string;
  readonly report: Report;
}

/** Gathers the rules of all the entries. */
class RuleReader {
  readonly rules: Rule[] = [];
  readonly endRules: EndRule[] = [];
  readonly fallbacks: EndRule[] = [];
  readonly closers: Closer[] = [];
  readonly mentions: Mention[] = [];
  private readonly readPattern = patternReader();
  /** The index of each closer, by all that it was read from. Equal rules get one, and stay equal. */
  private readonly closerIndices = new Map<string, number>();
  private readonly kinds: ReadonlyMap<string, number>;
  /** The kinds of the types that can be a previous token. */
  private readonly counting = new Set([START_OF_INPUT, ERROR_KIND]);

  constructor(
    private readonly outline: Outline,
    private readonly limits: Limits,
    private readonly locate: Locate,
  ) {
    this.kinds = new Map(outline.types.map((type, kind) => [type, kind]));
  }

  read(entry: Entry, report: Report): void {
    const names = { modes: this.outline.modes, kinds: this.kinds };
    let lastPrevious: Spelling['previous'];
    for (const spelling of readSpellings(entry.rule, names, report)) {
      const { match, previous, effect, path, fieldsPath } = spelling;
      const action = { kind: this.kinds.get(entry.type)!, ...effect };
      if (action.output === 'token') this.counting.add(action.kind);
      if (previous && previous !== lastPrevious) {
        const field = previous.negated ? 'notAfter' : 'after';
        const place = { what: `\`${field}\``, report: within(report, ...fieldsPath, field) };
        for (const kind of previous.kinds) this.mentions.push({ kind, ...place });
      }
      lastPrevious = previous;

      // A rule whose `match` is no list is located at its name, not at the word `match`.
      const location = this.locate([
        ...entry.path,
        ...(path.at(-1) === 'match' ? fieldsPath : path),
      ]);
      const origin = { ...originOf(entry, match), ...at(location) };
      const rule = { modes: [entry.mode], ...(previous && { previous }), action, origin };
      if (typeof match !== 'symbol') this.addMatching(rule, match, spelling, report);
      else addBare(rule, match === endOfInput ? this.endRules : this.fallbacks, report);
    }
  }

  /** Warns of each mention of a type that is never a previous token. */
  warnOfMentions(): void {
    const { types, indentation } = this.outline;
    for (const { kind, what, report } of this.mentions) {
      if (this.counting.has(kind)) continue;
      const isLevel = kind === indentation?.indent || kind === indentation?.dedent;
      const cause = isLevel ? 'comes from `indentation`' : 'is always skipped, or gives no token';
      report({
        severity: 'warning',
        code: 'never-previous',
        problem: `${what} names ${describe(types[kind])}, which ${cause}, so it is never the previous token`,
        hint: isLevel
          ? `At the start of a line, the previous token is ${describe(types[indentation.after])}.`
          : 'Name a type that is kept. To ask about the character before, use a lookbehind such as (?<=\\s).',
      });
    }
  }

  private addMatching(
    rule: EndRule,
    match: string | RegExp,
    spelling: Spelling,
    report: Report,
  ): void {
    const { until, ignoreCase, path, fieldsPath } = spelling;
    const options = { encoding: this.outline.encoding, ignoreCase, limits: this.limits };
    const reports = {
      match: within(report, ...path),
      until: within(report, ...fieldsPath, 'until'),
    };
    const reading = this.readPattern(match, options);
    if ('faults' in reading) return reading.faults.forEach(reports.match);
    const closer = until === undefined ? undefined : readCloser(match, until, options, reports);
    const key = JSON.stringify([closer?.source, ignoreCase, closer?.group && rule.origin.source]);
    if (closer && !this.closerIndices.has(key))
      this.closerIndices.set(key, this.closers.push(closer) - 1);
    const action = closer ? { ...rule.action, until: this.closerIndices.get(key) } : rule.action;
    this.rules.push({ ...rule, action, ...reading, ...(this.outline.matching && FIRST_WINS) });
  }
}

/** Adds a rule for `endOfInput` or `fallback` to the others of its sort. */
function addBare(rule: EndRule, others: EndRule[], report: Report): void {
  const earlier = others.find(({ modes, previous }) => modes[0] === rule.modes[0] && !previous);
  if (!earlier || rule.previous) return void others.push(rule);
  const { source } = rule.origin;
  report({
    code: source === nameOfMarker(endOfInput) ? 'duplicate-end' : 'duplicate-fallback',
    problem: `\`${source}\` can never match, since rule ${describe(earlier.origin.name)} takes it first`,
    hint: `Keep one \`${source}\` rule in each mode, or give the earlier one \`after\` or \`notAfter\`.`,
  });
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
  if (typeof match === 'symbol') return { name, source: nameOfMarker(match), syntax: 'string' };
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

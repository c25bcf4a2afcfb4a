// Reads the argument of `defineLexer` into a Grammar. JavaScript may pass anything, so every part
// is checked: outline.ts reads the modes and token types, rule.ts the fields of each rule, and
// regexp.ts its patterns. `{ op: ['+', '-'] }` becomes two rules of the type `op`.

import type { Diagnostic, Location } from '../grammar/diagnostic.js';
import {
  MAIN_MODE,
  type EndRule,
  type Origin,
  type Reading,
  type Rule,
} from '../grammar/grammar.js';
import type { Limits } from '../grammar/limits.js';
import { endOfInput } from './define.js';
import { within, type Fault, type Locate } from './fault.js';
import { pathOfMode, readOutline, type Entry } from './outline.js';
import { patternReader } from './regexp.js';
import { readSpellings, type Spelling } from './rule.js';
import type { SpecSource } from '../grammar/spec.js';
import { describe } from './values.js';

/** What `matching: 'first'` makes of each rule. */
const FIRST_WINS = { firstMatch: true, preempts: true };

export function readDefinition(
  source: Extract<SpecSource, { format: 'definition' }>,
  limits: Limits,
  locate: Locate = () => undefined,
): Reading {
  const diagnostics: Diagnostic[] = [];
  const { encoding, matching, modes, entries } = readOutline(source.definition, (fault) =>
    diagnostics.push(diagnose(fault, 'the spec', locate)),
  );
  const types = [...new Set(['error', ...entries.map(({ type }) => type)])];
  const kinds = new Map(types.map((type, kind) => [type, kind]));
  const ownNames = new Set(entries.filter((entry) => !entry.fromLiterals).map(({ type }) => type));
  const rules: Rule[] = [];
  const endRules: EndRule[] = [];
  const readPattern = patternReader();

  for (const entry of entries) {
    const { type, mode } = entry;
    const place = `rule ${describe(type)}${mode === MAIN_MODE ? '' : ` of mode ${describe(modes[mode])}`}`;
    const report = within(
      (fault) => diagnostics.push({ ...diagnose(fault, place, locate), rule: type }),
      ...entry.path,
    );
    if (entry.fromLiterals && (type === 'error' || ownNames.has(type))) report(clash(entry));

    for (const { match, ignoreCase, effect, path } of readSpellings(entry.rule, modes, report)) {
      const action = { kind: kinds.get(type)!, ...effect };
      // A rule whose `match` is no list is located at its name, not at the word `match`.
      const location = locate([
        ...entry.path,
        ...(path.at(-1) === 'match' ? path.slice(0, -1) : path),
      ]);
      const rule = {
        modes: [mode],
        action,
        origin: { ...originOf(entry, match), ...at(location) },
      };
      if (match === endOfInput) {
        const earlier = endRules.find((other) => other.modes.includes(mode));
        if (earlier) report(secondEnd(earlier));
        else endRules.push(rule);
        continue;
      }
      const options = { encoding, ignoreCase, limits };
      const reading = readPattern(match, options);
      if ('faults' in reading) reading.faults.forEach(within(report, ...path));
      else rules.push({ ...rule, ...reading, ...(matching && FIRST_WINS) });
    }
  }
  const modeLocations = modes.map((name) => locate(pathOfMode(name)));
  return { grammar: { encoding, types, modes, modeLocations, rules, endRules }, diagnostics };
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
  if (match === endOfInput) return { name, source: 'endOfInput', syntax: 'string' };
  if (typeof match === 'string') return { name, source: JSON.stringify(match), syntax: 'string' };
  return { name, source: `/${match.source}/${match.flags}`, syntax: 'regexp' };
}

function clash({ type }: Entry): Fault {
  const word = describe(type);
  return {
    code: 'literal-clash',
    problem: `the word ${word} in \`literals\` is also the name of another token type`,
    hint: `Take it out of \`literals\` and give it a name of its own, as in keyword: ${word}.`,
  };
}

function secondEnd({ origin }: EndRule): Fault {
  return {
    code: 'duplicate-end',
    problem: `\`endOfInput\` can never match, since rule ${describe(origin.name)} takes it first`,
    hint: 'Keep one `endOfInput` rule in each mode.',
  };
}

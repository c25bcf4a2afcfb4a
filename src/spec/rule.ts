// Checks the value under one token type, and flattens it to spellings: one for each string or
// RegExp, with what a match of it does. `{ match: ['a', /b/], skip: true }` is two that both skip.

import type { Action, ModeChange } from '../grammar/action.js';
import { endOfInput } from './define.js';
import { unknownFields, within, wrongType, type Path, type Report } from './fault.js';
import { describe, isFields, isRegExp, suggest, type Fields } from './values.js';

export interface Spelling {
  readonly match: string | RegExp | typeof endOfInput;
  readonly ignoreCase: boolean;
  readonly effect: Omit<Action, 'kind'>;
  /**
   * The keys that lead from the rule to this string or RegExp, by which it is found in the file.
   */
  readonly path: Path;
}

const SWITCHES = ['ignoreCase', 'skip', 'more', 'pop'];
const FIELDS = ['match', 'ignoreCase', 'skip', 'more', 'mode', 'push', 'pop'];
const EXCLUSIVE = [
  ['skip', 'more'],
  ['mode', 'push', 'pop'],
];

export function readSpellings(rule: unknown, modes: readonly string[], report: Report): Spelling[] {
  return listed(rule, 'the rule', report).flatMap(([what, item, path]) => {
    const inItem = within(report, ...path);
    if (isText(item))
      return readOptions({ match: item }, modes, inItem).map((it) => ({ ...it, path }));
    if (isFields(item)) {
      return readOptions(item, modes, inItem).map((it) => ({ ...it, path: [...path, ...it.path] }));
    }
    const hint = item === endOfInput ? 'Write { match: endOfInput }.' : undefined;
    inItem(wrongType(what, 'a string, a RegExp or an object with `match`', item, hint));
    return [];
  });
}

function readOptions(options: Fields, modes: readonly string[], report: Report): Spelling[] {
  unknownFields(options, FIELDS).forEach(report);
  for (const name of SWITCHES) {
    const { [name]: value = false } = options;
    if (typeof value !== 'boolean')
      within(report, name)(wrongType(`\`${name}\``, 'true or false', value));
  }
  checkConflicts(options, report);
  const output = options.skip ? 'skip' : options.more ? 'more' : 'token';
  const change = readChange(options, modes, report);
  const effect = { output, ...(change && { change }) } as const;
  const ignoreCase = options.ignoreCase === true;
  return readMatch(options.match, within(report, 'match')).map(([match, path]) => ({
    match,
    ignoreCase,
    effect,
    path: ['match', ...path],
  }));
}

function checkConflicts(options: Fields, report: Report): void {
  const code = 'conflicting-fields';
  for (const names of EXCLUSIVE) {
    const given = names.filter((name) => options[name] !== undefined && options[name] !== false);
    const problem = `${given.map((name) => `\`${name}\``).join(' and ')} exclude each other`;
    if (given.length > 1) report({ code, problem, hint: 'Keep one of them.' });
  }
  if (options.match === endOfInput && options.more) {
    const problem = '`more` waits for a next match, and none follows `endOfInput`';
    report({ code, problem, hint: 'Remove `more`.' });
  }
}

function readChange(
  options: Fields,
  modes: readonly string[],
  report: Report,
): ModeChange | undefined {
  let change: ModeChange | undefined = options.pop ? { pop: true } : undefined;
  for (const type of ['mode', 'push'] as const) {
    const name = options[type];
    if (name === undefined) continue;
    if (typeof name !== 'string') report(wrongType(`\`${type}\``, 'the name of a mode', name));
    else if (modes.includes(name)) change = { ...change, [type]: modes.indexOf(name) };
    else {
      const problem = `\`${type}\` names the unknown mode ${describe(name)}`;
      report({ code: 'unknown-mode', problem, hint: suggest(name, modes, 'modes'), path: [type] });
    }
  }
  return change;
}

function readMatch(match: unknown, report: Report): [Spelling['match'], Path][] {
  if (match === endOfInput) return [[endOfInput, []]];
  return listed(match, '`match`', report).flatMap(([what, item, path]) => {
    if (isText(item)) return [[item, path]];
    const hint = item === endOfInput ? 'Give `endOfInput` an object of its own.' : undefined;
    within(report, ...path)(wrongType(what, 'a string or a RegExp', item, hint));
    return [];
  });
}

/** The items of an array, or else the value itself, each with what a message calls it. */
function listed(
  value: unknown,
  what: string,
  report: Report,
): [what: string, item: unknown, path: Path][] {
  if (!Array.isArray(value)) return [[what, value, []]];
  if (value.length === 0) {
    report({ code: 'empty-list', problem: `${what} is an empty array`, hint: 'Remove the rule.' });
  }
  return Array.from(value, (item, index) => [`index ${index} of ${what}`, item, [index]]);
}

function isText(value: unknown): value is string | RegExp {
  return typeof value === 'string' || isRegExp(value);
}

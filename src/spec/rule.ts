// Checks the value under one token type, and flattens it to spellings: one for each string or
// RegExp, with what a match of it does. `{ match: ['a', /b/], skip: true }` is two that both skip.

import type { Action, ModeChange } from '../grammar/action.js';
import { type Previous, START_OF_INPUT } from '../grammar/grammar.js';
import { endOfInput, fallback, startOfInput } from './define.js';
import { unknownFields, unknownType, within, wrongType, type Path, type Report } from './fault.js';
import { WORD_FIELDS } from './literals.js';
import { describe, isFields, isRegExp, suggest, type Fields } from './values.js';

export interface Spelling {
  readonly match: string | RegExp | typeof endOfInput | typeof fallback;
  readonly until?: string | RegExp;
  readonly ignoreCase: boolean;
  readonly previous?: Previous;
  readonly effect: Omit<Action, 'kind' | 'until'>;
  /**
   * The keys that lead from the rule to this string or RegExp, by which it is found in the file.
   */
  readonly path: Path;
  /** The keys that lead from the rule to the object that has its other fields. */
  readonly fieldsPath: Path;
}

/** The names that a rule may refer to. */
export interface Names {
  readonly modes: readonly string[];
  readonly kinds: ReadonlyMap<string, number>;
}

const SWITCHES = ['ignoreCase', 'skip', 'more', 'rescan', 'pop'];
const FIELDS = ['match', 'until', ...WORD_FIELDS];
const EXCLUSIVE = [
  ['skip', 'more', 'rescan'],
  ['until', 'rescan'],
  ['after', 'notAfter'],
];
const RESCAN = { output: 'more', cut: { type: 'rescan', count: 0 } } as const;

export function readSpellings(rule: unknown, names: Names, report: Report): Spelling[] {
  return listed(rule, 'the rule', report).flatMap(([what, item, path]) => {
    const inItem = within(report, ...path);
    if (isText(item) || isFields(item)) {
      return readOptions(isText(item) ? { match: item } : item, names, inItem).map((it) => ({
        ...it,
        path: isText(item) ? path : [...path, ...it.path],
        fieldsPath: path,
      }));
    }
    const hint = isMarker(item) ? `Write { match: ${nameOfMarker(item)} }.` : undefined;
    inItem(wrongType(what, 'a string, a RegExp or an object with `match`', item, hint));
    return [];
  });
}

/** The name under which `endOfInput` or `fallback` is exported. */
export function nameOfMarker(marker: typeof endOfInput | typeof fallback): string {
  return marker === endOfInput ? 'endOfInput' : 'fallback';
}

function readOptions(
  options: Fields,
  names: Names,
  report: Report,
): Omit<Spelling, 'fieldsPath'>[] {
  unknownFields(options, FIELDS).forEach(report);
  for (const name of SWITCHES) {
    const { [name]: value = false } = options;
    if (typeof value !== 'boolean')
      within(report, name)(wrongType(`\`${name}\``, 'true or false', value));
  }
  checkConflicts(options, report);
  const output = options.skip ? 'skip' : options.more ? 'more' : 'token';
  const change = readChange(options, names.modes, report);
  const effect = { output, ...(change && { change }), ...(options.rescan ? RESCAN : {}) } as const;
  const fields = {
    until: readUntil(options.until, within(report, 'until')),
    ignoreCase: options.ignoreCase === true,
    previous: readPrevious(options, names.kinds, report),
    effect,
  };
  return readMatch(options.match, within(report, 'match')).map(([match, path]) => ({
    match,
    ...fields,
    path: ['match', ...path],
  }));
}

function checkConflicts(options: Fields, report: Report): void {
  const conflict = (problem: string, hint: string): void =>
    report({ code: 'conflicting-fields', problem, hint });
  const has = (name: string): boolean => options[name] !== undefined && options[name] !== false;
  for (const names of EXCLUSIVE) {
    const given = names.filter(has).map((name) => `\`${name}\``);
    if (given.length > 1)
      conflict(`${given.join(' and ')} exclude each other`, 'Keep one of them.');
  }
  const { match } = options;
  if (match === endOfInput && has('more')) {
    conflict('`more` waits for a next match, and none follows `endOfInput`', 'Remove `more`.');
  }
  if (match === endOfInput && has('rescan')) {
    conflict(
      '`rescan` scans the text again, and `endOfInput` matches only once',
      'Remove `rescan`, and give the other mode an `endOfInput` rule.',
    );
  } else if (has('rescan') && !['pop', 'mode', 'push'].some(has)) {
    conflict(
      '`rescan` without a change of mode would find the same match for ever',
      'Add `mode`, `push` or `pop`.',
    );
  }
  if (isMarker(match) && has('until')) {
    conflict(
      `\`until\` needs an opener, and \`${nameOfMarker(match)}\` is none`,
      'Remove `until`, or let `match` be a string or a RegExp.',
    );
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

function readPrevious(options: Fields, known: Names['kinds'], outer: Report): Previous | undefined {
  const field = options.after === undefined ? 'notAfter' : 'after';
  const list = options[field];
  if (list === undefined) return undefined;
  const report = within(outer, field);
  const negated = field === 'notAfter';
  if (!Array.isArray(list)) {
    const isItem = typeof list === 'string' || list === startOfInput;
    report(
      wrongType(
        `\`${field}\``,
        'an array of token types',
        list,
        isItem ? 'Put it in brackets.' : undefined,
      ),
    );
    return undefined;
  }
  if (list.length === 0 && !negated) {
    const problem = '`after` is an empty array, so the rule would never take part';
    report({ code: 'empty-list', problem, hint: 'For the first token, write [startOfInput].' });
  }
  const kinds = new Set<number>();
  for (const [index, item] of list.entries()) {
    const kind = item === startOfInput ? START_OF_INPUT : known.get(item);
    const inItem = within(report, index);
    if (kind !== undefined) kinds.add(kind);
    else if (typeof item === 'string') inItem(unknownType(`\`${field}\``, item, [...known.keys()]));
    else
      inItem(wrongType(`index ${index} of \`${field}\``, 'a token type or `startOfInput`', item));
  }
  return { kinds, negated };
}

function readUntil(until: unknown, report: Report): Spelling['until'] {
  if (until === undefined || isText(until)) return until;
  const hint = Array.isArray(until) ? 'Join the closers in one RegExp, as in /a|b/.' : undefined;
  report(wrongType('`until`', 'a string or a RegExp', until, hint));
  return undefined;
}

function readMatch(match: unknown, report: Report): [Spelling['match'], Path][] {
  if (isMarker(match)) return [[match, []]];
  return listed(match, '`match`', report).flatMap(([what, item, path]) => {
    if (isText(item)) return [[item, path]];
    const hint = isMarker(item)
      ? `Give \`${nameOfMarker(item)}\` an object of its own.`
      : undefined;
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

function isMarker(value: unknown): value is typeof endOfInput | typeof fallback {
  return value === endOfInput || value === fallback;
}

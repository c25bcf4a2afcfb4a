// Checks the value under one token type, and flattens it to spellings: one for each string or
// RegExp, with what a match of it does. `{ match: ['a', /b/], skip: true }` is two that both skip.

import type { Action, ModeChange } from '../grammar/action.js';
import { type Previous, START_OF_INPUT } from '../grammar/grammar.js';
import { checkConflicts } from './conflicts.js';
import { startOfInput } from './define.js';
import { unknownFields, unknownType, within, wrongType, type Path, type Report } from './fault.js';
import { WORD_FIELDS } from './literals.js';
import { isSymbolMatch, nameOfSymbol, type SymbolMatch } from './symbols.js';
import { describe, isFields, isRegExp, suggest, type Fields } from './values.js';

export interface Spelling {
  readonly match: string | RegExp | SymbolMatch;
  readonly until?: string | RegExp;
  /** The kind of the type that `unclosed` names. */
  readonly unclosed?: number;
  /** For each group, the kind of its token, if it gives one. */
  readonly split?: readonly (number | undefined)[];
  readonly remember: boolean;
  readonly recall: boolean;
  readonly ignoreCase: boolean;
  readonly previous?: Previous;
  readonly effect: Pick<Action, 'output' | 'trivia' | 'change' | 'pushAfter' | 'cut'>;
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

const SWITCHES = ['ignoreCase', 'skip', 'more', 'rescan', 'trivia', 'pop', 'remember', 'recall'];
const FIELDS = ['match', 'until', 'unclosed', 'split', 'remember', 'recall', ...WORD_FIELDS];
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
    const hint = isSymbolMatch(item) ? `Write { match: ${nameOfSymbol(item)} }.` : undefined;
    inItem(wrongType(what, 'a string, a RegExp or an object with `match`', item, hint));
    return [];
  });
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
  const effect: Spelling['effect'] = {
    output: options.skip ? 'skip' : options.more ? 'more' : 'token',
    ...(options.trivia === true && { trivia: true }),
    ...readChanges(options, names, report),
    ...(options.rescan ? RESCAN : {}),
  };
  const fields = {
    until: readUntil(options.until, within(report, 'until')),
    unclosed: readKind(options, 'unclosed', names.kinds, report),
    split: readGroupKinds(options.split, names.kinds, within(report, 'split')),
    remember: options.remember === true,
    recall: options.recall === true,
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

/** Divides the rule's change of mode into what is made at once, and a push that waits. */
function readChanges(
  options: Fields,
  names: Names,
  report: Report,
): Pick<Action, 'change' | 'pushAfter'> {
  const change = readChange(options, names.modes, report);
  const kind = readKind(options, 'pushAfter', names.kinds, report);
  if (kind === undefined || change?.push === undefined) return change ? { change } : {};
  const { push, ...atOnce } = change;
  const hasOthers = Object.keys(atOnce).length > 0;
  return { ...(hasOthers && { change: atOnce }), pushAfter: { mode: push, kind } };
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

/** The kind of the one type that a field names. */
function readKind(
  options: Fields,
  field: string,
  kinds: Names['kinds'],
  outer: Report,
): number | undefined {
  const name = options[field];
  const [what, report] = [`\`${field}\``, within(outer, field)];
  if (name === undefined) return undefined;
  if (typeof name !== 'string') return void report(wrongType(what, 'a token type', name));
  if (!kinds.has(name)) report(unknownType(what, name, [...kinds.keys()]));
  return kinds.get(name);
}

function readGroupKinds(list: unknown, kinds: Names['kinds'], report: Report): Spelling['split'] {
  if (list === undefined) return undefined;
  if (!Array.isArray(list)) {
    const hint = "List a type for each group, as in split: ['key', 'value'].";
    return void report(wrongType('`split`', 'an array of token types', list, hint));
  }
  return Array.from(list, (name, index) => {
    if (name !== null && typeof name !== 'string') {
      within(report, index)(wrongType(`index ${index} of \`split\``, 'a token type or null', name));
    }
    return kinds.get(name);
  });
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
  if (isSymbolMatch(match)) return [[match, []]];
  return listed(match, '`match`', report).flatMap(([what, item, path]) => {
    if (isText(item)) return [[item, path]];
    const hint = isSymbolMatch(item)
      ? `Give \`${nameOfSymbol(item)}\` an object of its own.`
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

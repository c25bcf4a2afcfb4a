// Reads the outline of the argument of `defineLexer`: its settings, its modes, and an entry for
// each token type in each mode. The rule under each type is left unread, for rule.ts.

import { TAB_WIDTH } from '../../runtime/contract/abi.js';
import type { Indentation } from '../grammar/grammar.js';
import type { Encoding } from '../pattern/code-set.js';
import { unknownFields, unknownType, within, wrongType, type Path, type Report } from './fault.js';
import { misuseOf, wordOf } from './literals.js';
import { describe, inherits, isFields, isIntegerLike } from './values.js';

const MAX_TAB_WIDTH = 64;

export interface Outline {
  readonly encoding: Encoding;
  readonly matching?: 'first';
  readonly modes: readonly string[];
  readonly entries: readonly Entry[];
  /** The token types in the order of their kinds. */
  readonly types: readonly string[];
  readonly indentation?: Indentation;
}

/** One key in a set of rules: in `tokens`, in one of `modes`, or in an item of either. */
export interface Entry {
  readonly mode: number;
  readonly type: string;
  readonly fromLiterals: boolean;
  readonly rule: unknown;
  /** The types that the rule names in `split` and `unclosed`. */
  readonly otherTypes: readonly string[];
  readonly path: Path;
}

export function readOutline(definition: unknown, report: Report): Outline {
  if (!isFields(definition)) {
    report(wrongType('the argument of `defineLexer`', 'an object with `tokens`', definition));
    return { encoding: 'utf8', modes: ['main'], entries: [], types: ['error'] };
  }
  const { tokens, modes = {}, encoding = 'utf8', matching = 'longest' } = definition;
  unknownFields(definition, ['tokens', 'modes', 'encoding', 'matching', 'indentation']).forEach(
    report,
  );
  if (encoding !== 'utf8' && encoding !== 'bytes') {
    within(report, 'encoding')(wrongType('`encoding`', '"utf8" or "bytes"', encoding));
  }
  if (matching !== 'longest' && matching !== 'first') {
    within(report, 'matching')(wrongType('`matching`', '"longest" or "first"', matching));
  }
  const all: [string, unknown][] = [['main', tokens], ...readModes(modes, within(report, 'modes'))];
  const entries = all.flatMap(([name, rules], mode) => readEntries(rules, mode, name, report));
  const types = [
    ...new Set(['error', ...entries.flatMap(({ type, otherTypes }) => [type, ...otherTypes])]),
  ];
  return {
    encoding: encoding === 'bytes' ? 'bytes' : 'utf8',
    ...(matching === 'first' && { matching }),
    modes: all.map(([name]) => name),
    entries,
    ...readIndentation(definition.indentation, types, within(report, 'indentation')),
  };
}

/** Adds the two types that `indentation` names to those of the rules. */
function readIndentation(
  value: unknown,
  ruleTypes: readonly string[],
  report: Report,
): Pick<Outline, 'types' | 'indentation'> {
  const types = [...ruleTypes];
  if (value === undefined) return { types };
  if (!isFields(value)) {
    report(wrongType('`indentation`', 'an object with `after`, `indent` and `dedent`', value));
    return { types };
  }
  const fields = ['after', 'indent', 'dedent'];
  unknownFields(value, [...fields, 'tabWidth']).forEach(report);
  const tabWidth = readTabWidth(value.tabWidth, within(report, 'tabWidth'));
  const [after, indent, dedent] = fields.map((field) => {
    const name = value[field];
    const what = `\`${field}\` of \`indentation\``;
    const inField = within(report, field);
    if (typeof name !== 'string') inField(wrongType(what, 'the name of one token type', name));
    else if (field === 'after') {
      if (types.includes(name)) return types.indexOf(name);
      inField(unknownType(what, name, types));
    } else if (!types.includes(name)) return types.push(name) - 1;
    else {
      const problem = `${what} is ${describe(name)}, which is already the name of another token type`;
      inField({ code: 'type-clash', problem, hint: 'Choose a name that nothing else has.' });
    }
    return undefined;
  });
  if (after === undefined || indent === undefined || dedent === undefined) return { types };
  return { types, indentation: { after, indent, dedent, tabWidth } };
}

function readTabWidth(value: unknown = TAB_WIDTH, report: Report): number {
  if (Number.isInteger(value) && Number(value) >= 1 && Number(value) <= MAX_TAB_WIDTH) {
    return Number(value);
  }
  const expected = `a whole number from 1 to ${MAX_TAB_WIDTH}`;
  report(wrongType('`tabWidth` of `indentation`', expected, value));
  return TAB_WIDTH;
}

function readModes(modes: unknown, report: Report): [string, unknown][] {
  return namedValues(modes, '`modes`', report).filter(([name]) => {
    if (name !== 'main') return true;
    const problem = '`modes` holds "main", which is the name of the mode that `tokens` defines';
    const hint = 'Move its rules to `tokens`, or rename it.';
    report({ code: 'reserved-name', problem, hint, path: [name] });
    return false;
  });
}

export function pathOfMode(name: string): Path {
  return name === 'main' ? ['tokens'] : ['modes', name];
}

/** A mode is one set of rules, or a list of them. */
function readEntries(rules: unknown, mode: number, name: string, report: Report): Entry[] {
  const what = mode === 0 ? '`tokens`' : `the mode ${describe(name)}`;
  const path = pathOfMode(name);
  if (!Array.isArray(rules)) return readRuleSet(rules, mode, what, path, report);
  return Array.from(rules, (set, index) =>
    readRuleSet(set, mode, `index ${index} of ${what}`, [...path, index], report),
  ).flat();
}

function readRuleSet(set: unknown, mode: number, what: string, path: Path, outer: Report): Entry[] {
  const report = within(outer, ...path);
  if (Array.isArray(set)) {
    report(wrongType(what, 'an object', set, 'Spread one list into the other, as in [...a, b].'));
    return [];
  }
  return namedValues(set, what, report).flatMap(([key, rule]) => {
    const expected = misuseOf(key);
    if (expected !== undefined) {
      report({
        code: 'wrong-type',
        problem: `a call of \`literals\` in ${what} needs ${expected}`,
      });
      return [];
    }
    const word = wordOf(key);
    const types = { type: word ?? key, otherTypes: otherTypesOf(rule) };
    return [{ mode, ...types, fromLiterals: word !== undefined, rule, path: [...path, key] }];
  });
}

/** Values that are no names are left out here, and reported by rule.ts. */
function otherTypesOf(rule: unknown): string[] {
  return [rule]
    .flat()
    .filter(isFields)
    .flatMap(({ split, unclosed }) => [...(Array.isArray(split) ? split : []), unclosed])
    .filter((name) => typeof name === 'string');
}

/** The entries of an object whose keys are the user's names, and whose order matters. */
function namedValues(object: unknown, what: string, report: Report): [string, unknown][] {
  if (!isFields(object)) {
    report(wrongType(what, 'an object', object));
    return [];
  }
  if (inherits(object)) {
    report({
      code: 'reserved-name',
      problem: `${what} has a prototype, as the key __proto__ gives it, and its rules would be lost`,
      hint: "Use a plain object. For a name __proto__, write the key as ['__proto__'].",
    });
  }
  for (const key of Object.keys(object).filter(isIntegerLike)) {
    report({
      code: 'integer-key',
      path: [key],
      problem: `${what} has the key ${key}, which JavaScript moves to the front, changing the order`,
      hint: `Choose a name that is no integer. For a token spelt so, spread literals(['${key}']).`,
    });
  }
  return Object.entries(object);
}

// Reads what a rule matches: its pattern, and the closer, groups or delimiter that go with it. An
// action refers to those by their index in a list of the grammar. Equal ones get one index, so that
// a rule that several modes have in common stays equal to its copies (see grammar/sharing.ts).

import type { Action } from '../grammar/action.js';
import type { Closer } from '../grammar/closer.js';
import type { Recall } from '../grammar/delimiters.js';
import type { Grammar, Rule } from '../grammar/grammar.js';
import type { Limits } from '../grammar/limits.js';
import type { Split } from '../grammar/split.js';
import { NOTHING } from '../pattern/pattern.js';
import { type Field, type OpenerReading, readOpener, readRepetition } from './delimiters.js';
import { type Report, within } from './fault.js';
import { capturingGroupsOf, warnOfFalseBackreferences } from './groups.js';
import type { Outline } from './outline.js';
import { type PatternOptions, patternReader } from './regexp.js';
import type { Spelling } from './rule.js';
import { noteNamedGroup, readSplit } from './split.js';
import { readCloser } from './until.js';
import { isRegExp, writtenForm } from './values.js';

/** A rule's pattern, and the fields of its action that follow from what it matches. */
export interface Matcher extends Pick<Rule, 'pattern' | 'firstMatch' | 'preempts'> {
  readonly fields: Pick<Action, 'until' | 'split' | 'remember' | 'recall'>;
}

/** A list that holds one item for each key. */
class Distinct<Item> {
  readonly items: Item[] = [];
  private readonly indices = new Map<string, number>();

  /** The index of the item, or undefined if there is no item. */
  add(item: Item | undefined, ...key: unknown[]): number | undefined {
    if (item === undefined) return undefined;
    const text = JSON.stringify(key);
    if (!this.indices.has(text)) this.indices.set(text, this.items.push(item) - 1);
    return this.indices.get(text);
  }
}

/** The rules with `remember` have to be read before those with `recall`, which depend on them all. */
export class MatcherReader {
  private readonly closers = new Distinct<Closer>();
  private readonly splits = new Distinct<Split>();
  private readonly openers = new Distinct<OpenerReading>();
  private readonly recalls = new Distinct<Recall>();
  /** For each mode, the openers whose delimiter the rules can bring there. */
  private readonly openersOfMode = new Map<number, Set<OpenerReading>>();
  private readonly readPattern = patternReader();

  constructor(
    private readonly outline: Outline,
    private readonly limits: Limits,
    /** The modes that the level can be in which a rule pushes. */
    private readonly modesAfter: (spelling: Spelling) => Iterable<number>,
  ) {}

  /** The lists of the grammar that the matchers refer to. */
  get lists(): Pick<Grammar, 'closers' | 'splits' | 'openers' | 'recalls'> {
    const { closers, splits, openers, recalls } = this;
    return {
      closers: closers.items,
      splits: splits.items,
      openers: openers.items,
      recalls: recalls.items,
    };
  }

  /** `report` is that of the rule. The result is undefined if the pattern itself has a fault. */
  read(
    text: string | RegExp,
    spelling: Spelling,
    { kind, mode }: { kind: number; mode: number },
    report: Report,
  ): Matcher | undefined {
    const { limits, outline } = this;
    const { until, ignoreCase, path, fieldsPath, remember, recall } = spelling;
    const options = { encoding: outline.encoding, ignoreCase, limits };
    const code = remember || recall ? 'delimiter-group' : 'until-group';
    const match: Field = { name: 'match', text, code, report: within(report, ...path) };
    const key = [writtenForm(text), ignoreCase];
    const isFirst = outline.matching === 'first';

    warnOfFalseBackreferences(text, limits).forEach(match.report);
    const reading = recall ? { pattern: NOTHING } : this.readPattern(text, options);
    if ('faults' in reading) return void reading.faults.forEach(match.report);
    if (!remember && !recall && !spelling.split && until === undefined) {
      noteNamedGroup(text, spelling, limits).forEach(match.report);
    }

    const fields: { -readonly [Name in keyof Matcher['fields']]: number } = {};
    if (recall) {
      const expected = this.openersOfMode.get(mode);
      const read = readRepetition(match, this.openers.items, options, expected && [...expected]);
      fields.recall = this.recalls.add(
        read && { ...read, firstMatch: read.firstMatch || isFirst },
        key,
      );
      if (!read) return undefined;
    } else if (remember) {
      fields.remember = this.openers.add(readOpener(match, options), key);
      if (fields.remember === undefined) return undefined;
      for (const reached of this.modesAfter(spelling)) {
        const openers = this.openersOfMode.get(reached) ?? new Set();
        this.openersOfMode.set(reached, openers.add(this.openers.items[fields.remember]));
      }
    }
    if (until !== undefined) {
      const inUntil = within(report, ...fieldsPath, 'until');
      const field: Field = { name: 'until', text: until, code: 'until-group', report: inUntil };
      fields.until = this.addCloser(match, field, spelling, options);
    }
    if (spelling.split && isRegExp(text)) {
      const firstMatch = isFirst || reading.firstMatch === true;
      const reports = { match: match.report, split: within(report, ...fieldsPath, 'split') };
      const split = readSplit(text, spelling.split, { ...options, firstMatch }, reports);
      if (split?.tags.length)
        fields.split = this.splits.add(split, key, kind, spelling.split, spelling.effect);
    }
    return { ...reading, ...(isFirst && { firstMatch: true, preempts: true }), fields };
  }

  private addCloser(
    match: Field,
    until: Field,
    { remember, recall, unclosed: kind, effect }: Spelling,
    options: PatternOptions,
  ): number | undefined {
    warnOfFalseBackreferences(until.text, options.limits).forEach(until.report);
    const [group] = recall ? capturingGroupsOf(until.text, options.limits) : [];
    if (group) {
      return void until.report({
        code: 'until-group',
        offset: group.start,
        problem: 'the closer of a rule with `recall` has a capturing group',
        hint: 'Write (?:…). To end at the delimiter, change to a mode in which a rule with `recall` matches it.',
      });
    }
    const closer = readCloser(match, until, remember || recall, options);
    if (!closer) return undefined;
    const unclosed: Action | undefined =
      kind === undefined
        ? undefined
        : { kind, output: 'token', ...(effect.trivia && { trivia: true }) };
    const opener = closer.group && writtenForm(match.text);
    const key = [closer.source, options.ignoreCase, opener, unclosed];
    return this.closers.add({ ...closer, ...(unclosed && { unclosed }) }, key);
  }
}

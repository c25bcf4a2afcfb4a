// Emits what is done with a match: changing the context (the mode, its stack and the previous token;
// see runtime/contract/abi.ts) and writing the token. One emitter serves every layout. Given an
// action's fields as constants, as in `code`, it folds to a few stores. Given them as loads from a
// table, as in `table` or a shortcut, it handles any action in that table.

import {
  CONDITION_MASK,
  KEEP_SKIPPED,
  MODES_BELOW,
  NODE_MASK,
  NODE_SHIFT,
  MODE_MATTERED,
} from '../../../runtime/contract/abi.js';
import { transitionOf } from '../../automata/transitions.js';
import { type Action, ERROR_ACTION, noFieldsLeft } from '../../grammar/action.js';
import type { ActionsPlan } from '../../plan/actions.js';
import type { Automaton } from '../../plan/automaton.js';
import type { Plan } from '../../plan/plan.js';
import type { ScannerPlan } from '../../plan/scanner.js';
import { type Int, local, type Statement, type Variable, when } from '../dsl/language.js';
import {
  add,
  and,
  cell,
  divide,
  eq,
  increase,
  lookUp,
  ne,
  or,
  select,
  shl,
  shr,
  storeShort,
  storeWord,
  struct,
  sub,
  xor,
} from '../dsl/operators.js';
import { type KeywordLookup, keywordLookup } from '../tables/keyword-table.js';
import { Tables } from '../tables/tables.js';
import type { Registers } from './registers.js';

/** How far scanning has got; plan/scanner.ts explains the fields. A layout keeps them in locals. */
export interface Progress {
  readonly start: Variable;
  readonly position: Variable;
  readonly slot: Variable;
  readonly context: Variable;
  readonly bias: Variable;
}

export const OUTPUTS = { token: 0, skip: KEEP_SKIPPED, more: 1 };
export const CUTS = { none: 0, keep: 1, drop: 2, rescan: 3 };

/** The bits of an action's `stack`. */
export const POP = 1;
export const PUSH = 2;
/** The action adds a waiting push. */
export const WAIT = 4;

/** Emits what follows an action's change of the context, before its token is written. */
export type AfterChange = (action: ActionFields) => Statement;

/**
 * An action as it is stored in memory. Records lie in the order of their rules, so the lower
 * address is the earlier rule.
 */
export const ActionRecord = struct(
  'kind',
  'output',
  'stack',
  'savedMode', // one more than the mode that a push saves, or 0 for the current one
  'mask', // the bits of the condition that are set to 1,
  'flip', // and those among them that are then turned to 0
  'hostsKeywords', // whether the match may be a keyword, and is to be looked up
  'cut',
  'cutCount',
  'closer', // one more than the index of the rule's closer, or 0
);
export type ActionFields<T = Int> = Record<keyof ReturnType<typeof ActionRecord.at>, T>;

const FIELD_NAMES = Object.keys(ActionRecord.at(0)) as (keyof ActionFields)[];

/** The fields in which a keyword may differ from the rule that matched its text. */
const KEYWORD_FIELDS = ['kind', 'stack', 'savedMode', 'mask', 'flip'] as const;

export class Actions {
  readonly keywords?: KeywordLookup;
  /** The address of the action for text that nothing matches. The other records follow it. */
  readonly error: number;
  /** The address of the action of each fallback. */
  readonly fallbacks: readonly number[];
  /** For each closer, the address of the action for a token that it never closes. */
  readonly unclosed: readonly number[];
  /** The action of each record, and its rule if it has one. */
  private readonly recorded: readonly (readonly [action: Action, rule?: number])[];
  private readonly extension: Plan['extension'];
  private readonly uses: ActionsPlan;
  private readonly arrays: ScannerPlan['arrays'];
  private readonly keywordFields: (typeof KEYWORD_FIELDS)[number][] = [];
  private readonly addresses: ReadonlyMap<number, number>;

  constructor(
    private readonly automaton: Automaton,
    plan: Plan,
    private readonly tables: Tables,
    private readonly registers: Registers,
  ) {
    const { grammar, extraction } = automaton;
    const { rules, keywords } = plan.actions;
    this.uses = plan.actions;
    this.extension = plan.extension;
    this.arrays = plan.scanner.arrays;

    if (keywords && extraction) {
      const words = extraction.keywords.map(({ action }) => this.fieldsOf(action));
      const all = [...words, ...keywords.hosts.map((rule) => this.fieldsOfRule(rule))];
      this.keywordFields = KEYWORD_FIELDS.filter((name) => name === 'kind' || varies(all, name));
      const values = words.map((fields) => this.keywordFields.map((name) => fields[name]));
      this.keywords = keywordLookup(extraction, values, tables);
    }

    const unclosed = grammar.closers.flatMap((closer) => closer.unclosed ?? []);
    this.recorded = [
      [ERROR_ACTION],
      ...rules.map((rule) => [grammar.rules[rule].action, rule] as const),
      ...[...grammar.fallbacks.map(({ action }) => action), ...unclosed].map((it) => [it] as const),
    ];
    const records = this.recorded.map(([action, rule]) =>
      rule === undefined ? this.fieldsOf(action) : this.fieldsOfRule(rule),
    );
    this.error = tables.words(records.flatMap((record) => FIELD_NAMES.map((it) => record[it])));
    const after = (count: number): number => this.error + ActionRecord.size * (1 + count);
    this.addresses = new Map(rules.map((rule, index) => [rule, after(index)]));
    this.fallbacks = grammar.fallbacks.map((_, index) => after(rules.length + index));
    this.unclosed = grammar.closers.map((closer) =>
      closer.unclosed
        ? after(rules.length + this.fallbacks.length + unclosed.indexOf(closer.unclosed))
        : this.error,
    );
  }

  /** A table with a value for each action, as a function of the address of its record. */
  lookupByRecord(valueOf: (action: Action, rule?: number) => number): (record: Int) => Int {
    const lookup = this.tables.lookup(this.recorded.map((it) => valueOf(...it)));
    return (record) => lookup(divide(sub(record, this.error), ActionRecord.size));
  }

  addressOf(rule: number): number {
    return this.addresses.get(rule)!;
  }

  fieldsOf(action: Action, hostsKeywords = false): ActionFields<number> {
    const { kind, output, change, cut, until = -1, pushAfter, ...rest } = action;
    // The transition knows of `trivia`. The modules that need the others have `lookupByRecord`.
    noFieldsLeft<'trivia' | 'split' | 'remember' | 'recall' | 'releases'>(rest);
    const {
      pops,
      pushes,
      savedMode = -1,
      mask,
      bits,
    } = transitionOf(action, this.automaton.conditions);
    return {
      kind,
      output: OUTPUTS[output],
      stack: (pops ? POP : 0) | (pushes ? PUSH : 0) | (pushAfter ? WAIT : 0),
      savedMode: savedMode + 1,
      mask: change && this.uses.compatibleModes ? mask | MODE_MATTERED : mask,
      flip: mask ^ bits,
      hostsKeywords: Number(hostsKeywords),
      cut: CUTS[cut?.type ?? 'none'],
      cutCount: Math.min(cut?.count ?? 0, 2 ** 31 - 1),
      closer: until + 1,
    };
  }

  fieldsOfRule(rule: number): ActionFields<number> {
    return this.fieldsOf(
      this.automaton.grammar.rules[rule].action,
      this.uses.keywords?.hosts.includes(rule),
    );
  }

  /** The action at `index` of a list that may have gaps. Only fields that vary take a table. */
  choose(list: readonly (ActionFields<number> | undefined)[], index: Int): ActionFields {
    const present = list.filter((fields) => fields !== undefined);
    const chosen: ActionFields = { ...present[0] };
    for (const name of FIELD_NAMES) {
      if (!varies(present, name)) continue;
      chosen[name] = this.tables.lookup(list.map((fields) => fields?.[name] ?? 0))(index);
    }
    return chosen;
  }

  /**
   * Ends the match at `end`; the caller has applied any cut. If the action pops a mode that only the
   * runtime has, it does nothing but run `pause`, which must leave.
   */
  perform(
    given: ActionFields,
    progress: Progress,
    end: Int,
    pause?: Statement,
    afterChange?: AfterChange,
  ): Statement {
    const { start, position } = progress;
    const { startContexts } = this.arrays;
    const { lookUp, action } = this.withKeyword(given, progress, end);
    const finish = [this.emit(action, progress, end), start.set(end)];
    return [
      lookUp,
      this.uses.changesContext && this.changeContext(action, progress.context, pause),
      afterChange?.(action),
      when(this.uses.usesMore ? ne(action.output, OUTPUTS.more) : 1, finish),
      position !== start && position.set(end),
      startContexts !== undefined &&
        when(eq(start, end), [
          storeWord(shl(progress.slot, 1), startContexts, progress.context),
          this.storeExtension(progress.slot, this.extension?.atStarts),
        ]),
    ];
  }

  /** Saves the current mode, and enters another. */
  pushMode(context: Variable, mode: Int): Statement {
    const { modeShift } = this.automaton.conditions;
    const others = ~CONDITION_MASK | ((1 << modeShift) - 1);
    return [this.push(context, 0), context.set(or(and(context, others), shl(mode, modeShift)))];
  }

  /** Notes that the current attempt may depend on the mode. */
  dependOnMode(context: Variable): Statement {
    return this.uses.compatibleModes && context.set(or(context, MODE_MATTERED));
  }

  /** The action that holds once `lookUp` has found out whether the match is a keyword. */
  private withKeyword(
    host: ActionFields,
    { position, context }: Progress,
    end: Int,
  ): { lookUp: Statement; action: ActionFields } {
    const { keywords, keywordFields } = this;
    if (!keywords || host.hostsKeywords === 0) return { lookUp: undefined, action: host };
    const variables = keywordFields.map(local);
    const action = { ...host };
    keywordFields.forEach((name, index) => (action[name] = variables[index]));
    const lookUp = [
      keywordFields.map((name, index) => variables[index].set(host[name])),
      when(host.hostsKeywords, keywords.refine(variables, position, end, conditionOf(context))),
    ];
    return { lookUp, action };
  }

  private changeContext(action: ActionFields, context: Variable, pause: Statement): Statement {
    const { stack, mask, flip } = action;
    return [
      this.uses.usesStack &&
        when(stack, [
          when(and(stack, POP), this.pop(context, pause)),
          when(and(stack, PUSH), this.push(context, action.savedMode)),
        ]),
      mask !== 0 && context.set(xor(or(context, mask), flip)),
    ];
  }

  /** A node holds the class of a previous token too, but that is not restored. */
  pop(context: Variable, pause: Statement): Statement {
    const classMask = (1 << this.automaton.conditions.modeShift) - 1;
    const saved = add(lookUp(this.arrays.nodes, topOf(context)), and(context, NODE_MASK));
    return when(
      topOf(context),
      context.set(classMask ? or(and(saved, ~classMask), and(context, classMask)) : saved),
      when(this.registers.has(MODES_BELOW), pause),
    );
  }

  push(context: Variable, savedMode: Int = 0): Statement {
    const { nodeCount } = this.registers;
    const index = local();
    const top = shl(index, NODE_SHIFT);
    const replaced = or(and(context, NODE_MASK), sub(savedMode, 1));
    const saved =
      this.uses.savesOtherModes && savedMode ? select(savedMode, replaced, context) : context;
    return [
      index.set(nodeCount),
      storeWord(shl(index, 2), this.arrays.nodes, sub(saved, top)),
      nodeCount.set(add(index, 1)),
      context.set(or(top, conditionOf(context))),
    ];
  }

  private emit({ kind, output }: ActionFields, progress: Progress, end: Int): Statement {
    const { start, slot, context, bias } = progress;
    const { kinds, starts, ends, contexts } = this.arrays;
    const write = [
      storeShort(slot, kinds, kind),
      storeWord(shl(slot, 1), starts, add(start, bias)),
      storeWord(shl(slot, 1), ends, add(end, bias)),
      this.uses.changesContext && storeWord(shl(slot, 1), contexts, context),
      this.storeExtension(slot, this.arrays.extensions),
    ];
    const forgetDependence = this.uses.compatibleModes && context.set(and(context, ~MODE_MATTERED));
    if (output === OUTPUTS.token) return [write, increase(slot, 2), forgetDependence];
    if (output === OUTPUTS.skip)
      return when(this.registers.has(KEEP_SKIPPED), [write, increase(slot, 2)]);
    // Whether the token is kept is not known until run time, where a branch would often be
    // mispredicted. So it is always written, and `slot` moves on only if it is kept.
    const kept = or(eq(output, OUTPUTS.token), ne(this.registers.has(KEEP_SKIPPED), 0));
    return [write, increase(slot, shl(kept, 1))];
  }

  private storeExtension(slot: Int, array: number | undefined): Statement {
    if (array === undefined) return undefined;
    return storeWord(shl(slot, 1), array, cell(0, this.extension!.registers.current));
  }
}

export function conditionOf(context: Int): Int {
  return and(context, CONDITION_MASK);
}

/** The index of the node on top of a context's stack, or 0 if it has none. */
export function topOf(context: Int): Int {
  return shr(context, NODE_SHIFT);
}

function varies(list: readonly ActionFields<number>[], name: keyof ActionFields): boolean {
  return list.some((fields) => fields[name] !== list[0][name]);
}

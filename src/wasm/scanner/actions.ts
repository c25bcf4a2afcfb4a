// Emits what is done with a match: changing the context (the mode, its stack and the previous token;
// see runtime/contract/abi.ts) and writing the token. One emitter serves every layout. Given an
// action's fields as constants, as in `code`, it folds to a few stores. Given them as loads from a
// table, as in `table` or a shortcut, it handles any action in that table.

import {
  NODE_MASK,
  NODE_SHIFT,
  CONDITION_MASK,
  KEEP_SKIPPED,
  MODES_BELOW,
  TOUCHED,
} from '../../../runtime/contract/abi.js';
import { acceptOf, type Dfa, NO_RULE } from '../../automata/dfa.js';
import type { Extraction } from '../../automata/keywords.js';
import { changesNothing, transitionOf } from '../../automata/transitions.js';
import { type Action, ERROR_ACTION, noFieldsLeft } from '../../grammar/action.js';
import type { Conditions } from '../../grammar/conditions.js';
import type { EndRule, Grammar } from '../../grammar/grammar.js';
import { type Int, local, type Statement, type Variable, when } from '../dsl/language.js';
import {
  add,
  and,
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
import type { Memory } from '../tables/memory.js';
import type { Registers } from './registers.js';

/** The addresses of the arrays that a call fills, and of the nodes of the mode stack. */
export type Arrays = Readonly<
  Record<'kinds' | 'starts' | 'ends' | 'endAddresses' | 'contexts' | 'nodes', number>
> & {
  /** For each token, the context in which it began. See `needsStartContexts`. */
  readonly startContexts?: number;
};

/** How far scanning has got; registers.ts explains the fields. A layout keeps them in locals. */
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

/**
 * An action as it is stored in memory. Records lie in the order of their rules, so the lower
 * address is the earlier rule.
 */
export const ActionRecord = struct(
  'kind',
  'output',
  'stack',
  'shelved', // one more than the mode that a push saves, or 0 for the current one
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
const KEYWORD_FIELDS = ['kind', 'stack', 'shelved', 'mask', 'flip'] as const;

/** The fields of `Parts` (parts.ts) that actions are made from. */
interface Setting {
  readonly grammar: Grammar;
  readonly conditions: Conditions;
  readonly dfa: Dfa;
  readonly extraction?: Extraction;
  readonly kin?: readonly number[];
  readonly memory: Memory;
  readonly registers: Registers;
  readonly arrays: Arrays;
}

export class Actions {
  readonly usesMore: boolean;
  readonly usesCuts: boolean;
  /** Whether the context ever changes. If not, it is not kept for each token. */
  readonly changesContext: boolean;
  readonly usesStack: boolean;
  readonly keywords?: KeywordLookup;
  /** The address of the action for text that nothing matches. */
  readonly error: number;
  /** The address of the action of each fallback. */
  readonly fallbacks: readonly number[];
  private readonly shelves: boolean;
  private readonly keywordFields: (typeof KEYWORD_FIELDS)[number][] = [];
  private readonly addresses = new Map<number, number>();

  constructor(private readonly setting: Setting) {
    const { grammar, conditions, dfa, extraction, kin, memory } = setting;
    const actions = [
      ERROR_ACTION,
      ...[...grammar.rules, ...grammar.fallbacks].map((rule) => rule.action),
    ];
    const transitions = actions.map((action) => transitionOf(action, conditions));
    this.usesMore = actions.some(({ output }) => output === 'more');
    this.usesCuts = actions.some(({ cut }) => cut);
    this.changesContext = kin !== undefined || !transitions.every(changesNothing);
    this.usesStack = transitions.some(({ pops, pushes }) => pops || pushes);
    this.shelves = transitions.some(({ shelved }) => shelved !== undefined);

    if (extraction) {
      const words = extraction.keywords.map(({ action }) => this.fieldsOf(action));
      const all = [...words, ...Array.from(extraction.hosts, (rule) => this.fieldsOfRule(rule))];
      this.keywordFields = KEYWORD_FIELDS.filter((name) => name === 'kind' || varies(all, name));
      const values = words.map((fields) => this.keywordFields.map((name) => fields[name]));
      this.keywords = keywordLookup(extraction, values, memory);
    }

    const accepts = new Set(dfa.states.map(acceptOf).filter((accept) => accept !== NO_RULE));
    const rules = [...accepts].sort((a, b) => a - b);
    const records = [this.fieldsOf(ERROR_ACTION), ...rules.map((rule) => this.fieldsOfRule(rule))];
    this.error = memory.words(records.flatMap((record) => FIELD_NAMES.map((it) => record[it])));
    rules.forEach((rule, i) => this.addresses.set(rule, this.error + ActionRecord.size * (i + 1)));
    this.fallbacks = grammar.fallbacks.map(({ action }) =>
      memory.words(FIELD_NAMES.map((name) => this.fieldsOf(action)[name])),
    );
  }

  addressOf(rule: number): number {
    return this.addresses.get(rule)!;
  }

  fieldsOf(action: Action, hostsKeywords = false): ActionFields<number> {
    const { kind, output, change, cut, until = -1, ...rest } = action;
    noFieldsLeft(rest);
    const {
      pops,
      pushes,
      shelved = -1,
      mask,
      bits,
    } = transitionOf(action, this.setting.conditions);
    return {
      kind,
      output: OUTPUTS[output],
      stack: (pops ? POP : 0) | (pushes ? PUSH : 0),
      shelved: shelved + 1,
      mask: change && this.setting.kin ? mask | TOUCHED : mask,
      flip: mask ^ bits,
      hostsKeywords: Number(hostsKeywords),
      cut: CUTS[cut?.type ?? 'none'],
      cutCount: Math.min(cut?.count ?? 0, 2 ** 31 - 1),
      closer: until + 1,
    };
  }

  fieldsOfRule(rule: number): ActionFields<number> {
    return this.fieldsOf(
      this.setting.grammar.rules[rule].action,
      this.setting.extraction?.hosts.has(rule),
    );
  }

  /** The action at `index` of a list that may have gaps. Only fields that vary take a table. */
  choose(list: readonly (ActionFields<number> | undefined)[], index: Int): ActionFields {
    const present = list.filter((fields) => fields !== undefined);
    const chosen: ActionFields = { ...present[0] };
    for (const name of FIELD_NAMES) {
      if (!varies(present, name)) continue;
      chosen[name] = this.setting.memory.lookup(list.map((fields) => fields?.[name] ?? 0))(index);
    }
    return chosen;
  }

  /**
   * Ends the match at `end`; the caller has applied any cut. If the action pops a mode that only the
   * runtime has, it does nothing but run `pause`, which must leave.
   */
  perform(given: ActionFields, progress: Progress, end: Int, pause?: Statement): Statement {
    const { start, position } = progress;
    const { startContexts } = this.setting.arrays;
    const { lookUp, action } = this.withKeyword(given, progress, end);
    const finish = [this.emit(action, progress, end), start.set(end)];
    return [
      lookUp,
      this.changesContext && this.changeContext(action, progress.context, pause),
      when(this.usesMore ? ne(action.output, OUTPUTS.more) : 1, finish),
      position !== start && position.set(end),
      startContexts !== undefined &&
        when(eq(start, end), storeWord(shl(progress.slot, 1), startContexts, progress.context)),
    ];
  }

  /** Notes that the current attempt may depend on the mode. */
  touch(context: Variable): Statement {
    return this.setting.kin && context.set(or(context, TOUCHED));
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
      this.usesStack &&
        when(stack, [
          when(and(stack, POP), this.pop(context, pause)),
          when(and(stack, PUSH), this.push(context, action.shelved)),
        ]),
      mask !== 0 && context.set(xor(or(context, mask), flip)),
    ];
  }

  /** A node holds the class of a previous token too, but that is not restored. */
  private pop(context: Variable, pause: Statement): Statement {
    const classMask = (1 << this.setting.conditions.modeShift) - 1;
    const saved = add(lookUp(this.setting.arrays.nodes, topOf(context)), and(context, NODE_MASK));
    return when(
      topOf(context),
      context.set(classMask ? or(and(saved, ~classMask), and(context, classMask)) : saved),
      when(this.setting.registers.has(MODES_BELOW), pause),
    );
  }

  private push(context: Variable, shelved: Int): Statement {
    const { nodeCount } = this.setting.registers;
    const index = local();
    const top = shl(index, NODE_SHIFT);
    const replaced = or(and(context, NODE_MASK), sub(shelved, 1));
    const saved = this.shelves ? select(shelved, replaced, context) : context;
    return [
      index.set(nodeCount),
      storeWord(shl(index, 2), this.setting.arrays.nodes, sub(saved, top)),
      nodeCount.set(add(index, 1)),
      context.set(or(top, conditionOf(context))),
    ];
  }

  private emit({ kind, output }: ActionFields, progress: Progress, end: Int): Statement {
    const { start, slot, context, bias } = progress;
    const { kinds, starts, ends, contexts } = this.setting.arrays;
    const write = [
      storeShort(slot, kinds, kind),
      storeWord(shl(slot, 1), starts, add(start, bias)),
      storeWord(shl(slot, 1), ends, add(end, bias)),
      this.changesContext && storeWord(shl(slot, 1), contexts, context),
    ];
    const untouch = this.setting.kin && context.set(and(context, ~TOUCHED));
    if (output === OUTPUTS.token) return [write, increase(slot, 2), untouch];
    if (output === OUTPUTS.skip)
      return when(this.setting.registers.has(KEEP_SKIPPED), [write, increase(slot, 2)]);
    // Whether the token is kept is not known until run time, where a branch would often be
    // mispredicted. So it is always written, and `slot` moves on only if it is kept.
    const kept = or(eq(output, OUTPUTS.token), ne(this.setting.registers.has(KEEP_SKIPPED), 0));
    return [write, increase(slot, shl(kept, 1))];
  }
}

/**
 * An indent stands where the next token starts, and a cursor may go on from there. If only tokens
 * change the mode, the context there is that after the token before. Otherwise it has to be kept.
 */
export function needsStartContexts({ indentation, rules, fallbacks }: Grammar): boolean {
  const isSilent = ({ action }: EndRule): boolean => action.output !== 'token' && !!action.change;
  return indentation !== undefined && [...rules, ...fallbacks].some(isSilent);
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

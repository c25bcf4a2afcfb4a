// Emits what is done with a match: writing its token, and changing mode. One emitter serves every
// layout. Given an action's fields as constants, as in `code`, it folds to a few stores. Given them
// as loads from the action's record in memory, as in `table`, it handles any action.

import { KEEP_SKIPPED, POP, PUSH } from '../../../runtime/contract/abi.js';
import { type Action, ERROR_ACTION, noFieldsLeft } from '../../grammar/action.js';
import type { Grammar } from '../../grammar/grammar.js';
import type { KeywordLookup } from '../tables/keyword-table.js';
import { type Int, local, type Statement, type Variable, when } from '../dsl/language.js';
import type { Memory } from '../tables/memory.js';
import {
  and,
  cell,
  decrease,
  eq,
  increase,
  ne,
  or,
  shl,
  shr,
  storeShort,
  storeWord,
  struct,
} from '../dsl/operators.js';
import type { Registers } from './registers.js';

/** The addresses of the arrays that a call fills, and of the modes that it saves. */
export type Arrays = Readonly<
  Record<'kinds' | 'starts' | 'ends' | 'endAddresses' | 'changes' | 'stack', number>
>;

/** How far scanning has got; registers.ts explains the fields. A layout keeps them in locals. */
export interface Progress {
  readonly start: Variable;
  readonly position: Variable;
  readonly slot: Variable;
  readonly mode: Variable;
}

export const OUTPUTS = { token: 0, skip: KEEP_SKIPPED, more: 1 };
export const NO_CHANGE = -2;
export const CUTS = { none: 0, keep: 1, drop: 2, rescan: 3 };

/**
 * An action as it is stored in memory. Records lie in the order of their rules, so the lower
 * address is the earlier rule. `hostsKeywords` says that the match may be a keyword, and is to be
 * looked up.
 */
export const ActionRecord = struct('kind', 'output', 'change', 'hostsKeywords', 'cut', 'cutCount');
export type ActionFields<T = Int> = Record<keyof ReturnType<typeof ActionRecord.at>, T>;

export function fieldsOf(
  { kind, output, change, cut, ...rest }: Action,
  hostsKeywords = false,
): ActionFields<number> {
  noFieldsLeft(rest);
  let code = NO_CHANGE;
  if (change?.pop) code = POP;
  if (change?.mode !== undefined) code = 2 * change.mode;
  if (change?.push !== undefined) code = 2 * change.push + PUSH;
  return {
    kind,
    output: OUTPUTS[output],
    change: code,
    hostsKeywords: Number(hostsKeywords),
    cut: CUTS[cut?.type ?? 'none'],
    cutCount: Math.min(cut?.count ?? 0, 2 ** 31 - 1),
  };
}

/** The action that gives a token of this kind and does nothing else. */
export function tokenOf(kind: Int): ActionFields {
  return { ...fieldsOf(ERROR_ACTION), kind };
}

export class Actions {
  readonly usesMore: boolean;
  readonly usesCuts: boolean;
  readonly changesMode: boolean;
  /** The address of the action for text that nothing matches. */
  readonly error: number;
  private readonly addresses = new Map<number, number>();

  constructor(
    private readonly grammar: Grammar,
    accepts: ReadonlySet<number>,
    memory: Memory,
    private readonly registers: Registers,
    private readonly arrays: Arrays,
    private readonly keywords: KeywordLookup | undefined,
  ) {
    const actions = grammar.rules.map((rule) => rule.action);
    this.usesMore = actions.some(({ output }) => output === 'more');
    this.usesCuts = actions.some(({ cut }) => cut);
    this.changesMode = actions.some(({ change }) => change);

    const rules = [...accepts].sort((a, b) => a - b);
    const records = [fieldsOf(ERROR_ACTION), ...rules.map((rule) => this.fieldsOfRule(rule))];
    this.error = memory.words(records.flatMap((record) => Object.values(record)));
    rules.forEach((rule, i) => this.addresses.set(rule, this.error + ActionRecord.size * (i + 1)));
  }

  addressOf(rule: number): number {
    return this.addresses.get(rule)!;
  }

  fieldsOfRule(rule: number): ActionFields<number> {
    return fieldsOf(this.grammar.rules[rule].action, this.keywords?.hosts.has(rule));
  }

  /**
   * Whether the action pops a mode that this call did not push. Only the runtime knows that mode.
   */
  popsPastCall(action: ActionFields): Int {
    if (!this.changesMode || (typeof action.change === 'number' && action.change !== POP)) return 0;
    return and(eq(action.change, POP), eq(this.registers.depth, 0));
  }

  /**
   * Ends the match at `end`. The caller has applied any `yyless`, and dealt with `popsPastCall`.
   */
  perform(action: ActionFields, progress: Progress, end: Int): Statement {
    const { start, position, mode } = progress;
    const kind = local();
    const { keywords } = this;
    const looksUp = keywords && action.hostsKeywords !== 0;
    const finish = [
      this.emit(looksUp ? kind : action.kind, action.output, progress, end),
      start.set(end),
    ];
    return [
      looksUp && [
        kind.set(action.kind),
        when(action.hostsKeywords, keywords.refine(kind, position, end, mode)),
      ],
      this.changesMode &&
        when(ne(action.change, NO_CHANGE), this.changeMode(action.change, progress)),
      when(this.usesMore ? ne(action.output, OUTPUTS.more) : 1, finish),
      position !== start && position.set(end),
    ];
  }

  private emit(kind: Int, output: Int, { start, slot }: Progress, end: Int): Statement {
    const { kinds, starts, endAddresses } = this.arrays;
    const write = [
      storeShort(slot, kinds, kind),
      storeWord(shl(slot, 1), starts, start),
      storeWord(shl(slot, 1), endAddresses, end),
    ];
    if (output === OUTPUTS.token) return [write, increase(slot, 2)];
    if (output === OUTPUTS.skip)
      return when(this.registers.has(KEEP_SKIPPED), [write, increase(slot, 2)]);
    // Whether the token is kept is not known until run time, where a branch would often be
    // mispredicted. So it is always written, and `slot` moves on only if it is kept.
    const kept = or(eq(output, OUTPUTS.token), ne(this.registers.has(KEEP_SKIPPED), 0));
    return [write, increase(slot, shl(kept, 1))];
  }

  /** Lists the change for the runtime, which keeps the whole stack, and makes it here too. */
  private changeMode(change: Int, { slot, mode }: Progress): Statement {
    const { changeCount, depth } = this.registers;
    const top = cell(shl(depth, 2), this.arrays.stack);
    return [
      storeWord(shl(changeCount, 3), this.arrays.changes, shr(slot, 1)),
      storeWord(shl(changeCount, 3), this.arrays.changes + 4, change),
      increase(changeCount),
      when(eq(change, POP), when(depth, [decrease(depth), mode.set(top)]), [
        when(and(change, PUSH), [top.set(mode), increase(depth)]),
        mode.set(shr(change, 1)),
      ]),
    ];
  }
}

// Finishes the lanes' tokens in a spec whose tokens push and pop. Their ends are known and spaces are
// gone. What is left for each is to look up its outcome (plan/lanes/outcomes.ts) under the condition
// that the token before has left, and to write its kind and context.

import {
  CONDITION_MASK,
  KEEP_SKIPPED,
  NODE_MASK,
  MODE_MATTERED,
} from '../../../../runtime/contract/abi.js';
import type { Outcome, Outcomes } from '../../../plan/lanes/outcomes.js';
import {
  type Callable,
  define,
  loop,
  give,
  type Int,
  locals,
  type Statement,
  when,
} from '../../dsl/language.js';
import {
  add,
  and,
  eq,
  ge,
  increase,
  loadByte,
  loadShort,
  loadWord,
  mul,
  or,
  shl,
  shr,
  storeShort,
  storeWord,
} from '../../dsl/operators.js';
import { conditionOf } from '../../scanner/actions.js';
import type { Parts } from '../../scanner/parts.js';

/** An outcome takes 2^this bytes. */
const SIZE_BITS = 3;

/**
 * Where an outcome has its fields. `next` is the next condition, as the offset of its outcome in a
 * list. `kept` is how far the slot moves on: 2, as the flag KEEP_SKIPPED is, or 0.
 */
const FIELD = { kind: 0, next: 2, kept: 4, pops: 5, pushes: 6, saves: 7 };

/** The `next` of a trap. */
const NO_OUTCOME = 0xffff;

function bytesOf(outcome: Outcome | undefined): number[] {
  if (!outcome) return [0, 0, NO_OUTCOME & 0xff, NO_OUTCOME >> 8, 0, 0, 0, 0];
  const { kind, condition, isKept, pops, saves } = outcome;
  const next = condition << SIZE_BITS;
  const flags = [isKept ? KEEP_SKIPPED : 0, Number(pops), Number(saves !== undefined)];
  return [kind & 0xff, kind >> 8, next & 0xff, next >> 8, ...flags, saves ?? 0];
}

/**
 * Defines `applyOutcomes(from)`, which finishes the tokens from that slot on, and discards the first
 * that is a trap and all after it. It returns the slot that that one had.
 */
export function defineApplying(parts: Parts, outcomes: Outcomes): Callable<'i32'> {
  const { registers, arrays, tables, conditions, actions, plan } = parts;
  const { lists, firstWithStack, skipsLate } = outcomes;
  // One more list, with no outcomes, ends the loop.
  const last = Array<undefined>(conditions.count).fill(undefined);
  const table = tables.bytes([...lists, last].flat().flatMap(bytesOf));
  const modeBits = CONDITION_MASK & (-1 << conditions.modeShift);

  return define('applyOutcomes', 'i32', (from) => {
    // The context is kept in two parts: `top` is its high half, and `offset` stands for its condition.
    const [to, number, outcome, top, offset, next, changed, keepsSkipped] = locals();
    const context = or(top, shr(offset, SIZE_BITS));
    const slot = skipsLate ? to : from;
    const field = (name: keyof typeof FIELD): Int =>
      (FIELD[name] < FIELD.kept ? loadShort : loadByte)(outcome, table + FIELD[name]);
    const copy = (array: number): Statement =>
      storeWord(shl(to, 1), array, loadWord(shl(from, 1), array));
    const written = plan.actions.compatibleModes ? or(context, MODE_MATTERED) : context;

    const useStack = (stop: Statement): Statement => {
      const pop = [
        changed.set(context),
        actions.pop(changed, stop),
        increase(next, shl(and(changed, modeBits), SIZE_BITS)),
        top.set(and(changed, NODE_MASK)),
      ];
      const push = [
        changed.set(or(top, field('saves'))),
        actions.push(changed),
        top.set(and(changed, NODE_MASK)),
      ];
      return when(field('pops'), pop, when(field('pushes'), push));
    };
    const apply = (stop: Statement): Statement => [
      outcome.set(add(mul(number, conditions.count << SIZE_BITS), offset)),
      next.set(field('next')),
      when(eq(next, NO_OUTCOME), stop),
      // This branch goes by the number, which is known long before the outcome is.
      firstWithStack < lists.length && when(ge(number, firstWithStack), useStack(stop)),
      offset.set(next),
      // The next number is loaded now, since a load may stall on a store to the same word.
      number.set(loadShort(from, arrays.kinds + 2)),
      skipsLate && [copy(arrays.starts), copy(arrays.ends)],
      storeShort(slot, arrays.kinds, field('kind')),
      storeWord(shl(slot, 1), arrays.contexts, written),
      skipsLate && increase(to, or(field('kept'), keepsSkipped)),
      increase(from, 2),
    ];

    return [
      storeShort(registers.slot, arrays.kinds, lists.length),
      to.set(from),
      number.set(loadShort(from, arrays.kinds)),
      keepsSkipped.set(registers.has(KEEP_SKIPPED)),
      top.set(and(registers.context, NODE_MASK)),
      offset.set(shl(conditionOf(registers.context), SIZE_BITS)),
      loop(apply),
      registers.context.set(written),
      registers.slot.set(slot),
      give(from),
    ];
  });
}

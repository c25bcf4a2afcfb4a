// What an action does to the condition, the number that picks the next start state. A condition has
// the mode in its high bits and the class of the previous token in its low ones, so a change of mode
// and a new previous token are the same thing: some bits are overwritten.
//
// For example, with one bit for the class, a token of class 1 that enters mode 2 overwrites all bits
// with 0b101. A skipped space overwrites none.

import { type Action, countsAsPrevious } from '../grammar/action.js';
import type { Conditions } from '../grammar/conditions.js';

/** The steps apply in the order of the fields. */
export interface Transition {
  /** Whether the saved mode is restored. */
  readonly pops: boolean;
  /** Whether a mode is saved. */
  readonly pushes: boolean;
  /** The mode that is saved, as a condition's bits, if it is not the current one. */
  readonly savedMode?: number;
  /** The bits of the condition that are overwritten, and their new value. */
  readonly mask: number;
  readonly bits: number;
}

/** For a rule with `split`, this is what its last stretch does. Waiting pushes are no part of it. */
export function transitionOf(
  action: Action,
  { modeShift, count, classOf }: Conditions,
): Transition {
  const { kind, change } = action;
  const classMask = (1 << modeShift) - 1;
  const modeMask = (2 ** Math.ceil(Math.log2(count)) - 1) & ~classMask;
  const { pop = false, mode, push } = change ?? {};
  const entered = push ?? mode;
  const isToken = countsAsPrevious(action);
  return {
    pops: pop,
    pushes: push !== undefined,
    savedMode: push !== undefined && mode !== undefined ? mode << modeShift : undefined,
    mask: (entered === undefined ? 0 : modeMask) | (isToken ? classMask : 0),
    bits: ((entered ?? 0) << modeShift) | (isToken ? classOf[kind] : 0),
  };
}

/** The condition after a transition, leaving aside any pop. */
export function conditionAfter({ mask, bits }: Transition, condition: number): number {
  return (condition & ~mask) | bits;
}

export function changesNothing({ pops, pushes, mask }: Transition): boolean {
  return !pops && !pushes && mask === 0;
}

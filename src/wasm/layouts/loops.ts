// How a block of code passes over the bytes that lead its state back to itself.

import { successors } from '../../automata/dfa.js';
import { type CodeSet, contains, sizeOf } from '../../pattern/code-set.js';
import { type Int, type Local, type Statement, when } from '../dsl/language.js';
import type { Memory } from '../tables/memory.js';
import { increase, loadByte } from '../dsl/operators.js';
import type { Parts } from '../scanner/parts.js';
import { skippedBy } from '../scanner/rows.js';
import { skip } from '../scanner/skip.js';
import { isAmong } from './branching.js';

/** A loop over fewer bytes than this, such as digits or spaces, mostly ends within a few steps. */
const LONG_LOOP = 32;

/**
 * A short loop takes this many bytes one at a time before it skips 16 at once. The processor can
 * guess the outcome of a single step and run on, but has to wait for the result of a skip.
 */
const SINGLE_STEPS = 2;

export function isLongLoop(set: CodeSet): boolean {
  return sizeOf(set) >= LONG_LOOP;
}

/**
 * For each of the states `ids` that has a long loop, the others among them that it leads to. From
 * those, a step to the loop is a return to it, as after an escape in a string.
 */
export function detoursOf(ids: readonly number[], { dfa, view }: Parts): Map<number, Set<number>> {
  const targets = new Map(ids.map((id) => [id, successors(dfa.states[id])]));
  const after = (loop: number): Set<number> => {
    const seen = new Set([loop]);
    for (const id of seen) targets.get(id)?.forEach((target) => seen.add(target));
    seen.delete(loop);
    return seen;
  };
  const loops = ids.filter((id) => isLongLoop(skippedBy(view, id)));
  return new Map(loops.map((id) => [id, after(id)]));
}

/** Moves `address` on to the first byte from `first` on that is not in the skippable set, and loads that. */
export function fetchPast(
  set: CodeSet,
  address: Local,
  first: number,
  byte: Local,
  memory: Memory,
): Statement {
  const fetch = (offset = 0): Statement => byte.set(loadByte(address, offset));
  if (set.length === 0) return [fetch(first), first > 0 && increase(address, first)];
  const steps = isLongLoop(set) ? 0 : SINGLE_STEPS;
  // The address moves once, so that no load waits for the step before it.
  const from = (offset: number): Statement =>
    offset === first + steps
      ? [skip(set, address, offset, memory), fetch()]
      : [
          fetch(offset),
          when(
            staysIn(set, byte, memory),
            from(offset + 1),
            offset > 0 && increase(address, offset),
          ),
        ];
  return from(first);
}

export function staysIn(set: CodeSet, byte: Int, memory: Memory): Int {
  const members = [...Array(256).keys()].filter((value) => contains(set, value));
  return isAmong(byte, members, memory);
}

// How a block of code passes over the bytes that lead its state back to itself.

import { type CodeSet, contains, sizeOf } from '../../pattern/code-set.js';
import { type Local, type Statement, when } from '../language.js';
import type { Memory } from '../memory.js';
import { increase, loadByte } from '../operators.js';
import { skip } from '../skip.js';
import { isAmong } from './branching.js';

/** A loop over fewer bytes than this, such as digits or spaces, mostly ends within a few steps. */
const LONG_LOOP = 32;

/** Such a loop takes this many before it skips: a step is predicted, and a skip is waited for. */
const SINGLE_STEPS = 2;

export function isLongLoop(set: CodeSet): boolean {
  return sizeOf(set) >= LONG_LOOP;
}

/** Moves `address` on to the first byte that is not in the skippable set, and loads that. */
export function fetchPast(set: CodeSet, address: Local, byte: Local, memory: Memory): Statement {
  const fetch = byte.set(loadByte(address));
  if (set.length === 0) return fetch;
  let rest: Statement = [skip(set, address, memory), fetch];
  if (isLongLoop(set)) return rest;
  const members = [...Array(256).keys()].filter((value) => contains(set, value));
  for (let step = 0; step < SINGLE_STEPS; step++) {
    rest = [fetch, when(isAmong(byte, members, memory), [increase(address), rest])];
  }
  return rest;
}

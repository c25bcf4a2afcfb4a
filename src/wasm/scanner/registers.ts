// The state of a scan, as variables in memory. runtime/contract/abi.ts explains the public registers.

import * as abi from '../../../runtime/contract/abi.js';
import type { Int, Variable } from '../dsl/language.js';
import { and, cell } from '../dsl/operators.js';

const PUBLIC = {
  start: abi.START,
  position: abi.POSITION,
  offset: abi.OFFSET,
  origin: abi.ORIGIN,
  mode: abi.MODE,
  windowEnd: abi.WINDOW_END,
  suspended: abi.SUSPENDED,
  status: abi.STATUS,
  changeCount: abi.CHANGE_COUNT,
  beforeEnd: abi.BEFORE_END,
  horizon: abi.HORIZON,
};

/** These last from call to call, and are 0 as a scan begins. */
const LASTING = [
  'memoSize', // bytes of memo entries
  'memoThinning', // how often the spacing of checkpoints has doubled
  'frontier', // the furthest address that a run has read in vain
  'rereads', // long runs in vain since an attempt last began past it
  'stalls', // matches in a row that gave all their text back
  'stallStart',
  'stallPosition',
  'guessing', // whether the lanes have stepped through the latest block
  'credit', // what that has saved, or might have
  'setbacks', // blocks in a row on which it did not pay
  'rest', // blocks that are still left to `code`
] as const;

/** These are set by each call. */
const PASSING = [
  'limit',
  'flags',
  'slot', // twice the number of tokens so far: the offset of the next one's kind
  'depth', // modes saved during this call
  'block', // the stretch that `lanes` is working on
  'blockEnd',
  'boundary', // the first of its boundaries that has not been passed
  'stride', // how far `code` is to go before the lanes are tried again
  'goal', // where that is
] as const;

export type Registers = Record<
  keyof typeof PUBLIC | (typeof LASTING)[number] | (typeof PASSING)[number],
  Variable
> & { has(flag: number): Int };

export const REGISTERS_SIZE = 4 * (abi.REGISTER_COUNT + PASSING.length);

export function registersAt(address: number): Registers {
  const indices = [
    ...Object.entries(PUBLIC),
    ...LASTING.map((name, i) => [name, abi.REGISTER_COUNT - 1 - i] as const),
    ...PASSING.map((name, i) => [name, abi.REGISTER_COUNT + i] as const),
  ];
  const cells = Object.fromEntries(indices.map(([name, i]) => [name, cell(0, address + 4 * i)]));
  return { ...cells, has: (flag: number) => and(cells.flags, flag) } as Registers;
}

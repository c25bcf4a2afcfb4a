// The registers are the state of a scan: words at fixed places in the module's memory, which
// emitters use as variables. `registers.slot.set(0)` is one store.
//
// Scans take turns on one instance, so a slot serves one scan after another, and some memory has
// two uses. This is the rule for when each thing is live. At any other time it may hold anything,
// and has to be written before it is read.
//
//   what                           is live
//   PUBLIC and LASTING registers   for a whole scan. The runtime zeroes the first REGISTER_COUNT
//                                  slots as a scan begins, and takes them along when it moves.
//   PASSING registers              within one call of `scan`. Nothing zeroes them for a new scan.
//   frames (frames.ts)             within one call, and while `suspended` is not 0.
//   a search (closers/search.ts)   likewise.
//   the memo, past the window      until the next `slide`, as far as `memoSize` says.
//   the arrays of tokens           from a call of `scan` to the next.
//   the nodes of the mode stack    from call to call, as far as `nodeCount` says. The runtime has a
//                                  copy, and puts it back after another scan.
//   `units`                        from the runtime's writing of a string to the end of `encode`.
//   `lineText` and `stretches`     around one call of `lines`, which may come between any others.
//   the stop maps                  within one call, once `isMapped` is set. Their counts of uses
//                                  pass from scan to scan, since they only affect speed.
//   the lanes' boundaries          within one call, for the block that ends at `blockEnd`.
//   the lanes' scratch             as a code for each byte until the boundaries are listed, and
//                                  then as a list of possible keywords, within `findKeywords`.
//   the packed tables              in the window, until the module has been instantiated.
//
// PUBLIC slots count up from 0 and LASTING ones down from REGISTER_COUNT - 1, so either list can
// grow until they meet. PASSING slots follow. A register that lasts and holds an address in the
// window must also be listed in `slide` (driver.ts).

import * as abi from '../../../runtime/contract/abi.js';
import type { Int, Variable } from '../dsl/language.js';
import { and, cell } from '../dsl/operators.js';

/** The registers that the runtime reads or writes. runtime/contract/abi.ts explains each. */
const PUBLIC = {
  start: abi.START,
  position: abi.POSITION,
  offset: abi.OFFSET,
  origin: abi.ORIGIN,
  context: abi.CONTEXT,
  windowEnd: abi.WINDOW_END,
  suspended: abi.SUSPENDED,
  status: abi.STATUS,
  nodeCount: abi.NODE_COUNT,
  beforeEnd: abi.BEFORE_END,
  horizon: abi.HORIZON,
  nodeLimit: abi.NODE_LIMIT,
  stalls: abi.STALLS,
  lineWidth: abi.LINE_WIDTH,
};

/** The module's own registers that keep their value from call to call, and begin as 0. */
const LASTING = [
  'rewritten', // the address up to which wide characters have their stand-ins (stand-ins.ts)
  // For the memo, which keeps scanning linear (memo.ts).
  'memoSize', // the bytes that its entries take
  'memoThinning', // how often the spacing of its checkpoints has doubled
  'frontier', // the furthest address that a run has read to without matching that far
  'rereads', // how many such runs in a row began before the frontier
  // For indentation (indentation/widths.ts).
  'lineKnown', // the address up to which the width of a line is known
  // For Lex's `yyless` (cuts.ts).
  'stallStart', // `start` at the first of the matches in a row that gave all their text back
  'stallPosition', // `position` at the first of those matches
  // For deciding whether the layout `lanes` pays on this input (layouts/lanes/ledger.ts).
  'guessing', // whether the current block of input is scanned by lanes, and not by `code` alone
  'credit', // the time that lanes have saved on this block, or would have
  'setbacks', // how many blocks in a row lanes have lost time on
  'rest', // how many more blocks `code` scans alone before lanes are tried again
  'lastMode', // the mode in which the last block began
] as const;

/** The registers that each call of `scan` writes before it reads them. */
export const PASSING = [
  'limit', // the address up to which this call may read
  'flags', // the flags that this call was given
  'slot', // twice the number of tokens so far: the next token's byte offset in `kinds`
  'bias', // what is added to a token's addresses as it is written (offsets.ts)
  'isMapped', // whether this call has decided on its stop maps (layouts/stop-maps.ts)
  // For the layout `lanes` (layouts/lanes/lanes.ts).
  'block', // the address where the current block of input begins
  'blockEnd', // where it ends; each call zeroes this, so that a new block sets the other four
  'boundary', // the first entry in the block's list of token boundaries that is still ahead
  'stride', // how many bytes `code` is to scan before the lanes' tokens are tried again
  'goal', // the address at which `code` will have gone that far
] as const;

export type Registers = Record<
  keyof typeof PUBLIC | (typeof LASTING)[number] | (typeof PASSING)[number],
  Variable
> & { has(flag: number): Int };

/** Each register's name and slot, which is its index among the words of the registers. */
export const SLOTS: readonly (readonly [name: string, slot: number])[] = [
  ...Object.entries(PUBLIC),
  ...LASTING.map((name, i) => [name, abi.REGISTER_COUNT - 1 - i] as const),
  ...PASSING.map((name, i) => [name, abi.REGISTER_COUNT + i] as const),
];

export const REGISTERS_SIZE = 4 * (abi.REGISTER_COUNT + PASSING.length);

export function registersAt(address: number): Registers {
  const cells = Object.fromEntries(SLOTS.map(([name, i]) => [name, cell(0, address + 4 * i)]));
  return { ...cells, has: (flag: number) => and(cells.flags, flag) } as Registers;
}

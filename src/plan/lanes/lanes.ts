// Plans the layout `lanes`: whether a spec has any use for it, the automaton that the lanes run, its
// tables and memory, and the costs by which a module decides to use the lanes on a block of input.

import { ByteView } from '../../automata/bytes.js';
import { type Families, findFamilies } from '../../automata/families.js';
import { fold, type Folded } from '../../automata/lanes/folding.js';
import type { Automaton } from '../automaton.js';
import { needsExtension } from '../extension.js';
import { type Addresses, type Declarations, MemoryPlanner } from '../memory.js';
import { MARGIN, needsStartContexts } from '../scanner.js';
import { assignCodes, type Codes } from './codes.js';

export const LANE_COUNT = 8;

/** Not a multiple of 4096, or the lanes would all want the same lines of the cache. */
const LANE_LENGTH = 4096 - 64;

/** A lane's code for a token has to name a condition, and is one byte. */
const MAX_CONDITIONS = 128;

/** Twice this many kinds must fit a signed 16-bit number; see `Meaning` in codes.ts. */
const MAX_FLAT_TYPES = 2 ** 14;

/** The bytes of an entry in the table of moves. */
export const MOVE_SIZE = 4;

/** A pair's entry has 16 bits for the row, in units of 2^this. With 3, x86 scales it for free. */
const UNIT_BITS = [3, 4];

const REGISTERS = {
  speculates: {
    lifetime: 'scan',
    holds: 'whether lanes scan the current block, and not `code` alone',
  },
  credit: {
    lifetime: 'scan',
    holds: 'the time that lanes have saved on this block, or would have',
  },
  setbacks: { lifetime: 'scan', holds: 'how many blocks in a row lanes have lost time on' },
  rest: { lifetime: 'scan', holds: 'how many more blocks `code` scans alone' },
  lastMode: { lifetime: 'scan', holds: 'the mode in which the last block began' },
  block: { lifetime: 'call', holds: 'where the current block of input begins' },
  blockEnd: {
    lifetime: 'call',
    isZeroedByCall: true,
    holds: 'where it ends, or 0 if there is none',
  },
  boundary: { lifetime: 'call', holds: "the block's first token boundary that is still ahead" },
  stride: {
    lifetime: 'call',
    holds: 'how many bytes `code` scans before the lanes are tried again',
  },
  goal: { lifetime: 'call', holds: 'the address at which `code` will have gone that far' },
  arePairsFilled: { lifetime: 'instance', holds: 'whether the tables of pairs have been made' },
} satisfies Declarations;

/** The unit is the time that the lanes take for one byte. */
export interface Costs {
  /** What the lanes save on a token that they take. */
  readonly token: number;
  /** What a change from `code` to the lanes and back takes. */
  readonly handover: number;
  /** The credit that a block has to pass for the lanes to scan the next. */
  readonly breakEven: number;
  /** The shortest block that the lanes scan. */
  readonly minLength: number;
  /** The most bytes that `code` scans before it tries the lanes' tokens again. */
  readonly maxStride: number;
}

/** The tables for stepping two bytes at a time. They are too large to ship, so the module makes them. */
export interface Pairs {
  readonly unitBits: number;
  /** How many times larger the table of pairs is than that of single moves. */
  readonly spread: number;
  readonly columns: number;
  readonly table: number;
}

export interface LanesPlan {
  readonly laneLength: number;
  /** Whether the spec has one condition and never changes it, so that each token stands alone. */
  readonly isFlat: boolean;
  /** The column of each byte, and for each row and column the next row and the code to write. */
  readonly columnOf: readonly number[];
  readonly rows: readonly (readonly (readonly [next: number, code: number])[])[];
  readonly codes: Codes;
  /** Those of the DFA that was folded. */
  readonly families: Families;
  /** Absent if the tables would be too large. */
  readonly pairs?: Pairs;
  readonly costs: Costs;
  readonly registers: Addresses<typeof REGISTERS>;
  /** Three arrays with a u16 for each byte of a block. */
  readonly arrays: Readonly<Record<'scratch' | 'places' | 'codes', number>>;
}

export function planLanes(
  automaton: Automaton,
  memory: MemoryPlanner,
): { lanes?: LanesPlan; whyNoLanes?: string } {
  const { grammar, conditions, extraction } = automaton;
  if (conditions.count > MAX_CONDITIONS)
    return { whyNoLanes: `it has more than ${MAX_CONDITIONS} conditions` };
  if (needsExtension(grammar)) return { whyNoLanes: 'it has `split`, `remember` or `pushAfter`' };
  if (needsStartContexts(grammar))
    return { whyNoLanes: 'it has `indentation`, and a rule that gives no token changes the mode' };
  const isFlat =
    conditions.count === 1 &&
    grammar.types.length <= MAX_FLAT_TYPES &&
    [...grammar.rules, ...grammar.fallbacks].every(({ action }) => !action.change);
  // A keyword may decide the next condition, so unless the spec is flat, the lanes must see it.
  const dfa = isFlat ? automaton.dfa : automaton.whole;
  const view = new ByteView(dfa, grammar.encoding, automaton.view.standIns);
  const folded = fold(dfa, view, grammar, isFlat ? extraction : undefined);
  if (!folded) return { whyNoLanes: 'each of its matches looks far ahead or gives text back' };

  const { codes, codeOf } = assignCodes(folded, isFlat, grammar);
  const blockSize = LANE_COUNT * LANE_LENGTH;
  const array = (name: string, holds: string): number =>
    memory.region('lanes', name, { size: 2 * (blockSize + MARGIN), lifetime: 'call', holds });
  const lanes: LanesPlan = {
    laneLength: LANE_LENGTH,
    isFlat,
    columnOf: folded.columnOf,
    rows: folded.rows.map((row) => row.map((move) => [move.next, codeOf(move)] as const)),
    codes,
    families: findFamilies(dfa, view),
    pairs: planPairs(folded, memory),
    costs: {
      token: isFlat ? 12 : 6,
      handover: 24,
      breakEven: 0,
      minLength: blockSize / 2,
      maxStride: LANE_LENGTH / 4,
    },
    registers: memory.declare('lanes', REGISTERS),
    arrays: {
      scratch: array('scratch', 'a code for each byte, and then a list of possible keywords'),
      places: array('places', 'where in the block each token ends'),
      codes: array('codes', 'the code of each token'),
    },
  };
  return { lanes };
}

/** Each move becomes a whole row, with a column for each second byte, padded to a unit. */
function planPairs({ rows }: Folded, memory: MemoryPlanner): Pairs | undefined {
  const rowSize = MOVE_SIZE * rows[0].length;
  const size = rowSize * rows.length;
  const spreadFor = (bits: number): number => (Math.ceil(rowSize / 2 ** bits) << bits) / MOVE_SIZE;
  const unitBits = UNIT_BITS.find((bits) => size * spreadFor(bits) <= 2 ** (16 + bits));
  if (!unitBits || rowSize * spreadFor(unitBits) > 2 ** 16) return undefined;
  const spread = spreadFor(unitBits);
  const region = (name: string, size: number, holds: string): number =>
    memory.region('lanes', name, { size, lifetime: 'instance', holds });
  return {
    unitBits,
    spread,
    columns: region('pairColumns', 2 * 2 ** 16, 'the column of each pair of bytes'),
    table: region('pairs', size * spread, 'the moves for pairs of bytes'),
  };
}

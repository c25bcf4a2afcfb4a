// Plans the layout `lanes`: whether a spec has any use for it, the automaton that the lanes run, its
// tables and memory, and the costs by which a module decides to use the lanes on a block of input.

import { ByteView } from '../../automata/bytes.js';
import { fold } from '../../automata/lanes/folding.js';
import { byCondition, byTokenEnds } from '../../automata/lanes/speculation.js';
import type { Automaton } from '../automaton.js';
import { needsExtension } from '../extension.js';
import { type Addresses, type Declarations, type MemoryPlanner, WORD } from '../memory.js';
import { MARGIN, needsStartContexts } from '../scanner.js';
import { canTakeInBulk, type Codes, codesInBulk, isTaken } from './codes.js';
import { type Costs, planCosts } from './costs.js';
import { minimalMoves, type Moves } from './moves.js';
import { type Outcomes, planOutcomes } from './outcomes.js';

export const LANE_COUNT = 8;

/** Not a multiple of 4096, or the lanes would all want the same lines of the cache. */
const LANE_LENGTH = 4096 - 64;

/** An outcome has one byte for the next condition. */
const MAX_CONDITIONS = 256;

/** A move is a word, and the moves for a pair of bytes are two. */
export const PAIR_SIZE = 2 * WORD;

/** A table of pairs has to be filled on first use, and to stay in the cache. Python's takes 1.2 MB. */
const MAX_PAIRS_SIZE = 2 ** 21;

const CACHE_LINE = 64;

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
  saving: { lifetime: 'scan', holds: 'the time that lanes save on a token, by the latest samples' },
  samples: { lifetime: 'scan', holds: 'how many samples that is the mean of' },
  untilSample: { lifetime: 'scan', holds: 'in how many tokens the next sample is due' },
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
  isExpanded: {
    lifetime: 'instance',
    holds: 'whether the tables of moves and picks have been made',
  },
} satisfies Declarations;

export interface LanesPlan {
  readonly laneLength: number;
  readonly moves: Moves;
  /** Absent if a code says all about its token, so that tokens are taken in bulk. */
  readonly outcomes?: Outcomes;
  readonly costs: Costs;
  readonly registers: Addresses<typeof REGISTERS>;
  /** The tables that lanes step through. They are too large to ship, so the module makes them. */
  readonly singles: { readonly table: number; readonly columnSize: number };
  /** For stepping two bytes at a time. Absent if the automaton is too large. */
  readonly pairs?: { readonly table: number; readonly columns: number };
  /** The table of swizzles for compaction, which the module makes too. */
  readonly picks: number;
  /** Three arrays with a u16 for each byte of a block. */
  readonly arrays: Readonly<Record<'byteCodes' | 'places' | 'codes', number>>;
}

export function planLanes(
  automaton: Automaton,
  memory: MemoryPlanner,
): { lanes?: LanesPlan; whyNoLanes?: string } {
  const { grammar, conditions, whole } = automaton;
  if (conditions.count > MAX_CONDITIONS)
    return { whyNoLanes: `it has more than ${MAX_CONDITIONS} conditions` };
  if (needsExtension(grammar)) return { whyNoLanes: 'it has `split`, `remember` or `pushAfter`' };
  if (needsStartContexts(grammar))
    return { whyNoLanes: 'it has `indentation`, and a rule that gives no token changes the mode' };

  // Keywords stay in the automaton, since a state costs a lane nothing and a hash would.
  const view = new ByteView(whole, grammar.encoding, automaton.view.standIns);
  const isInBulk = canTakeInBulk(automaton);
  const speculations = isInBulk ? byCondition(whole, grammar) : byTokenEnds(whole, view, grammar);
  const folded = fold(whole, view, grammar, speculations);
  const endings = [...new Set(folded.rows.flat().flatMap(({ ending }) => ending ?? []))];
  const { codes, outcomes }: { codes: Codes; outcomes?: Outcomes } = isInBulk
    ? { codes: codesInBulk(endings, automaton) }
    : planOutcomes(endings, automaton);
  if (![...codes.values()].some(isTaken))
    return { whyNoLanes: 'each of its matches looks far ahead or gives text back' };

  const moves = minimalMoves(folded, codes);
  const tables = planTables(moves, memory);
  const blockSize = LANE_COUNT * LANE_LENGTH;
  const array = (name: string, holds: string): number =>
    memory.region('lanes', name, { size: 2 * (blockSize + MARGIN), lifetime: 'call', holds });
  const lanes: LanesPlan = {
    laneLength: LANE_LENGTH,
    moves,
    outcomes,
    costs: planCosts(blockSize, tables.pairs !== undefined, isInBulk),
    registers: memory.declare('lanes', REGISTERS),
    ...tables,
    picks: memory.region('lanes', 'picks', {
      size: 256 * 16,
      lifetime: 'instance',
      holds: 'a vector for each mask of eight bits, which gathers those entries',
    }),
    arrays: {
      byteCodes: array('byteCodes', 'the code that a lane wrote for each byte'),
      places: array('places', 'where in the block each token ends'),
      codes: array('codes', 'the code of each token'),
    },
  };
  return { lanes };
}

function planTables({ rows }: Moves, memory: MemoryPlanner): Pick<LanesPlan, 'singles' | 'pairs'> {
  const region = (name: string, size: number, holds: string): number =>
    memory.region('lanes', name, { size, lifetime: 'instance', holds });
  // An odd number of lines spreads the columns over all the sets of the cache.
  const columnSize = CACHE_LINE * (Math.ceil((WORD * rows.length) / CACHE_LINE) | 1);
  const table = region('singles', 256 * columnSize, 'the move for each byte and row');
  const singles = { table, columnSize };

  const rowSize = PAIR_SIZE * rows[0].next.length ** 2;
  if (rowSize * rows.length > MAX_PAIRS_SIZE || rowSize > 2 ** 16) return { singles };
  const pairs = {
    table: region('pairs', rowSize * rows.length, 'the moves for each row and pair of columns'),
    columns: region('pairColumns', 2 * 2 ** 16, 'where in a row each pair of bytes has its moves'),
  };
  return { singles, pairs };
}

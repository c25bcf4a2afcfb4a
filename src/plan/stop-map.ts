// Where names follow closely, `code` spends much of its time waiting for skips: the next token's
// address needs a vector load, its tests and a mask, some thirty cycles in a row. The stop map has
// those masks ready. It has a bit for each byte that a call may read, which is set if the next byte
// ends the loop over names, so the end of a name is a load and a count of zeros away.
//
// Making the map costs by the byte and saves by the token. So a call makes it only if the call before
// entered that loop often enough, and short input never pays for it. Strings and comments are too
// long, and their tests too cheap, for a map to pay.

import { FIRST_NON_ASCII } from '../automata/bytes.js';
import { type CodeSet, contains } from '../pattern/code-set.js';
import type { Automaton } from './automaton.js';
import { isLongLoop, skippedBy, SPACE } from './loops.js';
import { type Addresses, type Declarations, MemoryPlanner } from './memory.js';
import { CAPACITY, MARGIN } from './scanner.js';

// These two were measured on C, JavaScript, Python and prose.

/** The map pays if its loop is entered once in so many bytes. */
const BREAK_EVEN = 64;
/** A call that reads fewer bytes than this makes no map, and says too little about the next. */
const MIN_LENGTH = 2048;

const REGISTERS = {
  isDecided: {
    lifetime: 'call',
    isZeroedByCall: true,
    holds: 'whether this call has decided to make the map or not',
  },
  base: {
    lifetime: 'call',
    holds: "the address in the window that the map's first bit stands for",
  },
  length: { lifetime: 'call', holds: 'how many of its bits hold in this call, or 0' },
  uses: { lifetime: 'instance', holds: 'how often its loop was entered since the last decision' },
} satisfies Declarations;

export interface StopMapPlan {
  /** The bytes of the loop. */
  readonly bytes: CodeSet;
  /** The address of the bits. */
  readonly bits: number;
  readonly registers: Addresses<typeof REGISTERS>;
  readonly breakEven: number;
  /** The fewest bytes for which the map is made, and the most that it covers. */
  readonly minLength: number;
  readonly maxLength: number;
}

/** Gives nothing if no token begins with a loop that looks like that of names. */
export function planStopMap(automaton: Automaton, memory: MemoryPlanner): StopMapPlan | undefined {
  const bytes = loopOfNames(automaton);
  if (!bytes) return undefined;
  return {
    bytes,
    registers: memory.declare('stop map', REGISTERS),
    bits: memory.region('stop map', 'bits', {
      size: CAPACITY / 8 + MARGIN,
      lifetime: 'call',
      holds: 'for each byte, whether the next one ends the loop',
    }),
    breakEven: BREAK_EVEN,
    minLength: MIN_LENGTH,
    maxLength: CAPACITY,
  };
}

/** Of the long loops that a space ends, the one that the most first bytes lead to in the first family. */
function loopOfNames({ families, view }: Automaton): CodeSet | undefined {
  const counts = new Map<number, number>();
  for (const id of families.all[0].row.slice(SPACE, FIRST_NON_ASCII)) {
    if (id >= 0) counts.set(id, (counts.get(id) ?? 0) + 1);
  }
  return [...counts]
    .sort(([, a], [, b]) => b - a)
    .map(([id]) => skippedBy(view, id))
    .find((bytes) => isLongLoop(bytes) && !contains(bytes, SPACE));
}

// Where tokens follow closely, `code` spends most of its time waiting for skips: the next token's
// address needs a vector load, its tests and a mask, some twenty cycles in a row. A stop map has
// those masks ready. It has a bit for each byte that a call may read, which is set if the next byte
// ends a loop, so the end of a name or a string is a load and a count of zeros away.
//
// Making a map costs by the byte and saves by the token. So a call makes one only if the call before
// entered that loop often enough, and short input never pays for it.

import { acceptOf, DEAD } from '../automata/dfa.js';
import { DISPUTED } from '../automata/families.js';
import type { CodeSet } from '../pattern/code-set.js';
import type { Automaton } from './automaton.js';
import { isLongLoop, skippedBy } from './loops.js';
import { memoised } from './memoised.js';
import type { Addresses, Declarations, MemoryPlanner } from './memory.js';
import { CAPACITY, MARGIN } from './scanner.js';
import { type SearchesPlan, skippedBySearch } from './searches.js';

// These were measured on the benchmark's JSON, C and JavaScript files.

/** A third map seldom pays. */
const MAX_MAPS = 2;
/** A map pays if its loop is entered once in so many bytes. */
const BREAK_EVEN = 64;
/** A call that reads fewer bytes than this makes no map, and says too little about the next. */
const MIN_LENGTH = 2048;

const SHARED = {
  areDecided: {
    lifetime: 'call',
    isZeroedByCall: true,
    holds: 'whether this call has decided which maps to make',
  },
  base: { lifetime: 'call', holds: "the address that a map's first bit stands for" },
} satisfies Declarations;

const OF_ONE_MAP = {
  length: { lifetime: 'call', holds: 'how many of its bits hold in this call, or 0' },
  uses: { lifetime: 'instance', holds: 'how often its loop was entered since the last decision' },
} satisfies Declarations;

export interface StopMap {
  /** The bytes of the loop. */
  readonly bytes: CodeSet;
  /** The address of its bits. */
  readonly bits: number;
  readonly registers: Addresses<typeof OF_ONE_MAP>;
}

export interface StopMapsPlan {
  readonly maps: readonly StopMap[];
  readonly registers: Addresses<typeof SHARED>;
  readonly breakEven: number;
  /** The fewest bytes for which a map is made, and the most that it covers. */
  readonly minLength: number;
  readonly maxLength: number;
}

/** Gives nothing if no token begins with a long loop. */
export function planStopMaps(
  automaton: Automaton,
  searches: SearchesPlan | undefined,
  memory: MemoryPlanner,
): StopMapsPlan | undefined {
  const loops = likeliestLoops(automaton, searches);
  if (loops.length === 0) return undefined;
  const registers = memory.declare('stop maps', SHARED);
  const maps = loops.map((bytes, index) => {
    const owner = `stop map ${index}`;
    return {
      bytes,
      registers: memory.declare(owner, OF_ONE_MAP),
      bits: memory.region(owner, 'bits', {
        size: CAPACITY / 8 + MARGIN,
        lifetime: 'call',
        holds: 'for each byte, whether the next one ends the loop',
      }),
    };
  });
  return { maps, registers, breakEven: BREAK_EVEN, minLength: MIN_LENGTH, maxLength: CAPACITY };
}

/** The long loops that the most first bytes lead to: mostly those of names, text or strings. */
function likeliestLoops(
  { grammar, dfa, view, families }: Automaton,
  searches: SearchesPlan | undefined,
): CodeSet[] {
  /** What is skipped after a first byte that leads to this state, in this condition. */
  const skippedIn = memoised((id: number, condition: number): CodeSet => {
    if (id === DEAD) return skippedBySearch(searches?.fallbacks[condition]);
    if (id === DISPUTED) return [];
    const until = grammar.rules[acceptOf(dfa.states[id])]?.action.until;
    return until === undefined ? skippedBy(view, id) : skippedBySearch(searches?.closers[until]);
  });
  const counted = new Map<string, { bytes: CodeSet; count: number }>();
  for (const { row, conditions } of families.all) {
    for (const id of row.slice(0x20, 0x7f)) {
      const bytes = skippedIn(id, conditions[0]);
      counted.set(bytes.join(), { bytes, count: (counted.get(bytes.join())?.count ?? 0) + 1 });
    }
  }
  const loops = [...counted.values()].sort((a, b) => b.count - a.count).map(({ bytes }) => bytes);
  return loops.filter(isLongLoop).slice(0, MAX_MAPS);
}

// Plans the pass that gives multibyte characters their stand-ins (see automata/bytes.ts).

import {
  FIRST_LEAD,
  FIRST_NON_ASCII,
  REPLACEMENT_STAND_IN,
  type StandIns,
} from '../automata/bytes.js';
import { type CodeSet, intersect, subtract, SURROGATES } from '../pattern/code-set.js';
import type { Automaton } from './automaton.js';
import { type Addresses, type Declarations, type MemoryPlanner, WORD } from './memory.js';

export const FIRST_ASTRAL = 0x10000;

/** The bits in which the first two bytes of multibyte characters differ. */
export const PREFIX_BITS = 0x3f3f;

/** The first bytes of the characters of two and three bytes. */
const LEADS = Array.from({ length: 48 }, (_, index) => FIRST_LEAD + index);

const REGISTERS = {
  rewritten: {
    lifetime: 'scan',
    isAddress: true,
    holds: 'the address up to which characters have their stand-ins',
  },
  isFilled: { lifetime: 'instance', holds: 'whether the two tables have been made' },
} satisfies Declarations;

export interface StandInsPlan {
  readonly registers: Addresses<typeof REGISTERS>;
  /**
   * For each first byte from 0xC0 to 0xEF, the stand-in that all its characters have, or 0. Absent if
   * none has one. For `\p{L}` most Cyrillic, Chinese and Korean characters are known by this alone.
   */
  readonly byLead?: readonly number[];
  /** Two tables that are too large to ship. The module makes them when it first needs them. */
  readonly firstBytes: number;
  readonly prefixes: number;
}

/** Gives nothing if no state tells multibyte characters apart. */
export function planStandIns({ view }: Automaton, memory: MemoryPlanner): StandInsPlan | undefined {
  if (view.standIns.length === 0) return undefined;
  const byLead = LEADS.map((lead) => commonStandIn(view.standIns, lead));
  const table = (name: string, size: number, holds: string): number =>
    memory.region('stand-ins', name, { size, lifetime: 'instance', holds });
  return {
    byLead: byLead.some(Boolean) ? byLead : undefined,
    registers: memory.declare('stand-ins', REGISTERS),
    firstBytes: table('firstBytes', FIRST_ASTRAL, 'the first byte of each character, as rewritten'),
    prefixes: table(
      'prefixes',
      WORD * (PREFIX_BITS + 1),
      'what the first two bytes of a character tell',
    ),
  };
}

/** The stand-in of all the characters that begin with a byte, or 0 if they differ or some are ill-formed. */
function commonStandIn(standIns: StandIns, lead: number): number {
  const [bits, lowest] = lead < 0xe0 ? [6, FIRST_NON_ASCII] : [12, 0x800];
  const first = (lead & 0x1f) << bits;
  const codes: CodeSet = [[first, first + 2 ** bits - 1]];
  if (first < lowest || intersect(codes, SURROGATES).length > 0) return 0;
  const index = standIns.findIndex((set) => subtract(codes, set).length === 0);
  return index < 0 ? 0 : REPLACEMENT_STAND_IN - index;
}

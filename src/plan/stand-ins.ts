// Plans the pass that gives multibyte characters their stand-ins (see automata/bytes.ts).

import type { Automaton } from './automaton.js';
import { type Addresses, type Declarations, type MemoryPlanner, WORD } from './memory.js';

export const FIRST_ASTRAL = 0x10000;

/** The bits in which the first two bytes of multibyte characters differ. */
export const PREFIX_BITS = 0x3f3f;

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
  /** Two tables that are too large to ship. The module makes them when it first needs them. */
  readonly firstBytes: number;
  readonly prefixes: number;
}

/** Gives nothing if no state tells multibyte characters apart. */
export function planStandIns({ view }: Automaton, memory: MemoryPlanner): StandInsPlan | undefined {
  if (view.standIns.length === 0) return undefined;
  const table = (name: string, size: number, holds: string): number =>
    memory.region('stand-ins', name, { size, lifetime: 'instance', holds });
  return {
    registers: memory.declare('stand-ins', REGISTERS),
    firstBytes: table('firstBytes', FIRST_ASTRAL, 'the first byte of each character, as rewritten'),
    prefixes: table(
      'prefixes',
      WORD * (PREFIX_BITS + 1),
      'what the first two bytes of a character tell',
    ),
  };
}

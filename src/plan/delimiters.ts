// Plans what a module needs for `remember`, `recall` and `pushAfter` (see grammar/delimiters.ts). All
// three are the general run's work, and it takes every token while a level has a delimiter or a push
// waits. So the layouts know nothing of them.

import { CELLS_SIZE } from '../../runtime/contract/abi.js';
import { applies, situationOf } from '../grammar/conditions.js';
import { keepsDelimiters } from '../grammar/delimiters.js';
import type { Grammar } from '../grammar/grammar.js';
import type { Automaton } from './automaton.js';
import { type Addresses, type Declarations, type MemoryPlanner, WORD } from './memory.js';

/**
 * The words for cells. The runtime may write a third of them before a call. It reads the lists
 * that a call has made by recursion, which this also bounds.
 */
export const CELL_WORDS = 16 * 1024;

const REGISTERS = {
  openerPhase: { lifetime: 'attempt', holds: "which end of an opener's delimiter is sought, or 0" },
  textStart: { lifetime: 'attempt', isAddress: true, holds: 'where that delimiter starts' },
  textEnd: { lifetime: 'attempt', isAddress: true, holds: 'where it ends' },
  recall: {
    lifetime: 'attempt',
    holds: 'the record of the rule with `recall` that is tried, or 0',
  },
  headEnd: { lifetime: 'attempt', isAddress: true, holds: 'where its group would start, or 0' },
  size: { lifetime: 'scan', index: CELLS_SIZE, holds: 'how many words the cells take' },
} satisfies Declarations;

export interface DelimitersPlan {
  readonly registers: Addresses<typeof REGISTERS>;
  /** For each condition, the rules with `recall` that take part in it. */
  readonly recalls: readonly (readonly number[])[];
}

/** Gives nothing for a spec that keeps no delimiters. Its rules with `recall` then never take part. */
export function planDelimiters(
  { grammar, dfa }: Automaton,
  memory: MemoryPlanner,
): DelimitersPlan | undefined {
  if (!keepsDelimiters(grammar)) return undefined;
  const recalling = recallingRules(grammar);
  const recalls = dfa.starts.map((_, condition) => {
    const situation = situationOf(grammar, condition);
    return recalling.filter((rule) => situation && applies(grammar.rules[rule], situation));
  });
  return { registers: memory.declare('delimiters', REGISTERS), recalls };
}

/** The address of the cells. */
export function planCells(memory: MemoryPlanner): number {
  return memory.region('delimiters', 'cells', {
    size: WORD * CELL_WORDS,
    lifetime: 'scan',
    holds: 'the delimiters of the top levels and the waiting pushes, as far as `size` says',
  });
}

export function recallingRules({ rules }: Grammar): number[] {
  return [...rules.keys()].filter((rule) => rules[rule].action.recall !== undefined);
}

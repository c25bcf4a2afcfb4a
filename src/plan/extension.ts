// Plans the context's extension: a second word that is kept with each token, in a spec with `split`,
// `remember` or `pushAfter`. It says how far a split match has got, and leads to the delimiters and
// the waiting pushes (see runtime/contract/abi.ts). A layout runs only while it is 0.

import { EXTENSION, START_EXTENSION } from '../../runtime/contract/abi.js';
import { keepsDelimiters } from '../grammar/delimiters.js';
import type { Grammar } from '../grammar/grammar.js';
import { type Addresses, type Declarations, type MemoryPlanner, WORD } from './memory.js';

const REGISTERS = {
  current: {
    lifetime: 'scan',
    index: EXTENSION,
    holds: "the extension of the next attempt's context",
  },
  atStart: { lifetime: 'scan', index: START_EXTENSION, holds: 'with indentation, that at `start`' },
} satisfies Declarations;

export interface ExtensionPlan {
  readonly registers: Addresses<typeof REGISTERS>;
  /** With indentation, the array of the extension with which each token began. */
  readonly atStarts?: number;
}

export function needsExtension(grammar: Grammar): boolean {
  return Boolean(grammar.splits?.length) || keepsDelimiters(grammar);
}

/** `length` is that of the scanner's arrays. */
export function planExtension(
  grammar: Grammar,
  length: number,
  memory: MemoryPlanner,
): ExtensionPlan | undefined {
  if (!needsExtension(grammar)) return undefined;
  const holds = 'the extension before each token';
  return {
    registers: memory.declare('extension', REGISTERS),
    atStarts:
      grammar.indentation &&
      memory.region('extension', 'atStarts', { size: WORD * length, lifetime: 'call', holds }),
  };
}

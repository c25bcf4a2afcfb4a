// Plans the memory of the pass that adds indents and dedents to the tokens of each call.

import { LEVEL_NODES } from '../../runtime/contract/abi.js';
import { MAX_LEVELS } from '../../runtime/contract/limits.js';
import type { Grammar } from '../grammar/grammar.js';
import { type Addresses, type Declarations, type MemoryPlanner, WORD } from './memory.js';
import { MAX_TOKENS, planTokenArrays, type TokenArrays } from './scanner.js';

/** The words of a level's node. `below` is a node's index, and `depth` counts the links to node 0. */
export const LEVEL_FIELDS = ['width', 'below', 'depth'] as const;

/** The pass copies whole vectors, and so may write this many entries too many. */
const SPARE_ENTRIES = 64;

/** What is known of one line. Its width is in the scanner's register `lineWidth`. */
const LINE = {
  from: { lifetime: 'scan', isAddress: true, holds: 'the first address known to be on the line' },
  to: { lifetime: 'scan', isAddress: true, holds: 'the last address known to be on it' },
  isOpen: { lifetime: 'scan', holds: 'whether more blanks may follow, and add to the width' },
  isAwaited: { lifetime: 'scan', holds: 'whether a token waits for the end of those blanks' },
} satisfies Declarations;

export interface IndentationPlan {
  readonly line: Addresses<typeof LINE>;
  /** The arrays that the runtime reads, in place of the scanner's. */
  readonly arrays: TokenArrays & { readonly tokenLevels: number };
  readonly levels: number;
}

export function planIndentation(grammar: Grammar, memory: MemoryPlanner): IndentationPlan {
  const owner = 'indentation';
  // Every second token may add two of its own, and the levels of earlier calls may all be closed.
  const length = 2 * MAX_TOKENS + MAX_LEVELS + SPARE_ENTRIES;
  return {
    line: memory.declare(owner, LINE),
    arrays: {
      ...planTokenArrays(owner, length, grammar, memory),
      tokenLevels: memory.region(owner, 'tokenLevels', {
        size: WORD * length,
        lifetime: 'call',
        holds: 'the innermost level that is open after each token',
      }),
    },
    levels: memory.region(owner, 'levels', {
      size: WORD * (LEVEL_NODES + LEVEL_FIELDS.length * (MAX_LEVELS + MAX_TOKENS)),
      lifetime: 'scan',
      holds: 'the words that the runtime knows, and a node for each level',
    }),
  };
}

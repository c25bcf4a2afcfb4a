// Plans what every module has, whatever its layout: the registers that say how far a scan has got,
// the arrays of tokens, and the room for the exports `encode` and `lines`.

import * as abi from '../../runtime/contract/abi.js';
import type { EndRule, Grammar } from '../grammar/grammar.js';
import { needsExtension } from './extension.js';
import {
  type Addresses,
  type Declarations,
  type MemoryPlanner,
  type RegisterDeclaration,
  WORD,
} from './memory.js';

/**
 * The most bytes scanned in one call: few enough to stay in the cache, for the engine to switch to
 * optimised code between calls, and for a u16 to number the tokens. It is two blocks of `lanes`.
 */
const STEP = 63 * 1024;

/**
 * The window's first size. It holds STEP units of text at three bytes each, after an unfinished
 * match of STEP bytes.
 */
export const CAPACITY = 5 * STEP;

/**
 * The input that a lexer leaves to the general run before it first calls its layout. The general run
 * takes a few milliseconds for this much. V8 takes 40 to optimise the JavaScript example's layout,
 * and Node waits for that before it exits.
 */
const COLD_BYTES = 256 * 1024;

/** The entries of an array: one for each byte, and some for stores of whole vectors. */
export const MAX_TOKENS = STEP + 32;

/** Vector loads may read this far before and after a text. */
export const MARGIN = 64;

const shared = (index: number, holds: string): RegisterDeclaration => ({
  lifetime: 'scan',
  index,
  holds,
});
const sharedAddress = (index: number, holds: string): RegisterDeclaration => ({
  ...shared(index, holds),
  isAddress: true,
});

/** runtime/contract/abi.ts says more of those that have an index. */
const REGISTERS = {
  start: sharedAddress(abi.START, 'the first byte that is in no token yet'),
  position: sharedAddress(abi.POSITION, 'where the next attempt begins'),
  offset: shared(abi.OFFSET, "the caller's offset for `start`"),
  origin: sharedAddress(abi.ORIGIN, 'where the input begins'),
  context: shared(abi.CONTEXT, 'the context of the next attempt'),
  windowEnd: shared(abi.WINDOW_END, 'where the window ends, which sliding does not change'),
  suspended: shared(abi.SUSPENDED, 'the end of the frames that wait to be resumed, or 0'),
  status: shared(abi.STATUS, 'why `scan` returned'),
  nodeCount: shared(abi.NODE_COUNT, 'how many nodes of the mode stack are in use'),
  beforeEnd: shared(abi.BEFORE_END, 'how many tokens came before the end of the input'),
  memoEnd: sharedAddress(abi.MEMO_END, 'the address below which the memo is in use'),
  nodeLimit: shared(abi.NODE_LIMIT, 'the count of nodes at which a call pauses'),
  stalls: shared(abi.STALLS, 'how many matches in a row gave all their text back'),
  lineWidth: shared(abi.LINE_WIDTH, 'the width of the blanks that begin the current line'),
  limit: { lifetime: 'call', holds: 'the address up to which this call may read' },
  flags: { lifetime: 'call', holds: 'the flags that this call was given' },
  slot: {
    lifetime: 'call',
    isZeroedByCall: true,
    holds: "twice the number of tokens so far: the next token's byte offset in `kinds`",
  },
  bias: { lifetime: 'call', holds: "what is added to a token's addresses as it is written" },
  window: { lifetime: 'instance', holds: 'where the window begins' },
  packed: { lifetime: 'instance', holds: 'how far the packed tables have been read' },
} satisfies Declarations;

/** The addresses of the arrays that a call fills. The manifest's documentation explains each. */
export type TokenArrays = Readonly<
  Record<'kinds' | 'starts' | 'ends' | 'endAddresses' | 'contexts', number> & {
    extensions?: number;
  }
>;

export interface ScannerPlan {
  /** The most bytes scanned in one call, and the first size of the window. */
  readonly step: number;
  readonly capacity: number;
  /** See COLD_BYTES. */
  readonly coldBytes: number;
  readonly registers: Addresses<typeof REGISTERS>;
  readonly arrays: TokenArrays & {
    readonly nodes: number;
    /** For each token, the context in which it began. See `needsStartContexts`. */
    readonly startContexts?: number;
  };
  /** Where `encode` and `lines` take their text from, and where `lines` writes its result. */
  readonly text: Readonly<Record<'units' | 'lineText' | 'stretches', number>>;
}

export function planScanner(
  grammar: Grammar,
  startsCold: boolean,
  memory: MemoryPlanner,
): ScannerPlan {
  const region = (name: string, size: number, holds: string): number =>
    memory.region('scanner', name, { size, lifetime: 'call', holds });
  const registers = memory.declare('scanner', REGISTERS);
  const arrays = {
    ...planTokenArrays('scanner', MAX_TOKENS, grammar, memory),
    nodes: memory.region('scanner', 'nodes', {
      size: WORD * abi.MAX_NODES,
      lifetime: 'scan',
      holds: 'the mode stack, as far as `nodeCount` says',
    }),
    ...(needsStartContexts(grammar) && {
      startContexts: region('startContexts', WORD * MAX_TOKENS, 'the context before each token'),
    }),
  };
  // A unit of a string takes up to three bytes.
  const lineTextSize = 3 * abi.LINE_BLOCK + 3 * MARGIN;
  const stretchesSize = WORD * abi.STRETCH_SIZE * (abi.LINE_BLOCK + 2);
  const text = {
    units: region('units', 2 * MAX_TOKENS, 'the UTF-16 text for `encode`'),
    lineText: region('lineText', lineTextSize, 'the text for `lines`') + MARGIN,
    stretches: region('stretches', stretchesSize, 'the result of `lines`'),
  };
  return {
    step: STEP,
    capacity: CAPACITY,
    coldBytes: startsCold ? COLD_BYTES : 0,
    registers,
    arrays,
    text,
  };
}

export function planTokenArrays(
  owner: string,
  length: number,
  grammar: Grammar,
  memory: MemoryPlanner,
): TokenArrays {
  const array = (name: string, entrySize: number, holds: string): number =>
    memory.region(owner, name, { size: entrySize * length, lifetime: 'call', holds });
  return {
    kinds: array('kinds', 2, 'the kind of each token'),
    starts: array('starts', WORD, 'the offset at which each token starts'),
    ends: array('ends', WORD, 'the offset at which each token ends'),
    endAddresses: array('endAddresses', WORD, 'where in the window each token ends'),
    contexts: array('contexts', WORD, 'the context after each token'),
    ...(needsExtension(grammar) && {
      extensions: array('extensions', WORD, "that context's extension"),
    }),
  };
}

/**
 * An indent stands where the next token starts, and a cursor may go on from there. If only tokens
 * change the mode, and contexts have no extension, the context there is that after the token before.
 * Otherwise it has to be kept.
 */
export function needsStartContexts(grammar: Grammar): boolean {
  const { indentation, rules, fallbacks } = grammar;
  const isSilent = ({ action }: EndRule): boolean => action.output !== 'token' && !!action.change;
  return (
    indentation !== undefined &&
    (needsExtension(grammar) || [...rules, ...fallbacks].some(isSilent))
  );
}

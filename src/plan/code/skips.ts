// Chooses how a loop is skipped. Any loop can be skipped 16 bytes a step with SIMD instructions, but
// the next token has to wait some 25 cycles for even the first step. So where a loop is entered, a
// quicker look comes first, and mostly finds the end.

import { DECODE, FIRST_NON_ASCII } from '../../automata/bytes.js';
import { acceptOf, DEAD, type Dfa, NO_RULE } from '../../automata/dfa.js';
import {
  ASCII,
  type CodeRange,
  type CodeSet,
  contains,
  intersect,
  sizeOf,
  subtract,
} from '../../pattern/code-set.js';
import type { Automaton } from '../automaton.js';
import { BYTES, isLongLoop, SENTINEL, SPACE } from '../loops.js';
import type { Look, Pair, Skip } from './blocks.js';

/** A range of fewer bytes is too small a part of its loop for a look at one word to find the end. */
const MIN_RANGE = 8;

/** A skip goes to a pair only if at most this many bytes end the loop. */
const MAX_EXITS = 6;

/** The second byte of a pair is at most this far from the first, well within the window's margin. */
const MAX_DISTANCE = 8;

const SINGLE_STEPS = 4;

const CAPITALS: CodeRange = [0x41, 0x5a];
const SMALL_LETTERS: CodeRange = [0x61, 0x7a];

/**
 * The skip from the byte after the address, where a loop is entered. `mapped` is the stop map's
 * loop.
 */
export function skipAfter(bytes: CodeSet, mapped?: CodeSet): Skip {
  return { type: 'skip', bytes, offset: 1, first: firstLook(bytes, mapped) };
}

/**
 * As `skipAfter`, for a loop with which a match begins. The processor can predict a single step and
 * run on, but has to wait for a look. So a number, whose integer part is mostly about as long as the
 * last one's, is first read a digit at a time. Measured on coordinates and counts in JSON.
 */
export function skipAfterFirstByte(bytes: CodeSet, mapped?: CodeSet): Skip {
  const skip = skipAfter(bytes, mapped);
  const isShort = skip.first?.by === 'word' && !isLongLoop(bytes);
  return isShort ? { ...skip, singleSteps: SINGLE_STEPS } : skip;
}

/** The skip from the address itself. It is for the rarer ways into a loop, and takes little code. */
export function skipFrom(bytes: CodeSet): Skip {
  return { type: 'skip', bytes, offset: 0 };
}

function firstLook(bytes: CodeSet, mapped?: CodeSet): Look {
  if (bytes.join() === mapped?.join()) return { by: 'stop map' };
  // A loop with spaces in it is mostly longer than a word.
  if (contains(bytes, SPACE)) return { by: 'vector' };
  if (subtract([CAPITALS, SMALL_LETTERS], bytes).length === 0) {
    return { by: 'word', range: SMALL_LETTERS, anyCase: true };
  }
  const [range] = intersect(bytes, ASCII).toSorted((a, b) => sizeOf([b]) - sizeOf([a]));
  return range && sizeOf([range]) >= MIN_RANGE ? { by: 'word', range } : { by: 'vector' };
}

/**
 * Two bytes that end a state's loop only together, because without the second, a run goes on from the
 * first as if that had been part of the loop. A comment has the pair `*` and `/`, so its skip need not
 * stop at the stars in its margin. `.* took=` has a space and, five bytes on, `=`.
 */
export function pairEndingLoop(automaton: Automaton, id: number): Pair | undefined {
  const { dfa, view } = automaton;
  if (!onlyReads(dfa, id)) return undefined;
  const row = view.row(id);
  const exits = BYTES.filter((byte) => row[byte] !== id);
  if (exits.length > MAX_EXITS) return undefined;
  for (const first of exits.filter(isPlain)) {
    const bytes = bytesKeepingApart(automaton, row[first], id);
    if (bytes.length > 0) return { first, second: bytes.at(-1)!, distance: bytes.length };
  }
  return undefined;
}

/**
 * The bytes that have to follow, one after another, for the runs from two states not to meet in one.
 * The list ends where that is not a single byte, or where either run has more to do than read.
 */
function bytesKeepingApart({ dfa, view }: Automaton, left: number, right: number): number[] {
  const bytes: number[] = [];
  while (bytes.length < MAX_DISTANCE && onlyReads(dfa, left) && onlyReads(dfa, right)) {
    const [lefts, rights] = [view.row(left), view.row(right)];
    const mayDiffer = (byte: number): boolean =>
      lefts[byte] !== rights[byte] || lefts[byte] === DECODE;
    const byte = onlyByte((it) => mayDiffer(it) && !view.isContinuation(it));
    if (byte === undefined) break;
    bytes.push(byte);
    [left, right] = [lefts[byte], rights[byte]];
  }
  return bytes;
}

/** The two bytes that every match from a state begins with, if there are such. */
export function pairBeginningMatch({ dfa, view }: Automaton, id: number): Pair | undefined {
  const onlyWayOn = (state: number): number | undefined =>
    onlyReads(dfa, state) ? onlyByte((byte) => view.target(state, byte) !== DEAD) : undefined;
  const first = onlyWayOn(id);
  const second = first === undefined ? undefined : onlyWayOn(view.target(id, first));
  return first === undefined || second === undefined ? undefined : { first, second, distance: 1 };
}

/** Whether a state reads on, with no match and no assertion. */
function onlyReads({ states }: Dfa, id: number): boolean {
  return states[id]?.type === 'read' && acceptOf(states[id]) === NO_RULE;
}

/** Whether a byte is a whole character, and not the sentinel. */
function isPlain(byte: number): boolean {
  return byte > SENTINEL && byte < FIRST_NON_ASCII;
}

/** The one byte that passes a test, if there is just one and that is plain. */
function onlyByte(passes: (byte: number) => boolean): number | undefined {
  const [byte, ...others] = BYTES.filter(passes);
  return others.length === 0 && isPlain(byte) ? byte : undefined;
}

// Plans a tagger (see automata/taggers) as code, with a block for each state. The text is known to
// match, so a block tests only what it must to choose its way. In `/(\S+) \[([^\]]*)\]/` the first
// group is one skip to the next space, and the two characters after it are passed without a look.

import type { ByteView } from '../../automata/bytes.js';
import { loopsOn, type Step, type Tagger, type Transition } from '../../automata/taggers/tagger.js';
import { type CodeSet, contains, fromCodes } from '../../pattern/code-set.js';
import type { Automaton } from '../automaton.js';
import { BYTES, skippable } from '../loops.js';

/** A larger function takes an engine too long to optimise, as for the layout `code`. */
const MAX_STATES = 300;

/** The targets of its transitions are the indices of blocks. */
export interface TaggerBlock {
  /** The bytes that it passes over first. If it has `last`, it stops at the end of the match too. */
  readonly skip?: CodeSet;
  /** If set, it goes straight to the last so many of the bytes that `skip` lacks. */
  readonly lastStops?: number;
  /** The step at the end of the match, if that can come here. */
  readonly last?: Transition;
  /** The steps over one byte. The bytes that none of them has can't occur, or are for `decoded`. */
  readonly branches: readonly { readonly bytes: CodeSet; readonly step: Transition }[];
  /** If a multibyte character has to be decoded, its step by the DFA's class for it. */
  readonly decoded?: readonly (Transition | undefined)[];
}

/** A state's steps, by the classes of the DFA. Those are at least as fine as the tagger's. */
type Row = readonly (Transition | undefined)[];

export function planTaggerBlocks(
  tagger: Tagger,
  { dfa, view }: Automaton,
): { blocks?: TaggerBlock[]; whyNoBlocks?: string } {
  const blockOf = new Map([[0, 0]]);
  for (const id of blockOf.keys()) {
    const { next, last } = tagger.states[id];
    for (const step of [...next, last]) {
      if (step && 'assertion' in step)
        return { whyNoBlocks: 'an assertion decides where its groups lie' };
      if (step?.to !== undefined && !blockOf.has(step.to)) blockOf.set(step.to, blockOf.size);
    }
    if (blockOf.size > MAX_STATES)
      return { whyNoBlocks: `its tagger has over ${MAX_STATES} states` };
  }

  const symbols = dfa.alphabet.classes.map(([[code]]) => tagger.alphabet.symbolOf(code));
  const rowOf = (id: number): Row => symbols.map((it) => tagger.states[id].next[it] as Transition);
  const skips = new Map(Array.from(blockOf.keys(), (id) => [id, skipOf(id, rowOf(id), view)]));
  const renumbered = (step: Transition): Transition => ({ ...step, to: blockOf.get(step.to!) });
  const skipsMultibyte = (id: number): boolean => contains(skips.get(id) ?? [], 0xff);

  const blocks = Array.from(blockOf.keys(), (id): TaggerBlock => {
    const row = rowOf(id);
    const skip = skips.get(id);
    const ofMultibyte = skipsMultibyte(id)
      ? []
      : distinct(view.multibyteSymbols.map((it) => row[it]));
    // A step may take only the first byte of a character, if the next state skips the others.
    const decodes = ofMultibyte.length > 1 || ofMultibyte.some(({ to }) => !skipsMultibyte(to!));
    const byByte = BYTES.map((byte) => {
      if (skip && contains(skip, byte)) return undefined;
      const symbol = view.singleByteSymbols.at(byte);
      return symbol !== undefined ? row[symbol] : decodes ? undefined : ofMultibyte[0];
    });
    return {
      skip,
      // Otherwise the skip stops at more than the exits, and they can't be counted by it.
      lastStops: skipsMultibyte(id) ? tagger.states[id].mostExits : undefined,
      last: tagger.states[id].last as Transition | undefined,
      branches: distinct(byByte).map((step) => ({
        bytes: fromCodes(BYTES.filter((byte) => byByte[byte] === step)),
        step: renumbered(step),
      })),
      decoded: decodes ? row.map((step) => step && renumbered(step)) : undefined,
    };
  });
  return { blocks };
}

/**
 * If a state loops without writing, the bytes that it can pass over: all but those that lead out of
 * the loop. It passes all the bytes of multibyte characters, or none.
 */
export function skipOf(
  id: number,
  row: readonly (Step | undefined)[],
  { singleByteSymbols, multibyteSymbols }: ByteView,
): CodeSet | undefined {
  const loops = (step?: Step): boolean => loopsOn(id, step);
  if (!row.some(loops)) return undefined;
  const stays = (symbol: number): boolean => !row[symbol] || loops(row[symbol]);
  const passesMultibyte = multibyteSymbols.every(stays);
  const passes = (byte: number): boolean =>
    byte < singleByteSymbols.length ? stays(singleByteSymbols[byte]) : passesMultibyte;
  const skip = skippable(fromCodes(BYTES.filter(passes)));
  return skip.length > 0 ? skip : undefined;
}

function distinct(steps: Row): Transition[] {
  return [...new Set(steps)].filter((step) => step !== undefined);
}

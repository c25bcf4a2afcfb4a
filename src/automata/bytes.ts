// The DFA as the bytes of the input show it. An ASCII byte is a character, and so is every byte
// under the encoding `bytes`. A multibyte character, one past ASCII, mostly needs no decoding either: a
// state that treats all of them alike can die on the first byte, or loop over each byte in turn.
//
// Where states do tell multibyte characters apart, the module first overwrites the first byte of
// each with a stand-in: a byte that UTF-8 never uses, and that names the character's class. With
// the rule `\p{L}+`, the bytes C3 A9 of `é` might become FE A9. The letters' state then loops over
// FE and over every continuation byte (80 to BF), just as it does over `a` to `z`. Each ill-formed
// byte is overwritten with the stand-in of U+FFFD, so a continuation byte always belongs to the
// character before it.

import {
  type CodeSet,
  contains,
  type Encoding,
  intersect,
  MAX_CODE_POINT,
  REPLACEMENT_CHARACTER,
  sizeOf,
  subtract,
  union,
} from '../pattern/code-set.js';
import { DEAD, type Dfa } from './dfa.js';

// Where a byte leads is a state, DEAD (-1), or one of these two. So a target is a state if it is 0
// or more.

/** It takes the whole character to know. */
export const DECODE = -2;
/** It depends on which condition of a family holds, or on the character before (see families.ts). */
export const DISPUTED = -3;

export const FIRST_NON_ASCII = 0x80;

/**
 * The bytes from FIRST_NON_ASCII up to this one are continuation bytes: any but the first byte of a
 * character.
 */
export const FIRST_LEAD = 0xc0;

/** The most bytes that a character takes. */
export const MAX_WIDTH = 4;

/** Stand-ins count down from that of U+FFFD, and end where the first bytes of UTF-8 do. */
export const REPLACEMENT_STAND_IN = 0xff;
export const FIRST_STAND_IN = 0xf5;

const MULTIBYTE: CodeSet = [[FIRST_NON_ASCII, MAX_CODE_POINT]];

/** The multibyte characters that each stand-in is for. Any others keep their own first byte. */
export type StandIns = readonly CodeSet[];

/** None if no state needs them. If there are too few, the smallest classes go without. */
export function chooseStandIns(dfa: Dfa, encoding: Encoding): StandIns {
  const view = new ByteView(dfa, encoding, []);
  const decodes = (id: number): boolean =>
    !('probe' in dfa.states[id]) && view.target(id, FIRST_LEAD) === DECODE;
  if (![...dfa.states.keys()].some(decodes)) return [];
  const priority = (set: CodeSet): number =>
    contains(set, REPLACEMENT_CHARACTER) ? Infinity : sizeOf(set);
  return view.multibyteSymbols
    .map((symbol) => intersect(dfa.alphabet.classes[symbol], MULTIBYTE))
    .sort((a, b) => priority(b) - priority(a))
    .slice(0, REPLACEMENT_STAND_IN + 1 - FIRST_STAND_IN);
}

/** The methods take states that go by class, and no probes. */
export class ByteView {
  /** The class of each byte that is a character by itself. */
  readonly singleByteSymbols: readonly number[];
  /** The classes with a character of several bytes. */
  readonly multibyteSymbols: readonly number[];
  /**
   * For each byte, the classes of the characters that it can be a part of. Bytes that every state
   * treats alike have the same array.
   */
  readonly symbolsOf: readonly (readonly number[])[];
  /**
   * For each state that has been asked about, whether it loops over the continuation bytes of
   * characters.
   */
  private readonly continuationLoops: boolean[] = [];
  /** For each array in `symbolsOf` with several classes, what `characterTarget` gave for each state. */
  private readonly commonTargets = new Map<readonly number[], number[]>();

  constructor(
    private readonly dfa: Dfa,
    encoding: Encoding,
    readonly standIns: StandIns,
  ) {
    const singleBytes = encoding === 'bytes' ? 256 : FIRST_NON_ASCII;
    const { alphabet } = dfa;
    const symbolsIn = (set: CodeSet): number[] =>
      [...alphabet.classes.keys()].filter((it) => intersect(alphabet.classes[it], set).length > 0);
    this.singleByteSymbols = Array.from({ length: singleBytes }, (_, byte) =>
      alphabet.symbolOf(byte),
    );
    this.multibyteSymbols = symbolsIn([[singleBytes, MAX_CODE_POINT]]);

    const singles = alphabet.classes.map((_, symbol) => [symbol]);
    const byStandIn = standIns.map(symbolsIn);
    const others =
      standIns.length > 0 ? symbolsIn(subtract(MULTIBYTE, union(...standIns))) : undefined;
    // If every class has a stand-in, other first bytes never show, and are lumped with U+FFFD's.
    const byLead = others?.length === 0 ? byStandIn[0] : (others ?? this.multibyteSymbols);
    this.symbolsOf = Array.from({ length: 256 }, (_, byte) => {
      if (byte < singleBytes) return singles[this.singleByteSymbols[byte]];
      if (byte < FIRST_LEAD) return this.multibyteSymbols;
      return byStandIn[REPLACEMENT_STAND_IN - byte] ?? byLead;
    });
  }

  /** Whether a byte is sure to be inside a character, and not its first. */
  isContinuation(byte: number): boolean {
    return this.standIns.length > 0 && byte >= FIRST_NON_ASCII && byte < FIRST_LEAD;
  }

  /** Where the whole character of this byte takes a state, or DECODE if the byte can't tell. */
  characterTarget(id: number, byte: number): number {
    const { next } = this.dfa.states[id];
    const symbols = this.symbolsOf[byte];
    const first = next[symbols[0]] ?? DEAD;
    if (symbols.length <= 1) return first;
    if (!this.commonTargets.has(symbols)) this.commonTargets.set(symbols, []);
    const known = this.commonTargets.get(symbols)!;
    return (known[id] ??= symbols.every((symbol) => next[symbol] === first) ? first : DECODE);
  }

  /**
   * Where this one byte takes a state. For a multibyte character that is DECODE, unless the state that
   * it leads to will loop over the rest of its bytes.
   */
  target(id: number, byte: number): number {
    const reads = this.dfa.states[id].type === 'read';
    if (reads && this.isContinuation(byte)) return this.loopsOverContinuations(id) ? id : DEAD;
    const target = this.characterTarget(id, byte);
    if (!reads || target < 0 || byte < this.singleByteSymbols.length) return target;
    return this.loopsOverContinuations(target) ? target : DECODE;
  }

  /** As `target`, once any assertions about the next character have been answered by this byte. */
  targetPastAssertions(id: number, byte: number): number {
    const { states } = this.dfa;
    while (states[id]?.type === 'ahead')
      id = this.isContinuation(byte) ? DEAD : this.target(id, byte);
    if (id < 0) return id;
    return states[id].type === 'read' ? this.target(id, byte) : DECODE;
  }

  /** Where each of the 256 bytes takes a state. */
  row(id: number): number[] {
    const row: number[] = [];
    this.symbolsOf.forEach((symbols, byte, all) =>
      row.push(symbols === all[byte - 1] ? row[byte - 1] : this.target(id, byte)),
    );
    return row;
  }

  private loopsOverContinuations(id: number): boolean {
    return (this.continuationLoops[id] ??= this.findContinuationLoop(id));
  }

  private findContinuationLoop(id: number): boolean {
    const { type, next } = this.dfa.states[id];
    if (type !== 'read') return false;
    const loops = (symbol: number): boolean => next[symbol] === id;
    // Without stand-ins, a continuation byte may also be an ill-formed character of its own.
    return this.standIns.length > 0
      ? this.multibyteSymbols.some(loops)
      : this.multibyteSymbols.every(loops);
  }
}

// A family is a group of conditions whose start states agree on nearly every first byte. JavaScript
// has one condition after an operand and another before, and they differ only on `/`. Looking at the
// byte first, a scanner need not ask which of the two holds unless that byte is a `/`. So it is spared
// a branch for each token, and one that is hard to predict.
//
// Lookbehind is treated alike. A start that looks back, for `^` or `\b`, leads to one of several
// states. Where they agree on the first byte, there is no need to look. The first attempt of the
// input, which has no character before it, is not covered.

import type { Conditions } from '../grammar/conditions.js';
import { type ByteView, DECODE, DISPUTED, FIRST_NON_ASCII } from './bytes.js';
import { DEAD, type Dfa } from './dfa.js';

/** A condition joins a family if they then dispute no more ASCII bytes than this. */
const MAX_DISPUTED = 8;

/** The search for a family to join tries only so many, which bounds its time. */
const MAX_TRIED = 64;

export interface Family {
  readonly conditions: readonly number[];
  /** For each byte, the state that has read it as the first of an attempt; or DEAD, or DISPUTED. */
  readonly row: readonly number[];
}

export interface Families {
  /** The first has condition 0. */
  readonly all: readonly Family[];
  /** For each condition, the index of its family. */
  readonly indexOf: readonly number[];
}

export function findFamilies(dfa: Dfa, view: ByteView): Families {
  const all: { conditions: number[]; row: number[] }[] = [];
  const byStart = new Map<number, number>();

  function place(start: number): number {
    const row = Array.from({ length: 256 }, (_, byte) => firstTarget(dfa, view, start, byte));
    const index = all.slice(0, MAX_TRIED).findIndex((family) => areClose(family.row, row));
    if (index < 0) return all.push({ conditions: [], row }) - 1;
    all[index].row = row.map((target, byte) => agreed(target, all[index].row[byte]));
    return index;
  }

  const indexOf = dfa.starts.map((start, condition) => {
    if (!byStart.has(start)) byStart.set(start, place(start));
    all[byStart.get(start)!].conditions.push(condition);
    return byStart.get(start)!;
  });
  return { all, indexOf };
}

/**
 * For each mode, the first with which it shares its families and its keywords; undefined if no two
 * do. A cursor that is steered from one such mode to another can keep most of the tokens ahead of it.
 */
export function findCompatibleModes(
  { indexOf }: Families,
  { modeShift, count }: Conditions,
  keywordGroups: readonly (number | undefined)[] = [],
): number[] | undefined {
  const firsts = new Map<string, number>();
  const compatible = Array.from({ length: count >> modeShift }, (_, mode) => {
    const bounds = [mode << modeShift, (mode + 1) << modeShift];
    const key = [indexOf.slice(...bounds), keywordGroups.slice(...bounds)].join();
    if (!firsts.has(key)) firsts.set(key, mode);
    return firsts.get(key)!;
  });
  return firsts.size < compatible.length ? compatible : undefined;
}

/** Where a byte takes a state, whatever character stands before it. */
function firstTarget(dfa: Dfa, view: ByteView, id: number, byte: number): number {
  if (id === DEAD || view.isContinuation(byte)) return DEAD;
  if (id === DECODE) return DISPUTED;
  const { type, next } = dfa.states[id];
  if (type === 'behind') {
    const targets = new Set(next.subarray(0, dfa.alphabet.edge));
    return Array.from(targets, (it) => firstTarget(dfa, view, it, byte)).reduce(agreed);
  }
  if (type === 'ahead') return firstTarget(dfa, view, view.target(id, byte), byte);
  const target = type === 'read' ? view.characterTarget(id, byte) : DECODE;
  return target === DECODE ? DISPUTED : target;
}

function agreed(left: number, right: number): number {
  return left === right ? left : DISPUTED;
}

/** Small modes may differ on few bytes and yet have nothing in common, so they must share more. */
function areClose(left: readonly number[], right: readonly number[]): boolean {
  const ascii = left.slice(0, FIRST_NON_ASCII);
  const disputed = ascii.filter((target, byte) => target !== right[byte]).length;
  const shared = ascii.filter((target, byte) => target >= 0 && target === right[byte]).length;
  return disputed <= MAX_DISPUTED && shared > disputed;
}

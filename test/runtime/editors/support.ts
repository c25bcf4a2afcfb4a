import fc from 'fast-check';
import { parseLex, type Spec } from 'wasmlex';
import { type Lexer, loadSync } from 'wasmlex/runtime';
import { PIECES } from '../../../runtime/contract/pieces.js';
import { BUILDS } from '../../support/builds.js';
import { declaringSpecs, inputsInLines } from '../../support/random-declarations.js';
import { lexFiles, specs } from '../../support/random-specs.js';
import { farReaching, longRuns } from '../far-reaching.js';
import { inEveryLayout } from '../support.js';

const stringsOf = (inputs: fc.Arbitrary<string | Uint8Array>) =>
  inputs.filter((input) => typeof input === 'string');

/** Kinds of random specs, each with random text for it and a number of runs. */
export const KINDS: [string, fc.Arbitrary<Spec>, fc.Arbitrary<string>, number][] = [
  ['random specs', specs, stringsOf(inputsInLines), 10],
  ['random declarations', declaringSpecs, stringsOf(inputsInLines), 12],
  ['random Lex files', lexFiles.map((text) => parseLex(text)), stringsOf(inputsInLines), 4],
  ['rules that read far ahead', farReaching, stringsOf(longRuns), 4],
];

export const builds = fc.constantFrom(...BUILDS);

/** Within a property, a spec is discarded if it is past the budget of states, or rescans for ever. */
export async function lexerIn(way: (typeof BUILDS)[number], spec: Spec): Promise<Lexer> {
  const [wasm] = await inEveryLayout(spec, [way]);
  return loadSync(wasm);
}

export interface Edit {
  start: number;
  end: number;
  inserted: string;
}

export const applied = (text: string, { start, end, inserted }: Edit) =>
  text.slice(0, start) + inserted + text.slice(end);

/** The offsets inside a surrogate pair or a CR LF. */
const seamsOf = (text: string) =>
  Array.from(text.matchAll(/[\ud800-\udbff][\udc00-\udfff]|\r\n/g), ({ index }) => index + 1);

/**
 * A text of several segments, and a function that makes the next edit of it. That is random, or
 * inside a pair, or right at an offset that matters to incremental scanning.
 */
export function sessionsOf(texts: fc.Arbitrary<string>) {
  return fc
    .tuple(fc.array(texts, { minLength: 4, maxLength: 12 }), fc.integer())
    .map(([phrases, seed]) => {
      const numbers = fc.sample(fc.noBias(fc.nat()), { seed, numRuns: 997 });
      let next = 0;
      const below = (bound: number) => numbers[next++ % numbers.length] % bound;
      const pick = <T>(items: T[]) => items[below(items.length)];
      const all = [...phrases, '\r\n', '🦊', ' a'];
      const textOf = (length: number) => {
        let text = '';
        while (text.length < length) text += pick(all);
        return text;
      };
      const editOf = (text: string, hot: number[]): Edit => {
        const anywhere = below(text.length + 1);
        const near = pick([0, text.length, ...hot, ...hot]) + below(5) - 2;
        const place = pick([anywhere, near, near, pick([anywhere, ...seamsOf(text)])]);
        const start = Math.max(Math.min(place, text.length), 0);
        const end = Math.min(start + pick([0, 0, 0, 1, 1, 2, below(40), below(900)]), text.length);
        const unit = pick([...'abc \t\r\n\ufeff', '\ud83e', '\udd8a']);
        const inserted = pick(['', '', unit, unit, unit, pick(all), pick(all), textOf(below(900))]);
        return { start, end, inserted };
      };
      return { phrases, seed, textOf, editOf, below, rewind: () => void (next = 0) };
    });
}

/**
 * The lexer, and an account of its scans in pieces: how much text they were given, and how far from
 * a scan's beginning each piece ended and each restart point stood.
 */
export function watched<L extends object>(lexer: L) {
  const account = { scanned: 0, offsets: [] as number[] };
  const pieces = lexer[PIECES];
  const open = (...args: unknown[]) => {
    const scan = pieces.open(...args);
    let fed = 0;
    const write = (piece: string, isLast: boolean) => {
      const place = scan.write(piece, isLast);
      account.scanned += piece.length;
      account.offsets.push((fed += piece.length), place?.offset ?? 0);
      return place;
    };
    return { write, take: () => scan.take(), close: () => scan.close() };
  };
  return { lexer: pieces ? { ...lexer, [PIECES]: { ...pieces, open } } : lexer, account };
}

/** The lexer as it would be in a module that an earlier release generated. */
export function withoutPieces<L extends object>(lexer: L): L {
  const copy = { ...lexer };
  delete copy[PIECES];
  return copy;
}

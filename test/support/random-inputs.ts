// Random inputs over the letters that random specs use. Runs reach past one SIMD step.

import fc from 'fast-check';

const COMMON = [...'aaaabbbc'];
const RARE = [...'AB  \n\n\r1_\0ksKSéÉü€🦊\u017f\u212a\u00a0\u2028\ufeff\ufffd'];

/** Stray, cut short, overlong, a surrogate, past U+10FFFF, and Latin-1. */
const ILL_FORMED = [
  '80',
  'a9',
  'c3',
  'e282',
  'f09fa6',
  'c080',
  'e08080',
  'eda080',
  'f4908080',
  'e9',
  'ff',
];

export function textsOf(rare: string[]): fc.Arbitrary<string> {
  const character = fc.oneof(
    { weight: 2, arbitrary: fc.constantFrom(...COMMON) },
    fc.constantFrom(...rare),
  );
  const run = fc
    .tuple(fc.array(character, { minLength: 1, maxLength: 2 }), fc.integer({ min: 2, max: 20 }))
    .map(([unit, count]) => unit.join('').repeat(count));
  const piece = fc.oneof({ weight: 12, arbitrary: character }, run);
  return fc.array(piece, { maxLength: 16, size: 'max' }).map((pieces) => pieces.join(''));
}

/** Well-formed text. */
export const texts = textsOf(RARE);

/** Strings with lone surrogates and byte-order marks. */
export const strings = fc
  .tuple(fc.constantFrom('', '', '', '', '\ufeff'), textsOf([...RARE, '\ud83e', '\udd8a']))
  .map((parts) => parts.join(''));

/** UTF-8, in part ill-formed. It never begins with a UTF-16 mark. */
export const byteInputs: fc.Arbitrary<Uint8Array> = fc
  .tuple(strings, fc.array(fc.tuple(fc.nat(60), fc.constantFrom(...ILL_FORMED)), { maxLength: 3 }))
  .map(([text, faults]) => {
    const bytes = [...Buffer.from(text)];
    for (const [at, hex] of faults)
      bytes.splice(at % (bytes.length + 1), 0, ...Buffer.from(hex, 'hex'));
    return Uint8Array.from(bytes);
  });

export const inputs: fc.Arbitrary<string | Uint8Array> = fc.oneof(strings, byteInputs);

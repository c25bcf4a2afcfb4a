// A file that was pasted from a web page or a word processor has characters that look like a space,
// or like nothing. flex takes them for ordinary text, so a message about one has to name it.

/** A class of a RegExp with the flag u. U+DCA0 is how decode.ts keeps Latin-1's no-break space. */
export const ODD_SPACE = String.raw`[\xa0\u2000-\u200d\u202f\u205f\u2060\u3000\ufeff\udca0]`;

const IS_ODD_SPACE = new RegExp(ODD_SPACE, 'u');

/** How a sentence begins that is about such a character, if this is one. */
export function nameOfOddSpace(character: string): string | undefined {
  if (!IS_ODD_SPACE.test(character)) return undefined;
  if (character === '\udca0') return 'A no-break space (the byte A0)';
  const code = `U+${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}`;
  if (/[\xa0\u2007\u202f]/.test(character)) return `A no-break space (${code})`;
  return /\p{Zs}/u.test(character)
    ? `A Unicode space (${code})`
    : `An invisible character (${code})`;
}

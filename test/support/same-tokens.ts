// Compares two lists of tokens, however long. `toEqual` is slow on a long list and prints all of it,
// and a comparison of two strings says only that they differ.

import { expect } from 'vitest';

/** How many tokens are shown on each side of the first difference. */
const NEIGHBOURS = 3;

/**
 * Fails at the first token that differs, and shows it among its neighbours. A token is any value
 * that JSON can hold. `where` is added to the message, and may depend on that token's index.
 */
export function expectSameTokens(
  found: readonly unknown[],
  expected: readonly unknown[],
  where: string | ((index: number) => string) = '',
): void {
  if (JSON.stringify(found) === JSON.stringify(expected)) return;
  for (let index = 0; index < Math.max(found.length, expected.length); index++) {
    if (JSON.stringify(found[index]) === JSON.stringify(expected[index])) continue;
    const around = (tokens: readonly unknown[]) => {
      const first = Math.max(0, index - NEIGHBOURS);
      const shown = tokens.slice(first, index + NEIGHBOURS + 1);
      return Object.fromEntries(shown.map((token, i) => [`token ${first + i}`, token]));
    };
    const place = typeof where === 'string' ? where : where(index);
    const counts = `${found.length} found, ${expected.length} expected`;
    const message = `token ${index} differs (${counts}) ${place}`.trimEnd();
    // This passes, and the search goes on, if the two differ only in the order of their keys.
    expect(around(found), message).toEqual(around(expected));
  }
}

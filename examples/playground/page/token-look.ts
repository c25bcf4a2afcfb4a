/** Steps of this angle keep any number of hues far apart. */
const GOLDEN_ANGLE = 137.5;

/** The kind of `error` in every lexer. */
export const ERROR_KIND = 0;

/** The attributes that give a kind of token its colour, in the input and in the table alike. */
export function tokenLook(kind: number): Record<string, string> {
  if (kind === ERROR_KIND) return { class: 'token error' };
  return { class: 'token', style: `--hue: ${kind * GOLDEN_ANGLE}` };
}

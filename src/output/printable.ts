// Users' text, made safe to show: nothing in it moves the cursor, reorders a line or hides.

const UNSEEN = /(?! )[\p{C}\p{Z}]/gu;
const NAMED: Readonly<Record<string, string>> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' };

/** Writes control, format, unassigned and blank characters (but for the space) as escapes. */
export function printable(text: string): string {
  return text.replace(UNSEEN, (character) => NAMED[character] ?? escape(character.codePointAt(0)!));
}

/** A JavaScript string literal. */
export function quote(text: string): string {
  return `"${printable(text.replace(/["\\]/g, '\\$&'))}"`;
}

export function escape(code: number): string {
  const digits = code.toString(16).toUpperCase();
  return code <= 0xff ? `\\x${digits.padStart(2, '0')}` : `\\u{${digits}}`;
}

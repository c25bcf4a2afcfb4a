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

/** Verbatim between backticks, if that spares escapes; otherwise as `quote` has it. */
export function display(text: string): string {
  const isVerbatim = /["\\]/.test(text) && !text.includes('`') && printable(text) === text;
  return isVerbatim ? `\`${text}\`` : quote(text);
}

/** Shortens long text to its first 60 characters and an ellipsis, to fit it into a message. */
export function abridge(text: string): string {
  return text.replace(/^(.{60}).{4,}$/su, '$1…');
}

/** JSON.stringify leaves some control characters as they are. */
export function toJson(value: unknown, indent?: number): string {
  const escapeUnit = (unit: string): string =>
    `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return JSON.stringify(value, undefined, indent).replace(UNSEEN, (character) =>
    character === '\n' ? character : character.split('').map(escapeUnit).join(''),
  );
}

export function escape(code: number): string {
  const digits = code.toString(16).toUpperCase();
  return code <= 0xff ? `\\x${digits.padStart(2, '0')}` : `\\u{${digits}}`;
}

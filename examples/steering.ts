// A parser steers a cursor where only the grammar knows what a text is. Here `>>` shifts in a value,
// but closes two lists in a type, as in `let a: List<List<int>> = b >> 1;`. Only the parser
// enters the mode `type`, so the compiler's warning that no rule does is to be expected.

import { defineLexer, literals } from 'wasmlex';
import type { Cursor } from 'wasmlex/runtime';

const shared = {
  space: { match: /\s+/, skip: true },
  ...literals(['let', ':', '=', ';', ',', '<', '>']),
  name: /[A-Za-z]\w*/,
} as const;

export default defineLexer({
  tokens: { ...shared, number: /\d+/, ...literals(['>>', '>=']) },
  modes: { type: shared },
});

export interface Declaration {
  readonly name: string;
  readonly type: Type;
  /** The texts of the value's tokens. */
  readonly value: string[];
}

interface Type {
  readonly name: string;
  readonly parameters: Type[];
}

/** Reads `let name: type = value;`, from a cursor that stands before the `let`. */
export function parseDeclaration(cursor: Cursor): Declaration {
  take(cursor, 'let');
  const name = take(cursor, 'name');
  take(cursor, ':');

  cursor.pushMode('type');
  const type = parseType(cursor);
  cursor.popMode();

  take(cursor, '=');
  const value: string[] = [];
  while (cursor.next() && cursor.type !== ';') value.push(cursor.text);
  return { name, type, value };
}

function parseType(cursor: Cursor): Type {
  const name = take(cursor, 'name');
  const parameters: Type[] = [];
  if (accept(cursor, '<')) {
    do parameters.push(parseType(cursor));
    while (accept(cursor, ','));
    take(cursor, '>');
  }
  return { name, parameters };
}

/** Moves to the next token if it has this type, and otherwise stays. */
function accept(cursor: Cursor, type: string): boolean {
  const saved = cursor.save();
  if (cursor.next() && cursor.type === type) return true;
  cursor.restore(saved);
  return false;
}

function take(cursor: Cursor, type: string): string {
  if (accept(cursor, type)) return cursor.text;
  throw new SyntaxError(`Expected ${type} after offset ${cursor.end}.`);
}

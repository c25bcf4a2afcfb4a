// Steers the JavaScript lexer: `/` begins a regular expression where an operand may come, and
// divides elsewhere. A parser knows which. This judges by the tokens before, and so takes the `}` of
// a function or class expression for the end of a statement, and `await` and `yield` for keywords.

import type { Cursor } from 'wasmlex/runtime';

const setOf = (types: string): Set<string> => new Set(types.split(' '));

const OPERANDS = setOf('name privateName number string regex this super null true false ] `');
const BEFORE_CONDITION = setOf('if while for with');
/** Unless it follows an operand, `{` opens a block only after these. */
const BEFORE_BLOCK = setOf('; { } ) => else do try catch finally class');

/** Calls `visit` with the cursor at each token. */
export function eachToken(cursor: Cursor, visit: (token: Cursor) => void): void {
  /** For each open bracket, whether its closing one ends an operand. */
  const brackets: boolean[] = [];
  let previous = ';';
  let afterOperand = false;

  while (cursor.next()) {
    visit(cursor);

    // Even a keyword is a name after a dot.
    const isMember = previous === '.' || (previous === '?.' && /^\w/.test(cursor.type));
    const type = isMember ? 'name' : cursor.type;
    if (type === '(') brackets.push(!BEFORE_CONDITION.has(previous));
    if (type === '{' || type === '${') brackets.push(!afterOperand && !BEFORE_BLOCK.has(previous));
    if (type === ')' || type === '}') afterOperand = brackets.pop() ?? false;
    else if (type !== '++' && type !== '--') afterOperand = OPERANDS.has(type);
    previous = type;

    if (cursor.mode !== 'template') cursor.setMode(afterOperand ? 'afterOperand' : 'main');
  }
}

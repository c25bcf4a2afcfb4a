// Tells variables from constants by how code uses them. `return kind;` and `return NUM;` look alike,
// but if anything assigns to `kind`, the first gives no fixed token.

import { isName, matchBrackets, spell, type CodeToken } from './tokens.js';

export interface Variables {
  /** The names that the code declares. Other code that uses one of them means something else. */
  readonly own: ReadonlySet<string>;
  /** The other names that it assigns to, or passes by address. */
  readonly shared: ReadonlySet<string>;
}

const ASSIGNMENT = /^(?:[-+*/%&|^]|<<|>>)?=$/;
export const STEP = /^(?:\+\+|--)$/;
/** An `enum` up to its brace, or a `const` with a number for its value. */
const CONSTANT = /^(?:enum(?: [\w:]+)* \{|const(?:expr)?(?: \w+)+ = \d\w* ;)/;
const LONGEST_CONSTANT = 10;
const TYPE = /^(?:int|char|long|short|unsigned|signed|bool|auto)$/;

export function findVariables(code: readonly CodeToken[]): Variables {
  const closers = matchBrackets(code);
  const text = (index: number): string => code[index]?.text ?? '';
  const ahead = (index: number): string => spell(code.slice(index, index + LONGEST_CONSTANT));
  const [own, shared] = [new Set<string>(), new Set<string>()];
  for (let index = 0; index < code.length; index++) {
    const [owner, before, word, after] = [-2, -1, 0, 1].map((step) => text(index + step));
    // Pass over what declares constants, though it has an `=`.
    const constant = /^(?:enum|const)/.test(word) && CONSTANT.exec(ahead(index))?.[0];
    if (constant) index = closers[index + constant.split(' ').length - 1];
    if (constant || !isName(word) || before === '.' || (before === '->' && owner !== 'this'))
      continue;

    const followsType = isName(before) && before !== 'BEGIN' && /^[=;,(){]$/.test(after);
    if (TYPE.test(before) || followsType) {
      own.add(word);
    } else if (isWritten(code, index, index + 1)) {
      shared.add(variableName(before === '::' && isName(owner) ? [owner, word] : [word]));
    }
  }
  for (const name of own) shared.delete(name);
  return { own, shared };
}

/** Whether the expression from `start` up to `end` is assigned, stepped, or has its address taken. */
export function isWritten(code: readonly CodeToken[], start: number, end: number): boolean {
  const text = (index: number): string => code[index]?.text ?? '';
  // Macros put their arguments in parentheses: `(kind) = 1`.
  while (text(start - 1) === '(' && text(end) === ')' && !takesParentheses(text(start - 2))) {
    [start, end] = [start - 1, end + 1];
  }
  const [before, after] = [text(start - 1), text(end)];
  return (
    ASSIGNMENT.test(after) || STEP.test(before) || STEP.test(after) || isAddressed(code, start)
  );
}

/**
 * Whether an `&` takes the address of what begins at `start`. After an operand it is a bitwise and.
 */
export function isAddressed(code: readonly CodeToken[], start: number): boolean {
  return code[start - 1]?.text === '&' && !/^(?:[\w$']|[)\]]$)/.test(code[start - 2]?.text ?? '');
}

function takesParentheses(word: string): boolean {
  return isName(word) || /^(?:if|while|switch)$/.test(word);
}

/** How a variable is known in those sets: `b::c` for the path `a::b::c`. */
export function variableName(path: readonly string[]): string {
  return path.slice(-2).join('::');
}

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
const STEP = /^(?:\+\+|--)$/;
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

    // After an operand, `&` is a bitwise and.
    const byAddress = before === '&' && !/^(?:[\w$']|[)\]]$)/.test(owner);
    // Macros put their arguments in parentheses: `(kind) = 1`.
    const wrapped = before === '(' && after === ')' && !isName(owner);
    const assigned = ASSIGNMENT.test(wrapped ? text(index + 2) : after);
    if (TYPE.test(before) || (isName(before) && /^[=;,(){]$/.test(after))) {
      own.add(word);
    } else if (assigned || byAddress || STEP.test(before) || STEP.test(after)) {
      shared.add(variableName(before === '::' && isName(owner) ? [owner, word] : [word]));
    }
  }
  for (const name of own) shared.delete(name);
  return { own, shared };
}

/** How a variable is known in those sets: `b::c` for the path `a::b::c`. */
export function variableName(path: readonly string[]): string {
  return path.slice(-2).join('::');
}

// Tells variables from constants by how code uses them. `return kind;` and `return NUM;` look alike,
// but if anything assigns to `kind`, the first gives no fixed token.

import { isName, type CodeToken } from './tokens.js';

export interface Variables {
  /** The names that the code declares. Other code that uses one of them means something else. */
  readonly own: ReadonlySet<string>;
  /** The other names that it assigns to, or passes by address. */
  readonly shared: ReadonlySet<string>;
}

const ASSIGNMENT = /^(?:(?:[-+*/%&|^]|<<|>>)?=|\+\+|--)$/;
const TYPE = /^(?:int|char|long|short|unsigned|signed|bool|auto)$/;

export function findVariables(code: readonly CodeToken[]): Variables {
  const text = (index: number): string => code[index]?.text ?? '';
  const [own, shared] = [new Set<string>(), new Set<string>()];
  for (const [index, { text: word }] of code.entries()) {
    if (!isName(word)) continue;
    const qualified = text(index - 1) === '::' && isName(text(index - 2));
    const [before, after] = [text(index - 1), text(index + 1)];
    if (before === '.' || (before === '->' && text(index - 2) !== 'this')) continue;
    // After an operand, `&` is a bitwise and.
    const byAddress = before === '&' && !/^(?:[\w$']|[)\]]$)/.test(text(index - 2));
    const declared = TYPE.test(before) || (isName(before) && /^[=;,(){]$/.test(after));
    if (declared) own.add(word);
    else if (ASSIGNMENT.test(after) || before === '++' || before === '--' || byAddress) {
      shared.add(variableName(qualified ? [text(index - 2), word] : [word]));
    }
  }
  for (const name of own) shared.delete(name);
  return { own, shared };
}

/** How a variable is known in those sets: `b::c` for the path `a::b::c`. */
export function variableName(path: readonly string[]): string {
  return path.slice(-2).join('::');
}

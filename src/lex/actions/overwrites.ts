// Finds where C code writes to the matched text. After `*yytext = toupper(*yytext);`, the statement
// `return *yytext;` no longer gives the character that was matched, and `yyless` would give other
// text back than was read. Pointers are followed, as in `for (p = yytext; *p; p++) *p = ' ';`.

import type { ExpandedToken } from '../c/macros.js';
import { isName, LONGEST_EXPRESSION, matchBrackets } from '../c/tokens.js';
import { isWritten } from '../c/variables.js';
import { evaluate, type Linear } from './arithmetic.js';
import { SEARCHES } from './library.js';

/** Whether a function writes through the pointer that it gets as this argument, counted from 0. */
export type WritesTo = (name: string, position: number) => boolean;

const START: Linear = { lengths: 0, constant: 0 };
const IN_CAST = /^(?:[()*&]|char|unsigned|signed|const)$/;

/**
 * For each token at which the text of `pointer` is written to, the index in that text if it is known.
 * Moving `yytext` itself counts as writing to all of it.
 */
export function findOverwrites(
  tokens: readonly ExpandedToken[],
  pointer: string,
  writesTo: WritesTo,
): Map<number, Linear | undefined> {
  const closers = matchBrackets(tokens);
  const text = (index: number): string => tokens[index]?.text ?? '';
  const pointers = new Set([pointer]);
  const overwrites = new Map<number, Linear | undefined>();
  /** The calls that are open, the innermost last, and the argument that each has come to. */
  const calls: { name: string; position: number; end: number }[] = [];

  for (const [index, { text: word }] of tokens.entries()) {
    while (index >= (calls.at(-1)?.end ?? Infinity)) calls.pop();
    const call = calls.at(-1);
    if (word === ',' && call) call.position++;
    if (word === '(' && isName(text(index - 1))) {
      calls.push({ name: text(index - 1), position: 0, end: closers[index] });
    }
    const isMember = /^(?:\.|->)$/.test(text(index - 1)) && text(index - 2) !== 'this';
    if (!pointers.has(word) || isMember) continue;

    const element = elementAt(tokens, closers, index);
    if (word === 'yytext' && isWritten(tokens, index, index + 1) && !element?.isPlain) {
      overwrites.set(index, undefined);
    } else if (element && text(element.start - 1) !== '&') {
      const at = word === 'yytext' ? element.at : undefined;
      if (isWritten(tokens, element.start, element.end)) overwrites.set(index, at);
    } else if (call && writesTo(call.name, call.position)) {
      overwrites.set(index, undefined);
    } else {
      let before = index - 1;
      while (IN_CAST.test(text(before)) || SEARCHES.test(text(before))) before--;
      if (text(before) === '=') pointers.add(text(before - 1));
    }
  }
  return overwrites;
}

/** An expression for one character. `isPlain` says that the pointer stays where it is. */
interface Element {
  readonly start: number;
  readonly end: number;
  readonly at?: Linear;
  readonly isPlain?: boolean;
}

/** The element that the pointer at `index` is part of, if it is dereferenced: `p[1]`, `*p++`. */
function elementAt(
  tokens: readonly ExpandedToken[],
  closers: readonly number[],
  index: number,
): Element | undefined {
  const text = (place: number): string => tokens[place]?.text ?? '';
  const isStep = (place: number): boolean => /^(?:\+\+|--)$/.test(text(place));
  let [start, end] = [index, index + 1];
  // Macros put their arguments in parentheses.
  while (text(start - 1) === '(' && text(end) === ')' && !isName(text(start - 2))) {
    [start, end] = [start - 1, end + 1];
  }
  if (text(end) === '[') {
    const isShort = closers[end] - end < LONGEST_EXPRESSION;
    const at = isShort ? evaluate(tokens.slice(end + 1, closers[end])) : undefined;
    return { start, end: closers[end] + 1, at, isPlain: true };
  }
  if (isStep(start - 1)) start--;
  else if (isStep(end)) end++;
  else if (text(start - 1) === '*') return star(start, { end, at: START, isPlain: true });
  if (text(start - 1) === '(') [start, end] = [start - 1, closers[start - 1] + 1];
  return text(start - 1) === '*' ? star(start, { end }) : undefined;

  function star(operand: number, rest: Omit<Element, 'start'>): Element | undefined {
    // In `char *p = …` the star is part of a declaration.
    return text(operand - 2) === 'char' ? undefined : { start: operand - 1, ...rest };
  }
}

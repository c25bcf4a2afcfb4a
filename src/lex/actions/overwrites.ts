// Finds where C code writes to the matched text. After `*yytext = toupper(*yytext);`, the statement
// `return *yytext;` no longer gives the character that was matched, and `yyless` would give other
// text back than was read. Pointers are followed, as in `for (p = yytext; *p; p++) *p = ' ';`.

import { isName, LONGEST_EXPRESSION, matchBrackets } from '../c/tokens.js';
import { isWritten, STEP } from '../c/variables.js';
import { evaluate, type Linear } from './arithmetic.js';
import { pathStart } from './conditions.js';
import { MOST_WRAPPERS, type Expression } from './expressions.js';
import { SEARCHES } from './library.js';

/** Whether a function writes through the pointer that it gets as this argument, counted from 0. */
export type WritesTo = (name: string, position: number) => boolean;

const START: Linear = { lengths: 0, constant: 0 };

/** A call, with the indexes of its parentheses and the argument that it has come to. */
interface Call {
  readonly name: string;
  readonly start: number;
  readonly end: number;
  position: number;
}

/**
 * For each token at which the text of `pointer` is written to, the index in that text if it is known.
 * Moving `yytext` itself counts as writing to all of it.
 */
export function findOverwrites(
  tokens: Expression,
  pointer: string,
  writesTo: WritesTo,
): Map<number, Linear | undefined> {
  const closers = matchBrackets(tokens);
  const text = (index: number): string => tokens[index]?.text ?? '';
  const pointers = new Set([pointer]);
  const overwrites = new Map<number, Linear | undefined>();
  /** The calls that are open, the innermost last. */
  const calls: Call[] = [];
  /** The index of the name to which the current statement last assigned, or -1. */
  let assigned = -1;

  for (const [index, { text: word }] of tokens.entries()) {
    while (index >= (calls.at(-1)?.end ?? Infinity)) calls.pop();
    const call = calls.at(-1);
    if (word === ',' && call) call.position++;
    if (word === '(' && isName(text(index - 1))) {
      calls.push({ name: text(index - 1), position: 0, start: index, end: closers[index] });
    }
    if (word === ';') assigned = -1;
    if (word === '=') assigned = isName(text(index - 1)) ? index - 1 : -1;
    const isMember = /^(?:\.|->)$/.test(text(index - 1)) && text(index - 2) !== 'this';
    if (!pointers.has(word) || (isMember && word === pointer)) continue;

    const element = elementAt(tokens, closers, index);
    if (word === 'yytext' && isWritten(tokens, index, index + 1) && !element?.isPlain) {
      overwrites.set(index, undefined);
    } else if (element && text(element.start - 1) !== '&') {
      const at = word === 'yytext' ? element.at : undefined;
      if (isWritten(tokens, element.start, element.end)) overwrites.set(index, at);
    } else if (call && writesTo(call.name, call.position)) {
      overwrites.set(index, undefined);
    } else if (text(index - 1) !== '-') {
      // A value made of the pointer may point there too, unless it is a distance or `strdup`'s copy.
      const isPassed = ({ start, name }: Call): boolean => start > assigned && !SEARCHES.test(name);
      if (assigned >= 0 && !calls.slice(-MOST_WRAPPERS).some(isPassed))
        pointers.add(text(assigned));
    }
  }
  return overwrites;
}

/** The tokens from `start` up to `end`. `isPlain` says that they leave the pointer as it is. */
interface Operand {
  readonly start: number;
  readonly end: number;
  readonly isPlain: boolean;
}

/** An expression for one character, and its index from the pointer if that is known. */
interface Element extends Operand {
  readonly at?: Linear;
}

/** The element that the pointer at `index` is part of, if it is dereferenced: `p[1]`, `*p++`. */
function elementAt(
  tokens: Expression,
  closers: readonly number[],
  index: number,
): Element | undefined {
  const text = (place: number): string => tokens[place]?.text ?? '';
  let operand: Operand | undefined = {
    start: pathStart(tokens, index),
    end: index + 1,
    isPlain: true,
  };
  for (let round = 0; operand && round < MOST_WRAPPERS; round++) {
    const { start, end, isPlain } = operand;
    if (text(end) === '[') {
      const isKnown = isPlain && closers[end] - end < LONGEST_EXPRESSION;
      const at = isKnown ? evaluate(tokens.slice(end + 1, closers[end])) : undefined;
      return { start, end: closers[end] + 1, isPlain, at };
    }
    // In `char *p = …` the star is part of a declaration.
    if (text(start - 1) === '*' && text(start - 2) !== 'char' && !STEP.test(text(end))) {
      return { start: start - 1, end, isPlain, at: isPlain ? START : undefined };
    }
    operand = enclosing(operand, text, closers);
  }
  return undefined;
}

/** The next larger expression that points into the same text: `p++`, `(char *) p`, `(p + 1)`. */
function enclosing(
  { start, end, isPlain }: Operand,
  text: (index: number) => string,
  closers: readonly number[],
): Operand | undefined {
  if (STEP.test(text(end))) return { start, end: end + 1, isPlain: false };
  if (STEP.test(text(start - 1))) return { start: start - 1, end, isPlain: false };
  if (text(start - 1) === ')' && text(start - 2) === '*') {
    let opener = start - 2;
    while (/^(?:\*|char|unsigned|signed)$/.test(text(opener))) opener--;
    return { start: opener, end, isPlain };
  }
  if (text(start - 1) !== '(') return undefined;
  const [callee, after] = [text(start - 2), closers[start - 1] + 1];
  if (SEARCHES.test(callee)) return { start: start - 2, end: after, isPlain: false };
  return isName(callee)
    ? undefined
    : { start: start - 1, end: after, isPlain: isPlain && after === end + 1 };
}

// Tells which tokens of an action's C code run every time that the action does. In `BEGIN(A); if
// (x) return B;` the `BEGIN` is certain and the `return` is not. When in doubt it says "not
// certain", which at worst refuses an action that could have been read.

import type { CodeToken } from './c-code.js';

export interface FlowToken extends CodeToken {
  readonly certain: boolean;
  /** For an opening bracket, the index of the one that closes it. Otherwise the token's own. */
  readonly closer: number;
}

const LOOPS = ['for', 'while', 'do'];
/** The keywords whose statement may not run, or may run more than once. */
const GUARDS = [...LOOPS, 'if', 'else', 'switch', 'try', 'catch'];
const SHORT_CIRCUITS = ['?', '&&', '||'];

export function traceFlow(tokens: readonly CodeToken[]): FlowToken[] {
  const closers = matchBrackets(tokens);
  const text = (index: number): string => tokens[index]?.text ?? '';
  const after = (index: number): number => (closers[index] ?? index) + 1;

  /** The index after the statement that begins at `index`, with whatever guards lead it. */
  const endOfStatement = (index: number): number => {
    while (index < tokens.length && text(index) !== '}') {
      if (text(index) === ';' || text(index) === '{') return after(index);
      index = after(index);
    }
    return index;
  };

  /** Whether `do { … } while (0)` begins here, which is no loop but a plain block. */
  const runsOnce = (index: number): boolean => {
    const tail = after(index + 1);
    const condition = [0, 1, 2, 3].map((step) => text(tail + step)).join('');
    return (
      text(index) === 'do' && text(index + 1) === '{' && /^while\((0|false)\)$/.test(condition)
    );
  };

  // Each of these is the index before which tokens are inside such a construct.
  const until = { guarded: 0, loop: 0, switch: 0 };
  const enter = (construct: keyof typeof until, index: number): void => {
    if (index >= until[construct]) until[construct] = endOfStatement(index);
  };
  let directives = 0;
  let mayHaveLeft = false;

  return tokens.map((token, index) => {
    const certain = index >= until.guarded && directives === 0 && !mayHaveLeft;
    const startsStatement = /^(|[;{}]|do|#.*)$/.test(text(index - 1));
    const word = token.text;

    if (!runsOnce(index)) {
      if (GUARDS.includes(word) || SHORT_CIRCUITS.includes(word)) enter('guarded', index);
      if (LOOPS.includes(word)) enter('loop', index);
    }
    if (word === 'switch') enter('switch', index);
    // A brace within a statement opens the body of a lambda, or of a macro that stands for a loop.
    if (word === '{' && !startsStatement) enter('guarded', index);
    if (word.startsWith('#if')) directives++;
    if (word === '#endif' && directives > 0) directives--;
    mayHaveLeft ||=
      word === 'return' ||
      word === 'yyterminate' ||
      word === 'goto' ||
      (word === 'continue' && index >= until.loop) ||
      (word === 'break' && index >= until.loop && index >= until.switch);
    return { ...token, certain, closer: closers[index] };
  });
}

function matchBrackets(tokens: readonly CodeToken[]): number[] {
  const closers = tokens.map((_, index) => index);
  const open: number[] = [];
  tokens.forEach(({ text }, index) => {
    if (/^[([{]$/.test(text)) open.push(index);
    else if (/^[)\]}]$/.test(text)) closers[open.pop() ?? index] = index;
  });
  return closers;
}

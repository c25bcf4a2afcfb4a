// Finds the effects of an action: what its C code would do to flex's scanner, told from the text
// alone. `{ yyless(1); log(); return A; }` has three: a cut, which is a `yyless`, a call and a
// return.

import type { Cut, ModeChange } from '../../grammar/action.js';
import { isIdentifier, type CodeToken } from './c-code.js';
import { traceFlow, type FlowToken } from './control-flow.js';
import type { StartCondition } from '../file/declarations.js';
import { parseCut, parseInteger, parseReturned, split, unwrap } from './expressions.js';
import type { Expression, Returned } from './expressions.js';

export type Effect = { readonly offset: number; readonly word: string } & Deed;

type Deed =
  | { readonly type: 'return'; readonly value: Returned }
  | { readonly type: 'change'; readonly change: ModeChange }
  | { readonly type: 'cut'; readonly cut: Cut }
  | { readonly type: 'more' | 'echo' | 'reject' }
  /** A call of a function or macro that is not one of flex's own. */
  | { readonly type: 'call' }
  /** Only running the code would tell what it does. `reason` follows "The <word>". */
  | { readonly type: 'unknown'; readonly reason: string };

type Conditions = ReadonlyMap<string, StartCondition>;

const KEYWORDS = new Set(
  `if else while do for switch case default break continue try catch throw sizeof void int char long
  short unsigned signed float double`.split(/\s+/),
);

const ASSIGNMENT = /^(?:[-+*/&|^]?=|\+\+|--)$/;

/** The effects in the order in which they happen. */
export function readEffects(code: readonly CodeToken[], conditions: Conditions): Effect[] {
  const tokens = traceFlow(code);
  const variables = findVariables(code);
  const effects: Effect[] = [];
  for (const [index, { text: word, offset, certain }] of tokens.entries()) {
    let deed = isIdentifier(word) ? recognise(tokens, index, conditions) : undefined;
    if (deed?.type === 'return' && isVariable(deed.value, variables)) {
      deed = unknown('gives the value of a variable');
    }
    if (deed && !certain && !['call', 'reject', 'unknown'].includes(deed.type)) {
      deed = unknown('is under a condition');
    }
    if (deed) effects.push({ ...deed, word, offset });
    if (certain && (deed?.type === 'return' || word === 'break' || word === 'continue')) {
      // What follows the statement never runs.
      const end = tokens.findIndex(({ text }, later) => later > index && text === ';');
      if (end >= 0) tokens.length = end + 1;
    }
  }
  return effects;
}

function recognise(
  tokens: readonly FlowToken[],
  index: number,
  conditions: Conditions,
): Deed | undefined {
  const [before, word, after] = [-1, 0, 1].map((step) => tokens[index + step]?.text ?? '');
  const called = after === '(';
  if (before === '.' || before === '->' || before === '::') {
    const onThis = tokens[index - 2]?.text === 'this';
    if (!onThis) return called ? { type: 'call' } : undefined;
  }

  switch (word) {
    case 'return': {
      const value = parseReturned(operand(tokens, index));
      return value ? { type: 'return', value } : unknown('gives a value that must be computed');
    }
    case 'yyterminate':
      return { type: 'return', value: { type: 'zero' } };
    case 'BEGIN':
      return changeTo('mode', split(operand(tokens, index), ',')[0], conditions);
    case 'yy_push_state':
      return changeTo('push', firstArgument(tokens, index), conditions);
    case 'yy_pop_state':
      return { type: 'change', change: { pop: true } };
    case 'yyless': {
      const cut = parseCut(firstArgument(tokens, index));
      return cut && cut.count >= 0 ? { type: 'cut', cut } : unknown('has a computed length');
    }
    case 'yymore':
      return { type: 'more' };
    case 'ECHO':
      return { type: 'echo' };
    case 'REJECT':
    case 'yyreject':
      return { type: 'reject' };
    case 'goto':
      return unknown('jumps to other code');
    case 'input':
    case 'yyinput':
      return called ? unknown('reads the input by itself') : undefined;
    case 'unput':
    case 'yyunput':
      return called ? unknown('changes the input') : undefined;
  }
  // A name alone as a statement can only be a macro.
  const alone = /^[;{}]?$/.test(before) && /^[;}]?$/.test(after);
  return (called || alone) && !KEYWORDS.has(word) ? { type: 'call' } : undefined;
}

function changeTo(type: 'mode' | 'push', target: Expression, conditions: Conditions): Deed {
  const mode = parseInteger(target) ?? conditions.get(unwrap(target).join(' '))?.mode;
  if (mode !== undefined && mode >= 0 && mode < conditions.size) {
    return { type: 'change', change: { [type]: mode } };
  }
  return unknown('does not name a declared start condition');
}

function unknown(reason: string): Deed {
  return { type: 'unknown', reason };
}

/**
 * The most tokens that are read as one expression. None that can be understood is longer, and the
 * bound keeps the time linear.
 */
const LONGEST_EXPRESSION = 200;

/** What follows a keyword, to the end of its statement. */
function operand(tokens: readonly FlowToken[], index: number): Expression {
  const words = tokens.slice(index + 1, index + LONGEST_EXPRESSION).map(({ text }) => text);
  const end = words.findIndex((word) => word === ';' || word === '}');
  if (end >= 0) return words.slice(0, end);
  return index + LONGEST_EXPRESSION >= tokens.length ? words : [];
}

function firstArgument(tokens: readonly FlowToken[], index: number): Expression {
  const length = (tokens[index + 1]?.closer ?? index) - index;
  return split(operand(tokens, index).slice(1, length - 1), ',')[0];
}

/** The names that the action assigns to, or passes by address. */
function findVariables(code: readonly CodeToken[]): Set<string> {
  const written = code.filter((_, index) => {
    const [before, after] = [-1, 1].map((step) => code[index + step]?.text ?? '');
    const member = before === '.' || before === '->';
    return !member && (ASSIGNMENT.test(after) || /^(?:&|\+\+|--|int|auto)$/.test(before));
  });
  return new Set(written.map(({ text }) => text));
}

function isVariable(value: Returned, variables: ReadonlySet<string>): boolean {
  return value.type === 'name' && value.path.length === 1 && variables.has(value.path[0]);
}

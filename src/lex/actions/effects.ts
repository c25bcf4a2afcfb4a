// Finds the effects of a piece of C: what it would do to flex's scanner, told from the text alone.
// `{ yyless(1); log(); return A; }` has three: a cut, which is a `yyless`, a call and a return.

import type { Cut, ModeChange } from '../../grammar/action.js';
import { traceFlow, type FlowToken } from '../c/control-flow.js';
import type { ExpandedToken } from '../c/macros.js';
import { isIdentifier, isName, spell } from '../c/tokens.js';
import { conditionNamed, type StartCondition } from '../file/declarations.js';
import { makerOf, parseCut, parseInteger, parseReturned, split, unwrap } from './expressions.js';
import type { Expression, Names, Returned } from './expressions.js';

export type Effect = Deed & {
  readonly offset: number;
  /** The word that has the effect, and the macro in the code as written that holds it, if one does. */
  readonly word: string;
  readonly macro?: string;
};

export type Deed =
  | { readonly type: 'return'; readonly value: Returned }
  | { readonly type: 'change'; readonly change: ModeChange }
  | { readonly type: 'cut'; readonly cut: Cut }
  | { readonly type: 'more' | 'echo' | 'reject' }
  /** It reports an error, as `yyerror` does, or is `fatal`, as `throw` is. `exit(0)` `succeeds`. */
  | { readonly type: 'failure'; readonly fatal: boolean; readonly succeeds?: boolean }
  /** A failure under a condition. */
  | { readonly type: 'risk' }
  /** A call of a function or macro that is not one of flex's own. */
  | { readonly type: 'call'; readonly isMember?: boolean }
  /** Only running the code would tell what it does. `reason` follows the word in a message. */
  | { readonly type: 'unknown'; readonly about: Matter; readonly reason: string };

/** What an effect bears on: the mode, the place in the input, the token, or only what is echoed. */
export type Matter = 'mode' | 'input' | 'token' | 'echo';

/** What the rest of the file says of the names in a piece of code. */
export interface Surroundings extends Names {
  readonly conditions: ReadonlyMap<string, StartCondition>;
  /** What a call of one of the file's own functions does to the scanner, if anything. */
  deedOfFunction(name: string): Deed | undefined;
}

/** A word that is put after an action's `YY_BREAK`, to learn whether the code gets that far. */
export const NEXT_ACTION = '(next action)';

const EXITS = /^(?:exit|_exit|_Exit|quick_exit)$/;
const ABORTS = /^(?:abort|YY_FATAL_ERROR|yy_fatal_error|LexerError)$/;
/** These mean what they always do, even where the file defines them as macros for other code. */
const REDEFINABLE = /^(?:ECHO|yyerror|exit|abort|YY_FATAL_ERROR|(?:yy)?(?:input|unput))$/;

/**
 * The most tokens that are read as one expression. Hardly any that can be understood is longer, and
 * the bound keeps the time linear.
 */
const LONGEST_EXPRESSION = 200;

/** The effects in the order in which they happen. */
export function readEffects(code: readonly ExpandedToken[], surroundings: Surroundings): Effect[] {
  const tokens = traceFlow(code);
  const effects: Effect[] = [];
  /** The function `make_X` whose call the latest `return` may have been read from. */
  let maker: string | undefined;
  for (const [index, { text, offset, macros, certain, nested }] of tokens.entries()) {
    const add = (word: string, deed: Deed): void => {
      const macro = macros[0]?.name === word ? undefined : macros[0]?.name;
      effects.push({ ...(certain ? deed : underCondition(deed)), word, offset, macro });
    };
    for (const macro of macros) {
      if (!REDEFINABLE.test(macro.name) || tokens[index - 1]?.macros.includes(macro)) continue;
      add(macro.name, meaningOfCall(macro.name, [])!);
    }
    const deed = recognise(tokens, index, surroundings);
    if (!deed || (nested && leaves(text)) || (deed.type === 'call' && text === maker)) continue;
    add(text, deed);
    if (deed.type === 'return') maker = makerOf(deed.value);
    if (certain && deed.type === 'failure' && deed.fatal) break;
  }
  return effects;
}

/** What an effect bears on, unless that is nothing that a compiled lexer must know. */
export function matterOf(deed: Deed): Matter | undefined {
  if (deed.type === 'unknown') return deed.about;
  const matters: Partial<Record<Deed['type'], Matter>> = {
    return: 'token',
    change: 'mode',
    cut: 'input',
    more: 'input',
    echo: 'echo',
  };
  return matters[deed.type];
}

export function unknown(about: Matter, reason: string): Deed {
  return { type: 'unknown', about, reason };
}

function leaves(word: string): boolean {
  return word === 'return' || word === 'yyterminate' || word === 'goto' || word === 'throw';
}

function underCondition(deed: Deed): Deed {
  if (deed.type === 'failure') return { type: 'risk' };
  const about = matterOf(deed);
  return about && deed.type !== 'unknown' ? unknown(about, 'is under a condition') : deed;
}

function recognise(
  tokens: readonly FlowToken[],
  index: number,
  surroundings: Surroundings,
): Deed | undefined {
  const [owner, before, word, after] = [-2, -1, 0, 1].map(
    (step) => tokens[index + step]?.text ?? '',
  );
  if (word === NEXT_ACTION) return unknown('token', 'lets the action run on into the next');
  if (!isIdentifier(word)) return undefined;
  const called = after === '(';
  const isGlobal = before === '::' && (owner === 'std' || !isName(owner));
  if (/^(?:\.|->|::)$/.test(before) && owner !== 'this' && !isGlobal) {
    return called ? { type: 'call', isMember: before !== '::' } : undefined;
  }

  switch (word) {
    case 'return': {
      const value = parseReturned(tokens[index], operand(tokens, index), surroundings);
      if (value) return { type: 'return', value };
      return unknown('token', 'gives a value that must be computed');
    }
    case 'yyterminate':
      return { type: 'return', value: { type: 'zero' } };
    case 'throw':
      return { type: 'failure', fatal: true };
    case 'BEGIN':
      return changeTo('mode', split(operand(tokens, index), ',')[0], surroundings);
    case 'yybegin':
      return changeTo('mode', firstArgument(tokens, index), surroundings);
    case 'yy_push_state':
      return changeTo('push', firstArgument(tokens, index), surroundings);
    case 'yy_pop_state':
      return { type: 'change', change: { pop: true } };
    case 'yyless':
      return cutOf(parseCut(firstArgument(tokens, index)));
    case 'yypushback':
      return cutOf({ type: 'drop', count: parseInteger(firstArgument(tokens, index)) ?? -1 });
    case 'yymore':
      return { type: 'more' };
    case 'ECHO':
      return { type: 'echo' };
    case 'REJECT':
    case 'yyreject':
      return { type: 'reject' };
    case 'goto':
      return unknown('token', 'jumps to other code');
    case 'YY_BREAK':
    case 'YY_USER_ACTION':
    case 'YY_USER_INIT':
      return undefined;
  }
  if (!isName(word)) return undefined;
  if (!called) return looksLikeMacro(tokens, index) ? { type: 'call' } : undefined;
  const known = meaningOfCall(word, EXITS.test(word) ? firstArgument(tokens, index) : []);
  const defined = surroundings.deedOfFunction(word);
  return (defined?.type === 'unknown' ? defined : (known ?? defined)) ?? { type: 'call' };
}

function meaningOfCall(name: string, argument: Expression): Deed | undefined {
  if (name === 'ECHO') return { type: 'echo' };
  if (/^(?:yy)?input$/.test(name)) return unknown('input', 'reads the input by itself');
  if (/^(?:yy)?unput$/.test(name)) return unknown('input', 'changes the input');
  if (name === 'yyerror') return { type: 'failure', fatal: false };
  if (!EXITS.test(name) && !ABORTS.test(name)) return undefined;
  return { type: 'failure', fatal: true, succeeds: /^(?:0|EXIT_SUCCESS)$/.test(spell(argument)) };
}

/**
 * Whether a name without parentheses must be a macro from a header: it is a whole statement, or it
 * leads one that is no declaration, as in `HAND WORD;`.
 */
function looksLikeMacro(tokens: readonly FlowToken[], index: number): boolean {
  if (!tokens[index].startsStatement) return false;
  const [word, second, third] = [0, 1, 2].map((step) => tokens[index + step]?.text ?? '');
  if (/^(?:[;}]?|'.*|\d.*)$/.test(second)) return true;
  const inCapitals = (name: string): boolean => !/[a-z]|^YY/.test(name);
  return isName(second) && third !== '=' && (inCapitals(word) || inCapitals(second));
}

function changeTo(type: 'mode' | 'push', target: Expression, { conditions }: Surroundings): Deed {
  const mode = parseInteger(target) ?? conditionNamed(spell(unwrap(target)), conditions)?.mode;
  if (mode !== undefined && mode >= 0 && mode < conditions.size) {
    return { type: 'change', change: { [type]: mode } };
  }
  return unknown('mode', 'does not name a declared start condition');
}

function cutOf(cut: Cut | undefined): Deed {
  return cut && cut.count >= 0 ? { type: 'cut', cut } : unknown('input', 'has a computed length');
}

/**
 * What follows a word, to the end of its statement or of the brackets around it. It is empty if it
 * is too long, or depends on an `#if`.
 */
function operand(tokens: readonly FlowToken[], index: number): Expression {
  let end = index + 1;
  while (end < tokens.length && !/^[;)}\]]$/.test(tokens[end].text)) {
    end = tokens[end].closer + 1;
    if (end - index > LONGEST_EXPRESSION) return [];
  }
  const found = tokens.slice(index + 1, end);
  return found.some(({ doubtful }) => doubtful !== tokens[index].doubtful) ? [] : found;
}

function firstArgument(tokens: readonly FlowToken[], index: number): Expression {
  const length = (tokens[index + 1]?.closer ?? index) - index;
  return split(operand(tokens, index).slice(1, length - 1), ',')[0];
}

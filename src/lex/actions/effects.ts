// Finds the effects of a piece of C: what it would do to flex's scanner, told from the text alone.
// `{ yyless(1); trace(); return A; }` has three: a cut, which is a `yyless`, a call and a return.

import type { Cut } from '../../grammar/action.js';
import { runsExactlyOne } from '../c/branches.js';
import { traceFlow, type FlowToken } from '../c/control-flow.js';
import type { ExpandedToken } from '../c/macros.js';
import { isIdentifier, isName, LONGEST_EXPRESSION, spell } from '../c/tokens.js';
import { isWritten } from '../c/variables.js';
import { evaluate, type Linear } from './arithmetic.js';
import { parseCondition, pathStart, variableAt, type ConditionNames } from './conditions.js';
import { makerOf, parseReturned, split } from './expressions.js';
import type { Expression, Names, Returned } from './expressions.js';
import { HARMLESS, HARMLESS_METHODS, PRINTS } from './library.js';
import { findOverwrites, type WritesTo } from './overwrites.js';
import type { Step } from './transition.js';

/** An operation, and where the code has it. */
export type Effect = Operation & {
  readonly offset: number;
  /**
   * The word that has the effect, and the macro in the code as written that holds it, if one does.
   */
  readonly word: string;
  readonly macro?: string;
};

export type Operation =
  | { readonly type: 'return'; readonly value: Returned }
  | (Step & { readonly inFunction?: boolean })
  | { readonly type: 'cut'; readonly cut: Cut }
  | { readonly type: 'more' | 'echo' | 'reject' }
  /** A write to the matched text, at an index if that is known, or to `yyleng`. */
  | { readonly type: 'overwrite'; readonly of: 'yytext' | 'yyleng'; readonly at?: Linear }
  /** It reports an error, as `yyerror` does, or is `fatal`, as `throw` is. `exit(0)` `succeeds`. */
  | { readonly type: 'failure'; readonly fatal: boolean; readonly succeeds?: boolean }
  | { readonly type: 'conditional-failure' }
  /** A call of a function or macro that is neither flex's nor a harmless one of the library. */
  | { readonly type: 'call'; readonly isMember?: boolean }
  | { readonly type: 'print'; readonly toErrors: boolean }
  /** Only running the code would tell what it does. `reason` follows the word in a message. */
  | { readonly type: 'unknown'; readonly about: Aspect; readonly reason: string };

/** What an effect bears on: the mode, the place in the input, the token, or only what is echoed. */
export type Aspect = 'mode' | 'input' | 'token' | 'echo';

/** What a call of one of the file's own functions does. */
export interface Callee {
  /** The variable that each parameter is, in `operations`. */
  readonly parameters: readonly string[];
  readonly operations: readonly Operation[];
}

/** What the rest of the file says of the names in a piece of code. */
export interface Surroundings extends Names, ConditionNames {
  callee(name: string): Callee | undefined;
  readonly writesTo: WritesTo;
}

/** An operation at the index of a token. */
interface Found {
  readonly index: number;
  readonly word: string;
  readonly operation: Operation;
  certain: boolean;
}

/** A word that is put after an action's `YY_BREAK`, to learn whether the code gets that far. */
export const NEXT_ACTION = '(next action)';

const EXITS = /^(?:exit|_exit|_Exit|quick_exit)$/;
const ABORTS = /^(?:abort|YY_FATAL_ERROR|yy_fatal_error|LexerError)$/;
/** The conditions with which `assert` is a way to report, as in `assert(!"bad character")`. */
const NEVER_TRUE = /^(?:(?:0|false)(?: &&|$)|! ")/;
/** These mean what they always do, even where the file defines them as macros for other code. */
const REDEFINABLE = /^(?:ECHO|yyerror|exit|abort|YY_FATAL_ERROR|(?:yy)?(?:input|unput))$/;

const ASPECTS: Partial<Record<Operation['type'], Aspect>> = {
  return: 'token',
  begin: 'mode',
  push: 'mode',
  pop: 'mode',
  cut: 'input',
  more: 'input',
  echo: 'echo',
};

export const NO_CONDITION = 'does not name a declared start condition';

/** The effects in the order in which they happen. */
export function readEffects(code: readonly ExpandedToken[], surroundings: Surroundings): Effect[] {
  const tokens = traceFlow(code);
  const overwrites = findOverwrites(tokens, 'yytext', surroundings.writesTo);
  const found: Found[] = [];
  /** The function `make_X` whose call the latest `return` may have been read from. */
  let maker: string | undefined;
  for (const [index, { text, macros, certain, nested }] of tokens.entries()) {
    const add = (word: string, operation: Operation): void =>
      void found.push({ index, word, operation, certain });
    for (const macro of macros) {
      if (!REDEFINABLE.test(macro.name) || tokens[index - 1]?.macros.includes(macro)) continue;
      add(macro.name, meaningOfCall(macro.name, [])!);
    }
    if (overwrites.has(index))
      add(text, { type: 'overwrite', of: 'yytext', at: overwrites.get(index) });
    if (nested && leaves(text)) continue;
    const operations = [recognise(tokens, index, surroundings) ?? []].flat();
    for (const operation of operations) {
      if (operation.type !== 'call' || text !== maker) add(text, operation);
      if (operation.type === 'return') maker = makerOf(operation.value);
    }
    if (certain && operations.some(isFatal)) break;
  }

  return mergeBranches(found, tokens).map(({ index, word, operation, certain }) => {
    const { offset, macros } = tokens[index];
    const macro = macros[0]?.name === word ? undefined : macros[0]?.name;
    return { ...(certain ? operation : underCondition(operation)), word, offset, macro };
  });
}

/** What an effect bears on, unless that is nothing that a compiled lexer must know. */
export function aspectOf(operation: Operation): Aspect | undefined {
  return operation.type === 'unknown' ? operation.about : ASPECTS[operation.type];
}

export function isStep<Given extends Operation>(operation: Given): operation is Given & Step {
  return operation.type === 'assign' || ASPECTS[operation.type] === 'mode';
}

export function unknown(about: Aspect, reason: string): Operation {
  return { type: 'unknown', about, reason };
}

function leaves(word: string): boolean {
  return word === 'return' || word === 'yyterminate' || word === 'goto' || word === 'throw';
}

function isFatal(operation: Operation): boolean {
  return operation.type === 'failure' && operation.fatal;
}

/**
 * Where every branch of the code does the same to an aspect, leaves one operation that is certain.
 */
function mergeBranches(found: Found[], tokens: readonly FlowToken[]): Found[] {
  const indexes = (some: Found[]): Set<number> => new Set(some.map(({ index }) => index));
  const fatal = indexes(found.filter(({ operation }) => isFatal(operation)));
  for (const aspect of new Set(Object.values(ASPECTS))) {
    const group = found.filter(({ operation }) => aspectOf(operation) === aspect);
    const kinds = new Set(group.map(({ operation }) => JSON.stringify(operation)));
    const chosen = indexes(group);
    if (kinds.size !== 1 || chosen.size < group.length || group.some((it) => it.certain)) continue;
    if (!runsExactlyOne(tokens, chosen, fatal)) continue;
    group[group.length - 1].certain = true;
    found = found.filter(({ operation, certain }) => certain || aspectOf(operation) !== aspect);
  }
  return found;
}

function underCondition(operation: Operation): Operation {
  if (operation.type === 'failure') return { type: 'conditional-failure' };
  if (operation.type === 'assign') return { ...operation, value: undefined };
  const about = ASPECTS[operation.type];
  return about ? unknown(about, 'is under a condition') : operation;
}

function recognise(
  tokens: readonly FlowToken[],
  index: number,
  surroundings: Surroundings,
): Operation | Operation[] | undefined {
  const [owner, before, word, after] = [-2, -1, 0, 1].map(
    (step) => tokens[index + step]?.text ?? '',
  );
  if (word === NEXT_ACTION) return unknown('token', 'lets the action run on into the next');
  if (!isIdentifier(word)) return undefined;
  const assignment = readAssignment(tokens, index, surroundings);
  if (assignment) return assignment;
  if (word === 'yy_start' && isWritten(tokens, index, index + 1))
    return unknown('mode', 'is set without BEGIN');
  const called = after === '(';
  const isGlobal = before === '::' && (owner === 'std' || !isName(owner));
  if (/^(?:\.|->|::)$/.test(before) && owner !== 'this' && !isGlobal) {
    if (!called || (before !== '::' && HARMLESS_METHODS.test(word))) return undefined;
    return { type: 'call', isMember: before !== '::' };
  }

  const changeTo = (type: 'begin' | 'push', expression: Expression = []): Operation => {
    const target = parseCondition(expression, surroundings);
    return target === undefined ? unknown('mode', NO_CONDITION) : { type, target };
  };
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
      return changeTo('begin', split(operand(tokens, index), ',')[0]);
    case 'yybegin':
      return changeTo('begin', argumentsOf(tokens, index)[0]);
    case 'yy_push_state':
      return changeTo('push', argumentsOf(tokens, index)[0]);
    case 'yy_pop_state':
      return { type: 'pop' };
    case 'yyless':
      return cutTo(evaluate(argumentsOf(tokens, index)[0]));
    case 'yypushback': {
      const count = evaluate(argumentsOf(tokens, index)[0]);
      return cutTo(count && { lengths: 1 - count.lengths, constant: -count.constant });
    }
    case 'yymore':
      return { type: 'more' };
    case 'yyleng':
      return isWritten(tokens, index, index + 1) ? { type: 'overwrite', of: word } : undefined;
    case 'ECHO':
      return { type: 'echo' };
    case 'REJECT':
    case 'yyreject':
      return { type: 'reject' };
    case 'goto':
      return unknown('token', 'jumps to other code');
    case 'cout':
    case 'cerr':
    case 'clog':
      return { type: 'print', toErrors: word !== 'cout' };
    case 'YY_BREAK':
    case 'YY_USER_ACTION':
    case 'YY_USER_INIT':
      return undefined;
  }
  if (!isName(word)) return undefined;
  if (called) return readCall(word, argumentsOf(tokens, index), surroundings);
  return looksLikeMacro(tokens, index) ? { type: 'call' } : undefined;
}

/** Reads a write to a variable that holds a start condition, if its name ends at `index`. */
function readAssignment(
  tokens: readonly FlowToken[],
  index: number,
  names: ConditionNames,
): Operation | undefined {
  const variable = variableAt(tokens, index, names);
  if (variable === undefined || !isWritten(tokens, pathStart(tokens, index), index + 1))
    return undefined;
  let sign = index + 1;
  while (tokens[sign]?.text === ')') sign++;
  const assigned = tokens[sign]?.text === '=' ? split(operand(tokens, sign), ',')[0] : [];
  return { type: 'assign', variable, value: parseCondition(assigned, names) };
}

function readCall(name: string, args: Expression[], surroundings: Surroundings): Operation[] {
  const known = meaningOfCall(name, args[0]);
  const callee = surroundings.callee(name);
  if (!callee) {
    if (known) return [known];
    if (name === 'assert' && NEVER_TRUE.test(spell(args[0])))
      return [{ type: 'print', toErrors: true }];
    if (!PRINTS.test(name)) return HARMLESS.test(name) ? [] : [{ type: 'call' }];
    return [{ type: 'print', toErrors: name === 'perror' || args.map(spell).includes('stderr') }];
  }
  const bindings = callee.parameters.map((variable, position): Operation => {
    return { type: 'assign', variable, value: parseCondition(args[position] ?? [], surroundings) };
  });
  const operations = [...(callee.operations.some(isStep) ? bindings : []), ...callee.operations];
  if (!known) return operations;
  return [...operations.filter(({ type }) => type !== 'call' && type !== 'failure'), known];
}

function meaningOfCall(name: string, argument: Expression): Operation | undefined {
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

/** The cut that leaves a token of this length. */
function cutTo(length: Linear | undefined): Operation {
  const { lengths, constant = 0 } = length ?? {};
  const count = Math.abs(constant);
  if (lengths === 0 && constant >= 0) return { type: 'cut', cut: { type: 'keep', count } };
  if (lengths === 1 && constant <= 0) return { type: 'cut', cut: { type: 'drop', count } };
  return unknown('input', 'has a computed length');
}

/** What follows a word, to the end of its statement or of the brackets around it. */
function operand(tokens: readonly FlowToken[], index: number): Expression {
  let end = index + 1;
  while (end < tokens.length && !/^[;)}\]]$/.test(tokens[end].text)) {
    end = tokens[end].closer + 1;
    if (end - index > LONGEST_EXPRESSION) return [];
  }
  return between(tokens, index, end);
}

/** The tokens after `index` and before `end`, or none if they are too many or depend on an `#if`. */
function between(tokens: readonly FlowToken[], index: number, end: number): Expression {
  const found = end - index > LONGEST_EXPRESSION ? [] : tokens.slice(index + 1, end);
  return found.some(({ doubtful }) => doubtful !== tokens[index].doubtful) ? [] : found;
}

function argumentsOf(tokens: readonly FlowToken[], index: number): Expression[] {
  const end = tokens[index + 1]?.closer ?? index;
  return split(between(tokens, index, end).slice(1), ',');
}

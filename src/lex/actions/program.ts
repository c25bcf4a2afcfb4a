// An action means nothing alone: the file's macros, variables and functions decide what it does.
// This reads all the C of a file as the one program that flex would make of it, and gives the
// effects of each action.

import type { Expansion, Reading } from '../c/macros.js';
import type { CodeToken } from '../c/tokens.js';
import { findVariables } from '../c/variables.js';
import type { Declarations } from '../file/declarations.js';
import type { Block, Code } from './code.js';
import { findConditionVariables, type ConditionNames } from './conditions.js';
import { readEffects, type Effect } from './effects.js';
import type { Expression } from './expressions.js';
import { Functions } from './functions.js';

/** What a block does, in each reading of its macros. */
export interface Behaviour {
  readonly readings: readonly { effects: readonly Effect[]; varied: Reading['varied'] }[];
  readonly excess: Expansion['excess'];
}

export function readProgram(
  code: Code,
  conditions: Declarations['conditions'],
): Map<Block, Behaviour> {
  const variables = findSharedVariables(code);
  const pieces = [...code.blocks.values(), ...code.functions.map(({ body }) => body)];
  const conditionVariables = findConditionVariables(
    pieces.flatMap(({ readings }) => readings.map(({ tokens }) => tokens)),
    conditions,
    new Set(code.functions.filter((it) => it.takesReference).map(({ name }) => name)),
  );
  /** A local variable gets the name of its scope before its own, to tell it from any other. */
  const conditionNames = (
    scope: string,
    locals: ReadonlySet<string>,
    parameters: readonly string[] = [],
  ): ConditionNames => ({
    conditions,
    conditionVariable: (path) => {
      const isParameter = parameters.includes(path);
      if (!isParameter && !conditionVariables.has(path)) return undefined;
      return isParameter || locals.has(path) ? `${scope} ${path}` : path;
    },
  });

  const functions = new Functions(
    code.functions,
    (name, { parameters, tokens }) => ({
      ...conditionNames(name, findVariables(tokens).own, parameters),
      isVariable: (word) => variables.has(word),
      isMaker: () => false,
    }),
    conditionVariables,
  );
  const effectsOf = ({ role, offset }: Block, tokens: Expression): Effect[] => {
    const { own } = findVariables(tokens);
    const run = role === 'entry' ? withoutStatics(tokens) : tokens;
    const effects = readEffects(run, {
      ...conditionNames(String(offset), role === 'entry' ? new Set() : own),
      isVariable: (name) => variables.has(name) || own.has(name),
      isMaker: (name) => functions.isMaker(name),
      callee: functions.callee,
      writesTo: functions.writesTo,
    });
    // A variable that the entry code declares is made anew at every call of the scanner.
    const renewed = role === 'entry' ? run.filter(({ text }) => conditionVariables.has(text)) : [];
    return effects.concat(
      renewed.map(({ text, offset }) => ({ type: 'assign', variable: text, word: text, offset })),
    );
  };
  const behaviours = new Map<Block, Behaviour>();
  for (const [block, { readings, excess }] of code.blocks) {
    const read = readings.map(({ tokens, varied }) => ({
      effects: effectsOf(block, tokens),
      varied,
    }));
    behaviours.set(block, { readings: read, excess });
  }
  return behaviours;
}

/** The names that any action would take for variables, and not for token types. */
function findSharedVariables({ blocks, functions, globals, scannerHeads }: Code): Set<string> {
  const variables = new Set(globals);
  const share = (code: readonly CodeToken[], withOwn: boolean): void => {
    const { own, shared } = findVariables(code);
    for (const name of withOwn ? [...own, ...shared] : shared) variables.add(name);
  };
  for (const [{ role }, { readings }] of blocks) {
    // What the entry code declares, every action sees.
    for (const { tokens } of readings) share(tokens, role === 'entry');
  }
  for (const { head, body } of functions) {
    for (const { tokens } of body.readings) share([...head, ...tokens], false);
  }
  for (const head of scannerHeads) share(head, true);
  return variables;
}

/** Leaves out the declarations of static variables, whose values are set only once. */
function withoutStatics(tokens: Expression): Expression {
  let inStatic = false;
  return tokens.filter(({ text }) => {
    inStatic = text === 'static' || text === 'extern' || (inStatic && text !== ';');
    return !inStatic;
  });
}

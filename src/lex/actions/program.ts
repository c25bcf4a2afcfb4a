// An action means nothing alone: the file's macros, variables and functions decide what it does.
// This reads all the C of a file as the one program that flex would make of it, and gives the
// effects of each action.

import { MacroExpander, type Expansion, type Reading } from '../c/macros.js';
import { outline } from '../c/outline.js';
import { Preprocessor, type LiveToken } from '../c/preprocessor.js';
import { readCopiedCode, type CodeToken } from '../c/tokens.js';
import { findVariables } from '../c/variables.js';
import type { Declarations } from '../file/declarations.js';
import type { Source, Span } from '../file/source.js';
import { NEXT_ACTION, readEffects, type Effect, type Surroundings } from './effects.js';
import { sumUpFunctions } from './functions.js';

/** A piece of code in the section of rules. */
export interface Block {
  /**
   * `entry` is the code before the first rule, which runs at every call of the scanner. `end` is the
   * action of an `<<EOF>>` rule. `stray` code stands between rules, where only its directives count.
   */
  readonly role: 'entry' | 'action' | 'end' | 'stray';
  readonly offset: number;
  readonly code: readonly CodeToken[];
}

/** What a block does, in each reading of its macros. */
export interface Behaviour {
  readonly readings: readonly { effects: readonly Effect[]; varied: Reading['varied'] }[];
  readonly excess: Expansion['excess'];
}

/** `blocks` must be in the order of the file. */
export function readProgram(
  source: Source,
  { conditions, code: prologue }: Declarations,
  blocks: readonly Block[],
  userCode: Span,
): Map<Block, Behaviour> {
  const preprocessor = new Preprocessor(source);
  const expander = new MacroExpander(preprocessor, source.text.length);
  const copied = (spans: readonly Span[]): LiveToken[] =>
    preprocessor.run(spans.flatMap((span) => readCopiedCode(source, span)));

  const before = outline(copied(prologue));
  const expansions = new Map<Block, Expansion>();
  for (const block of blocks) {
    const code = preprocessor.run(block.code);
    if (block.role === 'stray') continue;
    expansions.set(block, expander.expand(withHooks(block, code, preprocessor)));
  }
  const after = outline(copied([userCode]));
  const functions = [...before.functions, ...after.functions].map(({ name, head, body }) => ({
    name,
    head,
    body: expander.expand(body),
  }));

  const variables = new Set([...before.variables, ...after.variables]);
  const share = (code: readonly CodeToken[], withOwn: boolean): void => {
    const { own, shared } = findVariables(code);
    for (const name of withOwn ? [...own, ...shared] : shared) variables.add(name);
  };
  for (const [{ role }, { readings }] of expansions) {
    // What the entry code declares, every action sees.
    for (const { tokens } of readings) share(tokens, role === 'entry');
  }
  for (const { head, body } of functions) {
    for (const { tokens } of body.readings) share([...head, ...tokens], false);
  }
  for (const macro of preprocessor.meaningsAt('YY_DECL', userCode.start)) {
    share(macro?.body.map((text) => ({ text, offset: 0 })) ?? [], true);
  }

  const inFunctions: Surroundings = {
    conditions,
    isVariable: (name) => variables.has(name),
    isMaker: () => false,
    deedOfFunction: () => undefined,
  };
  const { deeds, makers } = sumUpFunctions(functions, inFunctions);
  const effectsOf = ({ tokens, varied }: Reading): Behaviour['readings'][number] => {
    const { own } = findVariables(tokens);
    const effects = readEffects(tokens, {
      conditions,
      isVariable: (name) => variables.has(name) || own.has(name),
      isMaker: (name) => makers.has(name),
      deedOfFunction: (name) => deeds.get(name),
    });
    return { effects, varied };
  };
  return new Map(
    Array.from(expansions, ([block, { readings, excess }]) => [
      block,
      { readings: readings.map(effectsOf), excess },
    ]),
  );
}

/** Puts around a block the macros that flex puts there, as far as the file defines them. */
function withHooks(
  { role, offset }: Block,
  code: readonly LiveToken[],
  preprocessor: Preprocessor,
): LiveToken[] {
  const hook = (name: string, ...words: string[]): LiveToken[] =>
    preprocessor.meaningsAt(name, offset).some(Boolean)
      ? words.map((text) => ({ text, offset, doubtful: false }))
      : [];
  if (role === 'entry') return [...hook('YY_USER_INIT', 'YY_USER_INIT', ';'), ...code];
  return [
    ...(role === 'action' ? hook('YY_USER_ACTION', 'YY_USER_ACTION', ';') : []),
    ...code,
    ...hook('YY_BREAK', ';', 'YY_BREAK', ';', NEXT_ACTION),
  ];
}

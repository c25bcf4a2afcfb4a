// An action means nothing alone: the file's macros, variables and functions decide what it does.
// This reads all the C of a file as the one program that flex would make of it, and gives the
// effects of each action.

import { MacroExpander, type ExpandedToken, type Expansion, type Reading } from '../c/macros.js';
import { outline, type Definition } from '../c/outline.js';
import { Preprocessor, type LiveToken } from '../c/preprocessor.js';
import { readCopiedCode, type CodeToken } from '../c/tokens.js';
import { findVariables } from '../c/variables.js';
import type { Declarations } from '../file/declarations.js';
import type { Source, Span } from '../file/source.js';
import { findConditionVariables, type ConditionNames } from './conditions.js';
import { NEXT_ACTION, readEffects, type Effect } from './effects.js';
import type { Expression } from './expressions.js';
import { Functions } from './functions.js';
import { withUsualNames } from './spellings.js';

/** A piece of code in the section of rules. */
export interface Block {
  /**
   * `entry` is the code before the first rule, which runs at every call of the scanner. `end` is the
   * action of an `<<EOF>>` rule. Of code `between` rules, only the directives count.
   */
  readonly role: 'entry' | 'action' | 'end' | 'between';
  readonly offset: number;
  readonly code: readonly CodeToken[];
}

/** What a block does, in each reading of its macros. */
export interface Behaviour {
  readonly readings: readonly { effects: readonly Effect[]; varied: Reading['varied'] }[];
  readonly excess: Expansion['excess'];
}

export interface Program {
  readonly behaviours: ReadonlyMap<Block, Behaviour>;
  /**
   * If the file defines `yyterminate`, a call of it, placed at the definition. flex makes that call
   * at the end of the input, in the start conditions that have no `<<EOF>>` rule.
   */
  readonly defaultEnd?: Block;
}

/** `blocks` must be in the order of the file. */
export function readProgram(
  source: Source,
  { conditions, options, code: prologue }: Declarations,
  blocks: readonly Block[],
  userCode: Span,
): Program {
  const preprocessor = new Preprocessor(source);
  const expander = new MacroExpander(preprocessor, source.text.length);
  const copied = (spans: readonly Span[]): LiveToken[] =>
    preprocessor.run(spans.flatMap((span) => readCopiedCode(source, span)));
  const expand = (code: readonly LiveToken[]): Expansion => {
    const { readings, excess } = expander.expand(code);
    const renamed = readings.map((it) => ({
      ...it,
      tokens: withUsualNames(it.tokens, options.prefix),
    }));
    return { readings: renamed, excess };
  };

  const before = outline(copied(prologue));
  const expansions = new Map<Block, Expansion>();
  for (const block of blocks) {
    const code = preprocessor.run(block.code);
    if (block.role !== 'between')
      expansions.set(block, expand(withHooks(block, code, preprocessor)));
  }
  const definitionOf = (name: string): number | undefined =>
    preprocessor.meaningsAt(name, userCode.start).find(Boolean)?.offset;
  const offset = definitionOf('yyterminate');
  const defaultEnd =
    offset === undefined ? undefined : ({ role: 'end', offset, code: [] } as const);
  if (defaultEnd) {
    const call = expand(tokensAt(userCode.start, 'yyterminate', '(', ')', ';'));
    expansions.set(defaultEnd, placedAt(defaultEnd.offset, call));
  }
  const inputMacro = definitionOf('YY_INPUT');
  const declaration = preprocessor.meaningsAt('YY_DECL', userCode.start);
  const after = outline(copied([userCode]));
  const definitions = [...before.functions, ...after.functions];
  const bodies = definitions.map((definition) => ({
    ...definition,
    body: expand(definition.body),
  }));
  warnOfOwnInput(source, inputMacro, definitions);

  const variables = new Set([...before.variables, ...after.variables]);
  const share = (code: readonly CodeToken[], withOwn: boolean): void => {
    const { own, shared } = findVariables(code);
    for (const name of withOwn ? [...own, ...shared] : shared) variables.add(name);
  };
  for (const [{ role }, { readings }] of expansions) {
    // What the entry code declares, every action sees.
    for (const { tokens } of readings) share(tokens, role === 'entry');
  }
  for (const { head, body } of bodies) {
    for (const { tokens } of body.readings) share([...head, ...tokens], false);
  }
  for (const macro of declaration) share(tokensAt(0, ...(macro?.body ?? [])), true);

  const allCode = [...expansions.values(), ...bodies.map(({ body }) => body)].flatMap(
    ({ readings }) => readings.map(({ tokens }) => tokens),
  );
  const byReference = new Set(
    definitions.filter((it) => it.takesReference).map(({ name }) => name),
  );
  const saving = findConditionVariables(allCode, conditions, byReference);
  /** A local variable gets the name of its scope before its own, to tell it from any other. */
  const conditionNames = (
    scope: string,
    locals: ReadonlySet<string>,
    parameters: readonly string[] = [],
  ): ConditionNames => ({
    conditions,
    conditionVariable: (path) => {
      const isParameter = parameters.includes(path);
      if (!isParameter && !saving.has(path)) return undefined;
      return isParameter || locals.has(path) ? `${scope} ${path}` : path;
    },
  });

  const functions = new Functions(
    bodies,
    (name, { parameters, tokens }) => ({
      ...conditionNames(name, findVariables(tokens).own, parameters),
      isVariable: (word) => variables.has(word),
      isMaker: () => false,
    }),
    saving,
  );
  const effectsOf = ({ role, offset }: Block, tokens: Expression): Effect[] => {
    const { own } = findVariables(tokens);
    const code = role === 'entry' ? withoutStatics(tokens) : tokens;
    const effects = readEffects(code, {
      ...conditionNames(String(offset), role === 'entry' ? new Set() : own),
      isVariable: (name) => variables.has(name) || own.has(name),
      isMaker: (name) => functions.isMaker(name),
      callee: functions.callee,
      writesTo: functions.writesTo,
    });
    // A variable that the entry code declares is made anew at every call of the scanner.
    const renewed = role === 'entry' ? code.filter(({ text }) => saving.has(text)) : [];
    return effects.concat(
      renewed.map(({ text, offset }) => ({ type: 'assign', variable: text, word: text, offset })),
    );
  };
  const behaviours = new Map<Block, Behaviour>();
  for (const [block, { readings, excess }] of expansions) {
    const read = readings.map(({ tokens, varied }) => ({
      effects: effectsOf(block, tokens),
      varied,
    }));
    behaviours.set(block, { readings: read, excess });
  }
  return { behaviours, defaultEnd };
}

/** Puts around a block the macros that flex puts there, as far as the file defines them. */
function withHooks(
  { role, offset }: Block,
  code: readonly LiveToken[],
  preprocessor: Preprocessor,
): LiveToken[] {
  const hook = (name: string, ...words: string[]): LiveToken[] =>
    preprocessor.meaningsAt(name, offset).some(Boolean) ? tokensAt(offset, ...words) : [];
  if (role === 'entry') return [...hook('YY_USER_INIT', 'YY_USER_INIT', ';'), ...code];
  return [
    ...(role === 'action' ? hook('YY_USER_ACTION', 'YY_USER_ACTION', ';') : []),
    ...code,
    ...hook('YY_BREAK', ';', 'YY_BREAK', ';', NEXT_ACTION),
  ];
}

function tokensAt(offset: number, ...words: string[]): LiveToken[] {
  return words.map((text) => ({ text, offset, doubtful: false }));
}

/** The same expansion, with all that is said of it pointing to one place. */
function placedAt(offset: number, { readings, excess }: Expansion): Expansion {
  const move = (token: ExpandedToken): ExpandedToken => ({ ...token, offset });
  return {
    readings: readings.map(({ tokens, varied }) => ({
      tokens: tokens.map(move),
      varied: varied && move(varied),
    })),
    excess: excess && { ...excess, use: move(excess.use) },
  };
}

/** Leaves out the declarations of static variables, whose values are set only once. */
function withoutStatics(tokens: Expression): Expression {
  let inStatic = false;
  return tokens.filter(({ text }) => {
    inStatic = text === 'static' || text === 'extern' || (inStatic && text !== ';');
    return !inStatic;
  });
}

/** Warns if the file feeds the scanner through `YY_INPUT`, or through `LexerInput` in C++. */
function warnOfOwnInput(
  source: Source,
  macro: number | undefined,
  functions: readonly Definition[],
): void {
  const method = functions.find(({ name }) => name === 'LexerInput');
  const offset = macro ?? method?.head[0].offset;
  if (offset === undefined) return;
  const name = macro === undefined ? 'LexerInput' : 'YY_INPUT';
  const message = `The file's own ${name} is not run, so the lexer scans its input as you give it.`;
  const hint = `If ${name} changes or filters the text, do that before the scan.`;
  source.warn(offset, 'lex-input', message, hint);
}

// Collects all the C of a file in the order in which flex hands it to the compiler, and expands its
// macros. flex puts some macros around each action and calls others by itself, so those are added.

import { MacroExpander, type ExpandedToken, type Expansion } from '../c/macros.js';
import { outline, type Definition } from '../c/outline.js';
import { Preprocessor, type LiveToken, type Macro } from '../c/preprocessor.js';
import { readCopiedCode, type CodeToken } from '../c/tokens.js';
import type { Declarations } from '../file/declarations.js';
import type { Source, Span } from '../file/source.js';
import { NEXT_ACTION } from './effects.js';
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

export interface ExpandedFunction extends Omit<Definition, 'body'> {
  readonly body: Expansion;
}

export interface Code {
  readonly blocks: ReadonlyMap<Block, Expansion>;
  /**
   * If the file defines `yyterminate`, a call of it, placed at the definition. flex makes that call
   * at the end of the input, in the start conditions that have no `<<EOF>>` rule.
   */
  readonly defaultEnd?: Block;
  readonly functions: readonly ExpandedFunction[];
  /** The variables that are declared outside any function. */
  readonly globals: readonly string[];
  /** The head of the scanner's function, in each way that `YY_DECL` may define it. */
  readonly scannerHeads: readonly (readonly CodeToken[])[];
}

/** `blocks` must be in the order of the file. */
export function expandCode(
  source: Source,
  { options, code: prologue }: Declarations,
  blocks: readonly Block[],
  userCode: Span,
): Code {
  const preprocessor = new Preprocessor(source);
  const expander = new MacroExpander(preprocessor, source.text.length);
  const copied = (spans: readonly Span[]): LiveToken[] =>
    preprocessor.run(spans.flatMap((span) => readCopiedCode(source, span)));
  const expand = (code: readonly LiveToken[]): Expansion => {
    const { readings, excess } = expander.expand(code);
    const renamed = readings.map(({ tokens, varied }) => ({
      tokens: withUsualNames(tokens, options.prefix),
      varied,
    }));
    return { readings: renamed, excess };
  };

  const before = outline(copied(prologue));
  followOwnNull(preprocessor, blocks[0].offset);
  const expansions = new Map<Block, Expansion>();
  for (const block of blocks) {
    const code = preprocessor.run(block.code);
    if (block.role === 'between') continue;
    expansions.set(block, expand(withHooks(block, code, preprocessor)));
  }
  const after = outline(copied([userCode]));
  const definitions = [...before.functions, ...after.functions];

  // flex uses its macros before the last section, where the file could define them again.
  const macrosOf = (name: string): Macro[] =>
    preprocessor.meaningsAt(name, userCode.start - 1).filter((macro) => macro !== undefined);
  warnOfOwnInput(source, macrosOf('YY_INPUT').at(0)?.offset, definitions);
  const terminate = macrosOf('yyterminate').at(0);
  const defaultEnd: Block | undefined = terminate && {
    role: 'end',
    offset: terminate.offset,
    code: [],
  };
  if (defaultEnd) {
    const call = expand(tokensAt(userCode.start - 1, ['yyterminate', '(', ')', ';']));
    expansions.set(defaultEnd, placedAt(defaultEnd.offset, call));
  }
  return {
    blocks: expansions,
    defaultEnd,
    functions: definitions.map((definition) => ({ ...definition, body: expand(definition.body) })),
    globals: [...before.variables, ...after.variables],
    scannerHeads: macrosOf('YY_DECL').map(({ offset, body }) => tokensAt(offset, body)),
  };
}

/** flex defines `yyterminate()` as `return YY_NULL`, which matters if the file redefines `YY_NULL`. */
function followOwnNull(preprocessor: Preprocessor, offset: number): void {
  const own = preprocessor.meaningsAt('YY_NULL', offset).find(Boolean);
  if (!own || preprocessor.meaningsAt('yyterminate', offset).some(Boolean)) return;
  const operands = tokensAt(own.offset, ['yyterminate', '(', ')', 'return', 'YY_NULL']);
  preprocessor.run([{ text: '#define', offset, operands }]);
}

/** Puts around a block the macros that flex puts there, as far as the file defines them. */
function withHooks(
  { role, offset }: Block,
  code: readonly LiveToken[],
  preprocessor: Preprocessor,
): LiveToken[] {
  const hook = (name: string, ...words: string[]): LiveToken[] =>
    preprocessor.meaningsAt(name, offset).some(Boolean) ? tokensAt(offset, words) : [];
  if (role === 'entry') return [...hook('YY_USER_INIT', 'YY_USER_INIT', ';'), ...code];
  return [
    ...(role === 'action' ? hook('YY_USER_ACTION', 'YY_USER_ACTION', ';') : []),
    ...code,
    ...hook('YY_BREAK', ';', 'YY_BREAK', ';', NEXT_ACTION),
  ];
}

function tokensAt(offset: number, words: readonly string[]): LiveToken[] {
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

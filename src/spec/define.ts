// What a spec file calls. Nothing is checked here but by the types: `compile` reports the faults.

import { callerFile } from './caller.js';
import type { LiteralType } from './literals.js';
import { SOURCE, type Spec } from '../grammar/spec.js';

export { literals } from './literals.js';

/** As a rule's `match`: the empty string, once, at the end of the input. */
export const endOfInput: unique symbol = Symbol.for('wasmlex.endOfInput');

/** One way to write a token: its exact text, or a RegExp. */
type Spelling = string | RegExp;

export interface RuleOptions<Mode extends string = string> {
  readonly match: Spelling | readonly Spelling[] | typeof endOfInput;
  /** As the `i` flag. */
  readonly ignoreCase?: boolean;
  /** The match gives no token, unless the caller asks with `keepSkipped`. */
  readonly skip?: boolean;
  /** The match gives no token yet: its text begins whatever matches next. */
  readonly more?: boolean;
  /** Change to this mode. */
  readonly mode?: Mode;
  /** Save the current mode, and change to this one. */
  readonly push?: Mode;
  /** Return to the saved mode, if there is one. */
  readonly pop?: boolean;
}

// This has `ArrayLike` because, with an array type in the union, tsc explains a misspelt mode as a
// clash with String's `match`.
export type TokenRule<Mode extends string = string> =
  Spelling | RuleOptions<Mode> | ArrayLike<Spelling | RuleOptions<Mode>>;

// Only the keys of `Tokens` and `Modes` are inferred. The rules are checked against TokenRule.
type Rules<Tokens, Mode extends string> = { readonly [Type in keyof Tokens]: TokenRule<Mode> };
type ModeOf<Modes> = 'main' | (keyof Modes & string);
type TypeOf<Tokens> = LiteralType<keyof Tokens & string>;
type TypeOfAny<Modes> = { [Mode in keyof Modes]: TypeOf<Modes[Mode]> }[keyof Modes];

export interface Definition<Tokens, Modes> {
  /** The rules of the mode `main`, by token type. Of equally long matches, the earliest wins. */
  readonly tokens: Rules<Tokens, NoInfer<ModeOf<Modes>>>;
  /** The rules of the other modes. */
  readonly modes?: { readonly [Mode in keyof Modes]: Rules<Modes[Mode], NoInfer<ModeOf<Modes>>> };
  /** Under `bytes`, patterns match the bytes 0-255 instead of characters. */
  readonly encoding?: 'utf8' | 'bytes';
  /** Under `first`, the first rule that matches wins, and a RegExp ends where JavaScript ends it. */
  readonly matching?: 'longest' | 'first';
}

/** Makes a spec for `compile`, or for a spec file to export as its default. */
export function defineLexer<Tokens, Modes = Record<never, never>>(
  definition: Definition<Tokens, Modes>,
): Spec<TypeOf<Tokens> | TypeOfAny<Modes>, ModeOf<Modes>> {
  return { [SOURCE]: { format: 'definition', definition, file: callerFile(new Error().stack) } };
}

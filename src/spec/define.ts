// What a spec file calls. Nothing is checked here but by the types: `compile` reports the faults.

import { callerFile } from './caller.js';
import type { LiteralType } from './literals.js';
import { SOURCE, type Spec } from '../grammar/spec.js';

export { literals } from './literals.js';

/** As a rule's `match`: the empty string, once, at the end of the input. */
export const endOfInput: unique symbol = Symbol.for('wasmlex.endOfInput');

/** In `after` and `notAfter`: there is no previous token. */
export const startOfInput: unique symbol = Symbol.for('wasmlex.startOfInput');

/** As a rule's `match`: the text from where no other rule matches to where one does. */
export const fallback: unique symbol = Symbol.for('wasmlex.fallback');

/** One way to write a token: its exact text, or a RegExp. */
type Spelling = string | RegExp;

/** The fields of a rule that `literals` takes too. */
export interface WordOptions<Mode extends string = string, Type extends string = string> {
  /** As the `i` flag. */
  readonly ignoreCase?: boolean;
  /** The rule takes part only if the previous token, not counting skipped ones, is one of these. */
  readonly after?: readonly (Type | typeof startOfInput)[];
  /** The rule takes part only if the previous token is none of these. */
  readonly notAfter?: readonly (Type | typeof startOfInput)[];
  /** The match gives no token, unless the caller asks with `keepSkipped`. */
  readonly skip?: boolean;
  /** The match gives no token yet: its text begins whatever matches next. */
  readonly more?: boolean;
  /** The match gives no token and takes no text: the rule only changes mode. */
  readonly rescan?: boolean;
  /** Return to the saved mode, if there is one. This comes before `mode` and `push`. */
  readonly pop?: boolean;
  /** Change to this mode. This comes before `push`. */
  readonly mode?: Mode;
  /** Save the current mode, and change to this one. */
  readonly push?: Mode;
}

export interface RuleOptions<
  Mode extends string = string,
  Type extends string = string,
> extends WordOptions<Mode, Type> {
  readonly match: Spelling | readonly Spelling[] | typeof endOfInput | typeof fallback;
  /**
   * The token runs on through the first match of this. A capturing group here stands for the text of
   * the one in `match`.
   */
  readonly until?: Spelling;
}

// This has `ArrayLike` because, with an array type in the union, tsc explains a misspelt mode as a
// clash with String's `match`.
export type TokenRule<Mode extends string = string, Type extends string = string> =
  Spelling | RuleOptions<Mode, Type> | ArrayLike<Spelling | RuleOptions<Mode, Type>>;

// Only the keys of `Tokens` and `Modes` are inferred. The rules are checked against TokenRule.
type Rules<Own, Tokens, Modes> = {
  readonly [Type in keyof Own]: TokenRule<
    NoInfer<ModeOf<Modes>>,
    NoInfer<RuleType<Tokens, Modes> | 'error'>
  >;
};
type ModeOf<Modes> = 'main' | (keyof Modes & string);
type TypeOf<Tokens> = LiteralType<keyof Tokens & string>;
type RuleType<Tokens, Modes> =
  TypeOf<Tokens> | { [Mode in keyof Modes]: TypeOf<Modes[Mode]> }[keyof Modes];

export interface Definition<Tokens, Modes, Level extends string = never> {
  /** The rules of the mode `main`, by token type. Of equally long matches, the earliest wins. */
  readonly tokens: Rules<Tokens, NoInfer<Tokens>, NoInfer<Modes>>;
  /** The rules of the other modes. */
  readonly modes?: {
    readonly [Mode in keyof Modes]: Rules<Modes[Mode], NoInfer<Tokens>, NoInfer<Modes>>;
  };
  /** Under `bytes`, patterns match the bytes 0-255 instead of characters. */
  readonly encoding?: 'utf8' | 'bytes';
  /** Under `first`, the first rule that matches wins, and a RegExp ends where JavaScript ends it. */
  readonly matching?: 'longest' | 'first';
  /** Gives a token where a line is indented further than the one before, and one for each level that it leaves. */
  readonly indentation?: {
    /** The type that ends a logical line. */
    readonly after: NoInfer<RuleType<Tokens, Modes>>;
    /** The names of two new types. */
    readonly indent: Level;
    readonly dedent: Level;
  };
}

/** Makes a spec for `compile`, or for a spec file to export as its default. */
export function defineLexer<Tokens, Modes = Record<never, never>, Level extends string = never>(
  definition: Definition<Tokens, Modes, Level>,
): Spec<RuleType<Tokens, Modes> | NoInfer<Level>, ModeOf<Modes>> {
  return { [SOURCE]: { format: 'definition', definition, file: callerFile(new Error().stack) } };
}

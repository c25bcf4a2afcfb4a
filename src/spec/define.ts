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
  /** The token is never the previous token, and `indentation` does not measure it. */
  readonly trivia?: boolean;
  /** Return to the saved mode, if there is one. This comes before `mode` and `push`. */
  readonly pop?: boolean;
  /** Change to this mode. This comes before `push`. */
  readonly mode?: Mode;
  /** Save the current mode, and change to this one. */
  readonly push?: Mode;
  /** The `push` waits until the next match of this type has made its own change of mode. */
  readonly pushAfter?: Type;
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
  /** If `until` finds no closer, the rest of the input has this type in place of `error`. */
  readonly unclosed?: string;
  /** A token type for each capturing group of `match`, or `null` for a group that gives no token. */
  readonly split?: readonly (string | null)[];
  /** The text of the group in `match` is the delimiter of the level that `push` enters. */
  readonly remember?: boolean;
  /** The group in `match` stands for the delimiter of the current level. */
  readonly recall?: boolean;
}

// This has `ArrayLike` because, with an array type in the union, tsc explains a misspelt mode as a
// clash with String's `match`.
export type TokenRule<Mode extends string = string, Type extends string = string> =
  Spelling | RuleOptions<Mode, Type> | ArrayLike<Spelling | RuleOptions<Mode, Type>>;

/** Rules by token type, for a set that is written apart: `{ … } as const satisfies Rules`. */
export type Rules = { readonly [type: string]: TokenRule };

/**
 * A value that has to be a `Checked`, and from which tsc infers `Written` as it is written. The
 * conditional type is always `never`. It only gives tsc a place to infer from.
 */
type Inferring<Written, Checked> = ([Written] extends [never] ? Written : never) | NoInfer<Checked>;

/** The rules of one mode: one set or a list of them, with the names that they may refer to. */
type ModeRules<Own, Tokens, Modes> =
  | RuleSet<Own, Tokens, Modes>
  | (Own extends readonly unknown[]
      ? { readonly [Index in keyof Own]: RuleSet<Own[Index], Tokens, Modes> }
      : never);
/** A set that is only known to be `Rules` may name any mode. `compile` checks those names. */
type RuleSet<Own, Tokens, Modes> =
  | { readonly [Type in keyof Own]: TokenRule<ModeOf<Modes>, RuleType<Tokens, Modes> | 'error'> }
  | (Rules extends Own ? (string extends keyof Own ? Rules : never) : never);

type ModeOf<Modes> = 'main' | (keyof Modes & string);
type RuleType<Tokens, Modes> = TypeOf<ItemOf<Tokens | Modes[keyof Modes]>>;
type ItemOf<List> = List extends readonly (infer Item)[] ? Item : List;
type TypeOf<Set> = Set extends unknown
  ? LiteralType<keyof Set & string> | TypeNamedBy<ItemOf<Set[keyof Set]>>
  : never;
/** The types that a rule names in `split` and `unclosed`. They need no rule of their own. */
type TypeNamedBy<Rule> = Rule extends object
  ? Extract<ItemOf<Rule[keyof Rule & ('split' | 'unclosed')]>, string>
  : never;

export interface Definition<Tokens, Modes, Level extends string = never> {
  /**
   * The rules of the mode `main`, by token type, or a list of such sets. Of equally long matches,
   * the earliest wins.
   */
  readonly tokens: Inferring<Tokens, ModeRules<Tokens, Tokens, Modes>>;
  /** The rules of the other modes. */
  readonly modes?: Inferring<
    Modes,
    { readonly [Mode in keyof Modes]: ModeRules<Modes[Mode], Tokens, Modes> }
  >;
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
    /** A tab goes to the next multiple of this, from 1 to 64. The default is 8. */
    readonly tabWidth?: number;
  };
}

/** Makes a spec for `compile`, or for a spec file to export as its default. */
export function defineLexer<
  const Tokens,
  const Modes = Record<never, never>,
  Level extends string = never,
>(
  definition: Definition<Tokens, Modes, Level>,
): Spec<RuleType<Tokens, Modes> | NoInfer<Level>, ModeOf<Modes>> {
  return { [SOURCE]: { format: 'definition', definition, file: callerFile(new Error().stack) } };
}

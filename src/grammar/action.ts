// An action is what a lexer does once a rule has won. The rule `quote: { match: '"', push: 'string' }`
// has the action `{ kind: 1, output: 'token', change: { type: 'push', mode: 1 } }`.
//
// Code that must take every field into account destructures the action and passes the rest to
// `noFieldsLeft`. So to add a field, declare it here and mend each place that the type checker reports.

export interface Action {
  /** The number of the token's type: an index into the grammar's `types`. */
  readonly kind: number;
  /** Whether the text becomes a token, is skipped, or (`more`) is kept to begin the next token. */
  readonly output: 'token' | 'skip' | 'more';
  readonly change?: ModeChange;
  readonly cut?: Cut;
}

/** `mode` replaces the current mode, `push` saves it on a stack first, and `pop` returns to it. */
export type ModeChange =
  { readonly type: 'mode' | 'push'; readonly mode: number } | { readonly type: 'pop' };

/**
 * Lex's `yyless`: keep the first `count` characters of the token, text from `more` included, or
 * drop its last `count`. The rest is scanned again. The count is clamped to the token's length.
 */
export interface Cut {
  readonly type: 'keep' | 'drop';
  readonly count: number;
}

/** The kind of the type `error`, which every grammar has. */
export const ERROR_KIND = 0;

/** What a lexer does with text that no rule matches. */
export const ERROR_ACTION: Action = { kind: ERROR_KIND, output: 'token' };

/** The `...rest` of a destructured action, if it has no fields but those of `Ignored`. */
type Rest<Ignored extends keyof Action> = { [Field in Exclude<keyof Action, Ignored>]?: never };

/**
 * Does nothing at run time. Given the `...rest` of a destructured action, the call is a type error
 * if a field is left in it. `Ignored` names the fields that the caller has no use for.
 */
export const noFieldsLeft: <Ignored extends keyof Action = never>(
  rest: Rest<Ignored> & Partial<Action>,
) => void = () => {};

/** A string that two actions share exactly if they do the same. */
export function actionKey({ kind, output, change, cut, ...rest }: Action): string {
  noFieldsLeft(rest);
  return JSON.stringify([kind, output, change, cut]);
}

/**
 * Whether `kind` and `output` say all that an action does: it takes the whole match and leaves the
 * mode alone. The fastest paths of a module handle only such actions.
 */
export function isPlain({ change, cut, ...rest }: Action): boolean {
  noFieldsLeft<'kind' | 'output'>(rest);
  return !change && !cut;
}

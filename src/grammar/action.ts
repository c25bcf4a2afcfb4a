// An action is what a lexer does once a rule has won. The rule `quote: { match: '"', push: 'string' }`
// has the action `{ kind: 1, output: 'token', change: { push: 1 } }`.
//
// Code that must take every field into account destructures the action and passes the rest to
// `noFieldsLeft`. So to add a field, declare it here and mend each place that the type checker reports.

export interface Action {
  /** The number of the token's type: an index into the grammar's `types`. */
  readonly kind: number;
  /** Whether the text becomes a token, is skipped, or (`more`) is kept to begin the next token. */
  readonly output: 'token' | 'skip' | 'more';
  /** The token does not count as the previous token, and indentation does not measure it. */
  readonly trivia?: true;
  readonly change?: ModeChange;
  readonly cut?: Cut;
  /** The token runs on through this closer: an index into the grammar's `closers`. */
  readonly until?: number;
  /** The groups of the match become tokens: an index into the grammar's `splits`. */
  readonly split?: number;
  /** The level that is pushed gets a delimiter from the match: an index into the grammar's `openers`. */
  readonly remember?: number;
  /** The match repeats the current delimiter: an index into the grammar's `recalls`. */
  readonly recall?: number;
  /** A push of `mode` that waits for the next match of a rule of this `kind`. It is no part of `change`. */
  readonly pushAfter?: { readonly mode: number; readonly kind: number };
  /** Set if some rule's `pushAfter` names the type of this rule. It is the kind of that type. */
  readonly releases?: number;
}

/** A change of mode has at least one of these steps, and they apply in this order. */
export interface ModeChange {
  /** Return to the mode that was saved last, if there is one. */
  readonly pop?: true;
  /** Replace the current mode by this one. */
  readonly mode?: number;
  /** Save the current mode on a stack, and enter this one. */
  readonly push?: number;
}

/**
 * Gives text back, to be scanned again. Lex's `yyless` keeps the first `count` characters of the
 * token, text from `more` included, or drops its last `count`; the count is clamped to the token's
 * length. `rescan` gives back the match, but not what `more` had kept before it. Its `count` is 0,
 * and its action's output is `more`.
 */
export interface Cut {
  readonly type: 'keep' | 'drop' | 'rescan';
  readonly count: number;
}

/**
 * How many matches in a row may give all their text back before a scan takes that for an endless
 * loop. One more is allowed for each mode.
 */
export const MAX_STALLS = 256;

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
export function actionKey(action: Action): string {
  const { kind, output, trivia, change, cut, until, ...more } = action;
  const { split, remember, recall, pushAfter, releases, ...rest } = more;
  noFieldsLeft(rest);
  return JSON.stringify([
    [kind, output, trivia, change?.pop, change?.mode, change?.push, cut, until],
    [split, remember, recall, pushAfter?.mode, pushAfter?.kind, releases],
  ]);
}

/**
 * Whether an action only takes its match as one piece, and changes the context. Every layout handles
 * such actions. The others are left to the module's general run, unless a layout knows their kind.
 */
export function takesMatch({ cut, until, split, ...rest }: Action): boolean {
  const { remember, recall, pushAfter, ...plain } = rest;
  // No layout runs while a push waits, so none has to release one.
  noFieldsLeft<'kind' | 'output' | 'trivia' | 'change' | 'releases'>(plain);
  return [cut, until, split, remember, recall, pushAfter].every((field) => field === undefined);
}

/** Whether an action's token becomes the previous token, which `after` and `notAfter` ask about. */
export function countsAsPrevious({ output, trivia }: Action): boolean {
  return output === 'token' && !trivia;
}

/** The mode in which a change ends, unless that is a saved one. */
export function modeEntered(change: ModeChange | undefined): number | undefined {
  return change?.push ?? change?.mode;
}

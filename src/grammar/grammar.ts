// A grammar is what a spec means, whichever front end read it: a list of rules, each with a pattern,
// the modes in which it takes part, and an action. Every later stage starts from it. Token types and
// modes are numbers here, which index `types` and `modes`.

import type { Action } from './action.js';
import type { Closer } from './closer.js';
import type { Opener, Recall } from './delimiters.js';
import type { Diagnostic, Location } from './diagnostic.js';
import type { Split } from './split.js';
import type { Encoding } from '../pattern/code-set.js';
import type { Pattern } from '../pattern/pattern.js';

export interface Grammar {
  readonly encoding: Encoding;
  /** The names of the token types. A type's index is its kind, and the first is `error`. */
  readonly types: readonly string[];
  /** The names of the modes. The first is `main`. */
  readonly modes: readonly string[];
  /** Where each mode is declared. */
  readonly modeLocations?: readonly (Location | undefined)[];
  /** The rules, in order of priority. A spec's `['if', 'else']` gives a rule for each item. */
  readonly rules: readonly Rule[];
  /** The rules for the end of the input. The first that takes part is used. */
  readonly endRules: readonly EndRule[];
  /**
   * The rules that take the text from a place where none of `rules` matches to the next where one
   * does. The first that takes part is used.
   */
  readonly fallbacks: readonly EndRule[];
  readonly closers: readonly Closer[];
  /** What the rules with `split`, `remember` and `recall` refer to. A Lex file has none of these. */
  readonly splits?: readonly Split[];
  readonly openers?: readonly Opener[];
  readonly recalls?: readonly Recall[];
  readonly indentation?: Indentation;
}

/** The kinds of the token that ends a logical line, and of those that open and close a level. */
export interface Indentation {
  readonly after: number;
  readonly indent: number;
  readonly dedent: number;
  /** A tab goes to the next multiple of this. */
  readonly tabWidth: number;
}

/** What a front end returns. After an error, the grammar holds the rules that could be read. */
export interface Reading {
  readonly grammar: Grammar;
  readonly diagnostics: readonly Diagnostic[];
}

/** A rule without a pattern: one for the end of the input, or a fallback. */
export interface EndRule {
  readonly modes: readonly number[];
  /** If present, the rule takes part only after certain tokens. */
  readonly previous?: Previous;
  readonly action: Action;
  readonly origin: Origin;
}

/** A rule's `after`, or if `negated` its `notAfter`. */
export interface Previous {
  /** Kinds of tokens, and perhaps START_OF_INPUT. */
  readonly kinds: ReadonlySet<number>;
  readonly negated: boolean;
}

export interface Rule extends EndRule {
  /** For a rule with `recall` it matches nothing, since no automaton can stand for the delimiter. */
  readonly pattern: Pattern;
  /** Lex's trailing context: it counts towards the longest match, but is no part of the token. */
  readonly context?: Pattern;
  /** The match ends where a backtracking matcher would end it, not as late as it can. */
  readonly firstMatch?: boolean;
  /** If it matches, no later rule wins, however long its match. Such a rule has `firstMatch` too. */
  readonly preempts?: boolean;
  /** If it stands for equal rules of several modes (see sharing.ts), the origin in each of `modes`. */
  readonly origins?: readonly Origin[];
}

/**
 * Where a rule came from, for messages. Rules that a front end made from one rule of the spec share
 * one Origin object.
 */
export interface Origin {
  /** How messages name the rule: its token type, or in a Lex file its pattern. */
  readonly name: string;
  /** The pattern as written: `/a+/i`, `"while"`, `[a-z]+`. */
  readonly source: string;
  readonly syntax: 'string' | 'regexp' | 'lex';
  readonly location?: Location;
}

/** The mode in which a scan begins. */
export const MAIN_MODE = 0;

/** Stands for the kind of the previous token where there is none. */
export const START_OF_INPUT = -1;

/** The type of a Lex rule that returns nothing. No C identifier or single character can clash with it. */
export const SKIPPED_TYPE = '(skip)';

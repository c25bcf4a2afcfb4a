// A delimiter is text that an opener names and a later match has to repeat, such as the `EOF` of a
// here-document. A rule with `until` looks for the repetition itself (see closer.ts). A rule with
// `remember` gives the delimiter to the level that it pushes, for the rules with `recall` to match.
//
// No automaton can remember such a text. So the parts around it become probes (parts of the
// automaton that are run on demand), and the text between them is compared.

import { ASCII, type CodeSet, subtract } from '../pattern/code-set.js';
import type { Pattern } from '../pattern/pattern.js';
import type { Folding } from '../pattern/unicode.js';
import type { Action } from './action.js';
import type { Grammar } from './grammar.js';

/** The `match` of a rule whose group gives a delimiter. */
export interface Opener {
  /** The whole of it, with the group between the tags 0 and 1 (see pattern/tags.ts). */
  readonly pattern: Pattern;
  /** Every character that the delimiter can hold. */
  readonly characters: CodeSet;
}

/** The end of a pattern whose group stands for a delimiter: that group, and what follows it. */
export interface Repetition {
  /** The part after the group. */
  readonly tail: Pattern;
  /** Every character that the delimiter, or its repetition, can hold. */
  readonly characters: CodeSet;
  /** Present if the repetition may differ in case. */
  readonly folding?: Folding;
}

/** The `match` of a rule with `recall`. */
export interface Recall {
  /** The part before the group. From one start, only one of its matches can have a delimiter after it. */
  readonly head: Pattern;
  readonly group: Repetition;
  /** The match ends where JavaScript would end it, not as late as it can. */
  readonly firstMatch: boolean;
}

/** An opener whose delimiter has more bytes than this is an error token. */
export const MAX_DELIMITER_BYTES = 255;

/** With this many pushes waiting, a further rule with `pushAfter` gives an error token. */
export const MAX_WAITING_PUSHES = 64;

/** Whether a scan may have delimiters of levels, or waiting pushes, to keep between its tokens. */
export function keepsDelimiters({ rules, fallbacks }: Grammar): boolean {
  return [...rules, ...fallbacks].some(
    ({ action }) => action.remember !== undefined || action.pushAfter,
  );
}

/** The mode of the level that an action pushes, at once or later. */
export function pushedBy({
  change,
  pushAfter,
}: Pick<Action, 'change' | 'pushAfter'>): number | undefined {
  return pushAfter?.mode ?? change?.push;
}

/**
 * The modes that rules can bring a level into if it begins in one of `pushed`. It keeps its
 * delimiter through a `mode`. After a `pop`, that may be any level.
 */
export function modesOfLevel(
  pushed: readonly (number | undefined)[],
  rules: readonly { modes: readonly number[]; action: Pick<Action, 'change'> }[],
): Set<number> {
  const changing = rules.filter(({ action }) => action.change?.mode !== undefined);
  const reached = new Set(pushed.filter((mode) => mode !== undefined));
  for (const mode of reached) {
    for (const { modes, action } of changing) {
      if (action.change!.pop || modes.includes(mode)) reached.add(action.change!.mode!);
    }
  }
  return reached;
}

/** Whether a delimiter may hold a character past ASCII, whose bytes a module must then keep exact. */
export function repeatsMultibyte({ closers, openers = [], recalls = [] }: Grammar): boolean {
  const groups = [...openers, ...[...closers, ...recalls].flatMap(({ group }) => group ?? [])];
  return groups.some(({ characters }) => subtract(characters, ASCII).length > 0);
}

// A closer is a rule's `until`: once the rule has won with its opener, the token runs on through the
// closer's first match. A closer may repeat a group of the opener, its delimiter (see delimiters.ts).
// With the opener `/r(#*)"/` and the closer `/"(#*)/`, the text `r##"` is closed by `"##`.

import type { Pattern } from '../pattern/pattern.js';
import type { Action } from './action.js';
import type { Opener, Repetition } from './delimiters.js';

export interface Closer {
  /** As it was written, for `explain`. */
  readonly source: string;
  /**
   * The whole closer, or if it has a group, the part before that. From one start, only one of its
   * matches can have a delimiter after it.
   */
  readonly head: Pattern;
  readonly group?: RepeatedGroup;
  /** The action for the rest of the input if the closer is never found, in place of an error. */
  readonly unclosed?: Action;
}

export interface RepeatedGroup extends Repetition {
  readonly opener: Opener;
}

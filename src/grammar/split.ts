// A rule with `split` makes several tokens of one match. Its pattern has a tag at each end of each
// group that gives a token (see pattern/tags.ts), and the match is cut at the tags that it passes.
// `/(\w+)=(.*)/` cuts `a=1` into an empty stretch, the group `a`, the stretch `=` and the group `1`.

import type { Neighbour, Pattern } from '../pattern/pattern.js';
import type { Action } from './action.js';

/** Each belongs to one action. */
export interface Split {
  /** Each of its tags stands only once, and a match passes them in the order of their numbers. */
  readonly pattern: Pattern;
  readonly tags: readonly Tag[];
  /** How many groups give a token. */
  readonly groups: number;
  /** The match ends where JavaScript would end it, not as late as it can. */
  readonly firstMatch: boolean;
  /**
   * The assertions of the pattern, each once and not negated. Their answers can decide where the
   * groups lie.
   */
  readonly assertions: readonly Pattern[];
}

export interface Tag {
  /** At the end of a group, the kind of its token. Absent at the start of one. */
  readonly kind?: number;
  /**
   * JavaScript fails an optional part that takes no text. So a tag in a part such as `(?:(a*)b*)?`
   * has two entries. This is the second: the part has taken no text yet, and still has to.
   */
  readonly mustAdvance?: true;
}

/** What is done with the text that ends at a tag. A stretch outside the groups has to be non-empty. */
export function actionUpTo(tag: Tag, { kind, output, trivia }: Action): Action {
  if (tag.kind !== undefined) return { kind: tag.kind, output: 'token' };
  return { kind, output, ...(trivia && { trivia }) };
}

/** A string that two assertions on a neighbouring character share if they ask the same question. */
export function neighbourKey({ side, set }: Neighbour): string {
  return `${side} ${set.join()}`;
}

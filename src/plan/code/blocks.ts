// The fast path of the layouts `code` and `switch`, as a control-flow graph. A block runs some steps
// and then chooses the next block. For the rule `/[a-z]+/` there is a block that skips the letters,
// one that checks that the input did not end there, and one that writes the token.
//
// The blocks work on a few variables: `address`, the next byte to read; `stop`, before which a match
// has to end; the byte that was loaded last; and the last accepted position with its rule.

import type { CodeSet } from '../../pattern/code-set.js';

/** An index into the list of blocks. */
export type BlockId = number;

export interface Block {
  /** The state or the family of conditions that it belongs to. A block that is shared has neither. */
  readonly state?: number;
  readonly family?: number;
  readonly steps?: readonly Step[];
  /** The first whose test holds is taken. */
  readonly branches?: readonly Branch[];
  /** In place of branches, a `br_table`. */
  readonly table?: { readonly subject: Subject; readonly targets: readonly BlockId[] };
  /** Where to go otherwise. */
  readonly next?: BlockId;
  /** In place of all the above: the fast path ends, and the general run makes the attempt anew. */
  readonly leaves?: Reason;
  /** The rule that is the cause of leaving, if it is one rule. */
  readonly rule?: number;
}

export interface Branch {
  readonly test: Test;
  readonly target: BlockId;
}

/** A number that a block can branch on. */
export type Subject =
  /** The byte that was loaded last. */
  | 'byte'
  /** The byte after the one at `address`. */
  | 'next byte'
  /** The first byte of the attempt. */
  | 'first byte'
  /** The class of the character that was decoded last. */
  | 'class'
  | 'condition'
  /** The state variable of the layout `switch`. */
  | 'state'
  /** The rule of the last accepted position. */
  | 'accepted rule';

export type Test =
  | { readonly type: 'among'; readonly subject: Subject; readonly values: CodeSet }
  /** `address` is at most `margin` bytes before `stop`. */
  | { readonly type: 'near stop'; readonly margin: number }
  /** The last accepted position is more than `distance` bytes back, or was forgotten. */
  | { readonly type: 'far from accepted'; readonly distance: number }
  /** No character stands before `address`. */
  | { readonly type: 'at origin' }
  /** The scan has gone as far as the layout `lanes` asked. */
  | { readonly type: 'at goal' }
  /** The entries for the byte in `first`, and for the next byte in `second`, have no bit in common. */
  | {
      readonly type: 'no short token';
      readonly first: readonly number[];
      readonly second?: readonly number[];
    };

export type Step =
  /** Loads the byte at `address + offset`. */
  | { readonly type: 'load'; readonly offset: number }
  /** Loads the byte before `address`, or with `findsLead` the first byte of the character there. */
  | { readonly type: 'load previous'; readonly findsLead: boolean }
  | { readonly type: 'decode' }
  /** Moves over one byte, a character that has a stand-in, or the character that was decoded. */
  | { readonly type: 'advance'; readonly over: 'byte' | 'character' | 'decoded' }
  | Skip
  /** Sets the last accepted position to `distance` bytes before `address`. */
  | { readonly type: 'note accepted'; readonly rule: number; readonly distance: number }
  | { readonly type: 'forget accepted' }
  /** Moves back by so many bytes, to the last accepted position, or to where the attempt began. */
  | { readonly type: 'back up'; readonly to: number | 'accepted' | 'beginning' }
  /** Ends a match at `address`, and does what the rule says. NO_RULE makes an error token. */
  | { readonly type: 'act'; readonly rule: number }
  /** The same, with a rule for each value of the byte. Here NO_RULE is for one that can't occur. */
  | { readonly type: 'act by byte'; readonly rules: readonly number[] }
  /** Notes in the context that the outcome of this attempt depends on the mode. */
  | { readonly type: 'depend on mode' }
  | { readonly type: 'set state'; readonly number: number }
  | { readonly type: 'count match' };

/** Moves to the first byte from `address + offset` on that is not among `bytes`, and loads it. */
export interface Skip {
  readonly type: 'skip';
  readonly bytes: CodeSet;
  readonly offset: number;
  /** How many bytes are tested one at a time, before SIMD instructions take over. */
  readonly singleSteps: number;
  /** The index of the stop map that is consulted first. */
  readonly map?: number;
}

/** Why an attempt may be left to the general run. */
export const REASONS = {
  stop: 'it reaches the end of what this call may read',
  origin: 'it is the first of the input, and may look behind',
  goal: 'the lanes take over',
  size: 'the code has no room for more states',
  cut: 'its rule gives text back',
  closer: 'its rule has a closer',
  fallback: 'a fallback takes the text',
  'trailing context': 'its rule has trailing context',
  'long backup': 'it has to back up far',
  'no match': 'it fails after text of no fixed length',
  lookahead: 'a lookahead reads far, or has an assertion of its own',
  multibyte: 'a multibyte character has to be decoded',
} as const;

export type Reason = keyof typeof REASONS;

/** The blocks that a block may go to, in the order in which they are tried. */
export function targetsOf({ branches = [], table, next }: Block): BlockId[] {
  const others = table?.targets ?? branches.map(({ target }) => target);
  return next === undefined ? [] : [...others, next];
}

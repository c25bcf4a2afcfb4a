// The fast path of the layouts `code` and `switch`, as a control-flow graph. A block runs some steps
// and then chooses the next block. For the rule `/[a-z]+/` there is a block that skips the letters,
// one that checks that the input did not end there, and one that writes the token.
//
// The blocks work on a few variables: `address`, the next byte to read; `stop`, before which a match
// has to end, which is the limit unless the arrays of tokens could fill up sooner; the byte that was loaded last; and the last accepted position with its rule. A probe
// has an address and an accepted position of its own, one for each level of nesting.

import type { CodeRange, CodeSet } from '../../pattern/code-set.js';

/** An index into the list of blocks. */
export type BlockId = number;

export interface Block {
  /** In a probe, its level of nesting, from 1. Absent in the attempt itself. */
  readonly level?: number;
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
  /** The run began, or last accepted, more than `distance` bytes ago. Also true after `forget accepted`. */
  | { readonly type: 'far'; readonly from: 'beginning' | 'accepted'; readonly distance: number }
  /** No character stands before `address`. */
  | { readonly type: 'at origin' }
  /** The scan has gone as far as the layout `lanes` asked. */
  | { readonly type: 'at goal' }
  /** The caller wants the skipped matches too. */
  | { readonly type: 'keeps skipped' }
  /** No match has followed the token that was written on speculation. */
  | { readonly type: 'speculating' }
  /** The delimiter has more than MAX_SHORT_DELIMITER bytes, or one past ASCII. */
  | { readonly type: 'unusual delimiter' }
  /** The delimiter does not stand at `address`. */
  | { readonly type: 'no delimiter'; readonly ignoresCase: boolean }
  /** The entries for the byte in `first`, and for the next byte in `second`, have no bit in common. */
  | {
      readonly type: 'no pair';
      readonly first: readonly number[];
      readonly second?: readonly number[];
    };

export type Step =
  /** Loads the byte at `address`. */
  | { readonly type: 'load' }
  /** Loads the byte before `address`, or with `findsLead` the first byte of the character there. */
  | { readonly type: 'load previous'; readonly findsLead: boolean }
  | { readonly type: 'decode' }
  | { readonly type: 'advance'; readonly over: Width }
  | Skip
  /** Sets the last accepted position to `distance` bytes before `address`. */
  | { readonly type: 'note accepted'; readonly rule: number; readonly distance: number }
  | { readonly type: 'forget accepted' }
  /** Moves back by so many bytes, to the last accepted position, or to where the attempt began. */
  | { readonly type: 'back up'; readonly to: number | 'accepted' | 'attempt' }
  /** Ends a match at `address`, and does what the rule says. NO_RULE makes an error token. */
  | { readonly type: 'act'; readonly rule: number }
  /** The same, with a rule for each value of the byte. Here NO_RULE is for one that can't occur. */
  | { readonly type: 'act by byte'; readonly rules: readonly number[] }
  /** The same, for the one of the grammar's fallbacks with this index. */
  | { readonly type: 'act on fallback'; readonly fallback: number }
  /** The same, for a rule with `split`: it calls the code of that rule's tagger. */
  | { readonly type: 'split'; readonly rule: number }
  /** Names the state from which the next step goes on. */
  | { readonly type: 'set row'; readonly state: number }
  /** Makes the rest of the attempt, and acts on its match, as the layout `table` does. */
  | { readonly type: 'finish in table' }
  /** Sets the address of a probe to that of the level above, or the other way round. */
  | { readonly type: 'begin probe' | 'end probe' }
  /** Saves the progress of the scan before a token that may be wrong, or goes back to it. */
  | { readonly type: 'speculate' | 'take back' }
  /** Notes that the opener's group, whose text is the delimiter, starts or ends at `address`. */
  | { readonly type: 'note delimiter'; readonly edge: 'start' | 'end' }
  /** Moves to the next byte that the delimiter begins with, or to a sentinel. */
  | { readonly type: 'skip to delimiter'; readonly ignoresCase: boolean }
  /** Notes in the context that the outcome of this attempt depends on the mode. */
  | { readonly type: 'depend on mode' }
  | { readonly type: 'set state'; readonly number: number };

/** One byte, a character that has a stand-in, the character that was decoded, or the delimiter. */
export type Width = 'byte' | 'character' | 'decoded' | 'delimiter';

export const LOAD: Step = { type: 'load' };
export const ADVANCE: Step = { type: 'advance', over: 'byte' };

/** The bytes of one vector. */
export const MAX_SHORT_DELIMITER = 16;

/** Moves to the first byte from `address + offset` on that is not among `bytes`, and loads it. */
export interface Skip {
  readonly type: 'skip';
  readonly bytes: CodeSet;
  readonly offset: number;
  /** How many bytes are tested one at a time, before all else. */
  readonly singleSteps?: number;
  /** The look that comes before the loop of SIMD instructions. */
  readonly first?: Look;
}

export type Look =
  | { readonly by: 'vector' | 'stop map' }
  /** At eight bytes, for the end of a range that is part of the loop, or of letters in either case. */
  | { readonly by: 'word'; readonly range: CodeRange; readonly anyCase?: true }
  /** At 16 bytes, which passes the first of the pair too, unless the second follows it. */
  | { readonly by: 'pair'; readonly pair: Pair };

/** Two bytes, of which the second stands `distance` bytes after the first. */
export type Pair = Readonly<Record<'first' | 'second' | 'distance', number>>;

/** Why an attempt may be left to the general run. */
export const REASONS = {
  stop: 'it reaches the end of what one call may read, about once in 63 KiB',
  origin: 'it is the first of the input, and may look behind',
  goal: 'the lanes take over',
  size: 'the code has no room for more states',
  action: 'its rule has an action that only the general run has',
  delimiter: 'its delimiter is over 16 bytes long, or has a character past ASCII',
  'trailing context': 'its rule has trailing context',
  'long backup': 'it has to back up by more than 32 bytes',
  'no match': 'it reads more than 32 bytes and finds no match',
  probe: 'a lookahead, or the search for a closer, reads more than 32 bytes that it does not take',
  lookbehind: 'it looks back at a multibyte character that has no stand-in',
  'zero byte': 'its match goes on past U+0000',
  'multibyte error': 'it finds no match, and begins with a character past ASCII',
} as const;

export type Reason = keyof typeof REASONS;

/** The blocks that a block may go to, in the order in which they are tried. */
export function targetsOf({ branches = [], table, next }: Block): BlockId[] {
  const others = table?.targets ?? branches.map(({ target }) => target);
  return next === undefined ? [] : [...others, next];
}

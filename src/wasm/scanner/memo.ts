// Linear time. Longest match is quadratic when run after run reads far ahead for nothing. But a
// run's future depends only on its state and address, so the best offer that lay ahead of one run
// holds for any other that comes by in the same state (Reps, "Maximal-munch tokenization in linear
// time", 1998, here with successes remembered as well as failures).
//
// Ordinary input pays nothing: runs are remembered only below the horizon, the end of a stretch
// that several have read in vain, and only at checkpoints, so a run wastes at most one spacing. The
// memo lies past the window: a word for each checkpoint, heading a list of entries. When it is full
// it starts again with twice the spacing, which the number of states bounds.

import { unboundedStates } from '../../automata/cycles.js';
import type { Dfa } from '../../automata/dfa.js';
import { Frame, Offer, offer } from './frames.js';
import {
  define,
  give,
  type Int,
  locals,
  repeatWhile,
  type Statement,
  when,
} from '../dsl/language.js';
import {
  add,
  and,
  belowUnsigned,
  cell,
  eq,
  ge,
  gt,
  increase,
  lt,
  max,
  min,
  ne,
  or,
  select,
  shl,
  shr,
  struct,
  sub,
} from '../dsl/operators.js';
import type { Registers } from './registers.js';

const SPACING_BITS = 5;

/** A run that reads no more than this in vain is not worth remembering. */
const SHORT_WASTE = 1 << SPACING_BITS;

/** One stray quote is no attack, and reading a stretch again is far quicker than remembering. */
const MAX_REREADS = 2;

/**
 * Begins with the best Offer up to the run's next entry, and once the run has ended and the entry is
 * `final`, from here on. A run that the runtime gives up never ends; the next takes its entries over.
 */
const Entry = struct('action', 'end', 'reach', 'checkpoint', 'row', 'sibling', 'earlier', 'final');

export interface Memo {
  checkpointAfter(address: Int): Int;
  /** (frame, row, address): whether the rest of the run is known, and has now been offered. */
  recall(frame: Int, row: Int, address: Int): Int;
  /** (frame, address, waste): a run has ended at `address`, `waste` bytes past what it will keep. */
  conclude(frame: Int, address: Int, waste: Int): Statement;
  readonly forget: Statement;
}

export function needsMemo({ states, probes }: Dfa): boolean {
  return probes.length > 0 || unboundedStates(states).length > 0;
}

export function buildMemo(registers: Registers, frames: readonly number[]): Memo {
  const { windowEnd, memoSize, memoThinning, position, horizon, frontier, rereads } = registers;
  const entries = shl(windowEnd, 1);
  const room = shl(windowEnd, 1);
  const clear = [memoSize.set(0), frames.map((frame) => Frame.at(frame).trail.set(0))];
  const passOn = (from: Int, to: Int): Statement => {
    const { action, end, reach } = Offer.at(from);
    return when(action, offer(to, action, end, reach));
  };

  const recall = define('recall', 'i32', (frame, row, address) => {
    const [checkpoint, first, at] = locals();
    const { trail } = Frame.at(frame);
    const head = cell(add(windowEnd, shl(checkpoint, 2)));
    const entry = Entry.at(at);
    return [
      when(ge(add(memoSize, Entry.size), room), [clear, increase(memoThinning), give(0)]),
      checkpoint.set(shr(address, SPACING_BITS)),
      // Heads are never cleared. One counts only if it points at an entry that points back.
      first.set(and(head, -Entry.size)),
      when(belowUnsigned(first, memoSize), increase(first, entries), first.set(0)),
      first.set(select(eq(Entry.at(first).checkpoint, checkpoint), first, 0)),
      at.set(first),
      repeatWhile(select(at, ne(entry.row, row), 0), at.set(entry.sibling)),
      when(at, when(entry.final, [passOn(at, frame), when(trail, passOn(at, trail)), give(1)]), [
        at.set(add(entries, memoSize)),
        entry.checkpoint.set(checkpoint),
        entry.row.set(row),
        entry.sibling.set(first),
        head.set(memoSize),
        increase(memoSize, Entry.size),
      ]),
      [entry.action, entry.end, entry.reach, entry.final].map((field) => field.set(0)),
      entry.earlier.set(trail),
      trail.set(at),
      give(0),
    ];
  });

  const conclude: Memo['conclude'] = (frame, address, waste) => {
    const [at] = locals();
    const { earlier, final } = Entry.at(at);
    return [
      at.set(Frame.at(frame).trail),
      repeatWhile(at, [final.set(1), when(earlier, passOn(at, earlier)), at.set(earlier)]),
      when(gt(waste, SHORT_WASTE), [
        rereads.set(select(lt(position, frontier), min(add(rereads, 1), MAX_REREADS), 0)),
        frontier.set(max(frontier, address)),
        when(eq(rereads, MAX_REREADS), horizon.set(frontier)),
      ]),
    ];
  };

  return {
    checkpointAfter: (address) => add(or(address, sub(shl(1 << SPACING_BITS, memoThinning), 1)), 1),
    recall,
    conclude,
    forget: [clear, memoThinning.set(0)],
  };
}

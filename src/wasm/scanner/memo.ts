// The memo keeps scanning linear. Longest match is quadratic when run after run (a run is one walk
// of the DFA) reads far ahead for nothing. With the rules `a` and `a+b` on `aaaa…`, each run reads
// to the end in search of a `b`, and then takes one `a`.
//
// But a run's future depends only on its state and address. So the best match that lay ahead of one
// run holds for any other that comes by in the same state, and that one can stop at once (Reps,
// "Maximal-munch tokenization in linear time", 1998, here with successes remembered as well as
// failures).
//
// Ordinary input pays nothing. Runs are remembered only in text that several runs have already read
// in vain (up to the register `memoEnd`), and only at checkpoints, which are at first every 32nd
// address. So a run reads at most to the next checkpoint for nothing.
//
// The memo lies in the memory past the window. Each checkpoint has a word there, its head, which
// points to a list with an entry for each state seen at it. When the memo is full it starts again
// with checkpoints twice as far apart. The number of states bounds how often that can happen.

import { MEMORY_PER_WINDOW } from '../../../runtime/contract/abi.js';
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
  cells,
  eq,
  ge,
  gt,
  increase,
  lt,
  max,
  min,
  mul,
  ne,
  or,
  select,
  shl,
  shr,
  struct,
  sub,
} from '../dsl/operators.js';
import { Frame, Offer, offer } from './frames.js';
import type { Parts } from './parts.js';

/** At first, checkpoints are two to this power bytes apart. */
export const SPACING_BITS = 5;

/** A run that reads no more than this in vain is not worth remembering. */
const SHORT_WASTE = 1 << SPACING_BITS;

/**
 * How often some text is read again in vain before the memo is used. One unclosed quote does no
 * harm, and reading it again is far quicker than remembering it.
 */
const MAX_REREADS = 2;

/**
 * What is known of one state at one checkpoint. If the runtime abandons a run, the next run to come
 * by takes its entries over.
 */
const Entry = struct(
  // These three are an Offer. Until `final` is set, it is the best match up to the run's next entry.
  'action',
  'end',
  'reach',
  'checkpoint',
  'row', // the state, or the key of a search or of a series of silent matches
  'sibling', // the next entry of this checkpoint
  'earlier', // the previous entry of the same run
  'final', // whether the run has ended, so that the Offer is the best match from here on
);

export interface Memo {
  checkpointAfter(address: Int): Int;
  /**
   * If the rest of the run is known, offers its best match to the frame and gives 1. Otherwise it
   * opens an entry for this state and checkpoint, and gives 0.
   */
  recall(frame: Int, row: Int, address: Int): Int;
  /** Makes the entries of a run that has ended final. */
  conclude(frame: Int): Statement;
  /**
   * Notes that the text from `from` to `to` was read in vain, and will be read again. If that
   * happens repeatedly, the memo is put to use for that text.
   */
  noteWaste(from: Int, to: Int): Statement;
  /** Empties the memo, whose addresses are wrong once the window has moved. */
  readonly forget: Statement;
}

/** Gives nothing if the plan has no memo. */
export function buildMemo({ plan, registers }: Parts): Memo | undefined {
  const { memo, frames, searchFrame, silentFrame } = plan.generalRun;
  if (!memo) return undefined;
  const { size, thinning, furthestRead, rereads, counted } = cells(memo);
  const { window, windowEnd, position, memoEnd } = registers;
  // The heads take an eighth of the window's size, and the next eighth is for offsets.ts. The entries
  // have the rest of the scratch space.
  const windowSize = sub(windowEnd, window);
  const entries = add(windowEnd, shr(windowSize, 2));
  const room = sub(mul(windowSize, MEMORY_PER_WINDOW - 1), shr(windowSize, 2));
  const allFrames = [...frames, searchFrame, silentFrame].filter((it) => it !== undefined);
  const clear = [size.set(0), allFrames.map((frame) => Frame.at(frame).trail.set(0))];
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
      when(ge(add(size, Entry.size), room), [clear, increase(thinning), give(0)]),
      checkpoint.set(shr(sub(address, window), SPACING_BITS)),
      // Heads are never cleared, so one may hold anything. It is believed only if it points at an
      // entry in use that names this checkpoint.
      first.set(and(head, -Entry.size)),
      when(belowUnsigned(first, size), increase(first, entries), first.set(0)),
      first.set(select(eq(Entry.at(first).checkpoint, checkpoint), first, 0)),
      at.set(first),
      repeatWhile(select(at, ne(entry.row, row), 0), at.set(entry.sibling)),
      when(at, when(entry.final, [passOn(at, frame), when(trail, passOn(at, trail)), give(1)]), [
        at.set(add(entries, size)),
        entry.checkpoint.set(checkpoint),
        entry.row.set(row),
        entry.sibling.set(first),
        head.set(size),
        increase(size, Entry.size),
      ]),
      [entry.action, entry.end, entry.reach, entry.final].map((field) => field.set(0)),
      entry.earlier.set(trail),
      trail.set(at),
      give(0),
    ];
  });

  const conclude: Memo['conclude'] = (frame) => {
    const [at] = locals();
    const { earlier, final } = Entry.at(at);
    return [
      at.set(Frame.at(frame).trail),
      repeatWhile(at, [final.set(1), when(earlier, passOn(at, earlier)), at.set(earlier)]),
    ];
  };

  const noteWaste: Memo['noteWaste'] = (from, to) =>
    when(gt(sub(to, from), SHORT_WASTE), [
      rereads.set(select(lt(position, furthestRead), min(add(rereads, 1), MAX_REREADS), 0)),
      furthestRead.set(max(furthestRead, to)),
      when(eq(rereads, MAX_REREADS), memoEnd.set(max(memoEnd, furthestRead))),
    ]);

  return {
    checkpointAfter: (address) => add(or(address, sub(shl(1 << SPACING_BITS, thinning), 1)), 1),
    recall,
    conclude,
    noteWaste,
    forget: [clear, thinning.set(0), counted.set(0)],
  };
}

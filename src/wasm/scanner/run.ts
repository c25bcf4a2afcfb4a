// The general run of the DFA, from its table. Every module has it, and it alone deals with what is
// rare: the limit, probes, and backing up far. A layout only has to be quick, and may leave any
// attempt to it.

import { FINAL } from '../../../runtime/contract/abi.js';
import type { DfaState } from '../../automata/dfa.js';
import { symbolOf, widthOf } from './decoder.js';
import { Frame, offer } from './frames.js';
import {
  type Callable,
  define,
  give,
  type Int,
  locals,
  loop,
  type Statement,
  when,
} from '../dsl/language.js';
import type { Memo } from './memo.js';
import {
  add,
  eq,
  ge,
  increase,
  loadByte,
  lt,
  max,
  min,
  ne,
  not,
  select,
  sub,
} from '../dsl/operators.js';
import type { Parts } from './parts.js';
import { CLASSIFY, NOWHERE, Row, ROW_TYPES } from './rows.js';
import { skipUpTo } from './skip.js';

/**
 * (frame, row, address): 1 once the run has ended, with its best offer in the frame; 0 if it has
 * stopped at the limit. SUSPENDED is then the end of the innermost frame, and the same calls resume.
 */
export function defineRun(
  parts: Parts,
  attemptFrame: number,
  memo: Memo | undefined,
): Callable<'i32'> {
  const { dfa, registers, rows, characters } = parts;
  const { limit, suspended, horizon } = registers;

  const run: Callable<'i32'> = define('run', 'i32', (frame, row, address) => {
    const [checkpoint, next, character, bound] = locals();
    const saved = Frame.at(frame);
    const probeFrame = add(frame, Frame.size);
    const probed = Frame.at(probeFrame);
    const { type, action, probe, loops, onWide } = Row.at(row);

    const begin = [
      [saved.action, saved.end, saved.reach, saved.trail].map((field) => field.set(0)),
      saved.from.set(address),
    ];
    const resume = [
      row.set(saved.row),
      address.set(saved.address),
      when(eq(suspended, probeFrame), suspended.set(0)),
    ];
    const suspend = [
      saved.row.set(row),
      saved.address.set(address),
      suspended.set(max(suspended, probeFrame)),
      give(0),
    ];

    const makeOffer = (reach: Int): Statement => [
      offer(frame, action, address, reach),
      memo && when(saved.trail, offer(saved.trail, action, address, reach)),
    ];
    const classify = [character.set(characters.at(address)), when(not(character), suspend)];
    const runProbe = when(not(run(probeFrame, probe, address)), suspend);
    const follow = (symbol: Int): Statement => row.set(rows.bySymbol(row, symbol));

    const assertions: Record<Exclude<DfaState['type'], 'read'>, Statement> = {
      ahead: when(
        lt(address, limit),
        [classify, follow(symbolOf(character))],
        when(registers.has(FINAL), follow(dfa.alphabet.edge), suspend),
      ),
      behind: follow(symbolOf(characters.before(address))),
      lookahead: [runProbe, follow(ne(probed.action, 0))],
      context: [runProbe, when(probed.action, makeOffer(probed.reach)), follow(0)],
    };
    const used = [...new Set(dfa.states.map((state) => state.type))].filter(
      (name) => name !== 'read',
    );

    const nextByByte = rows.byByte(row, loadByte(address));
    // Of the offers that a loop makes, only the last can win.
    const skipLoop = [
      bound.set(memo ? select(lt(checkpoint, horizon), min(checkpoint, limit), limit) : limit),
      skipUpTo(bound, { ascii: loops, wide: eq(onWide, row) }, address, parts.memory),
    ];
    const read = (exit: Statement): Statement => [
      when(action, makeOffer(address)),
      when(eq(type, ROW_TYPES.last), exit),
      when(ge(address, limit), when(registers.has(FINAL), exit, suspend)),
      next.set(nextByByte),
      when(eq(next, NOWHERE), exit),
      when(
        eq(next, CLASSIFY),
        [classify, follow(symbolOf(character)), when(row, increase(address, widthOf(character)))],
        [
          increase(address),
          when(eq(next, row), when(eq(nextByByte, row), skipLoop)),
          row.set(next),
        ],
      ),
    ];

    // A probe keeps nothing of what it reads.
    const kept = select(eq(frame, attemptFrame), max(saved.end, saved.from), saved.from);
    return [
      when(lt(frame, suspended), resume, begin),
      memo && checkpoint.set(memo.checkpointAfter(address)),
      loop((exit, again) => [
        when(eq(row, NOWHERE), exit),
        memo &&
          when(ge(address, checkpoint), [
            when(lt(checkpoint, horizon), when(memo.recall(frame, row, address), exit)),
            checkpoint.set(memo.checkpointAfter(address)),
          ]),
        used.map((name) => when(eq(type, ROW_TYPES[name]), [assertions[name], again])),
        read(exit),
      ]),
      memo?.conclude(frame, address, sub(address, kept)),
      give(1),
    ];
  });
  return run;
}

// The general run walks the DFA from its table, one state at a time. Every module has it, and it
// alone deals with what is rare: stopping at the limit (the end of the input given so far), probes
// (runs of another part of the DFA, for lookahead), and backing up far. A layout only has to be
// quick, and may leave any attempt at a match to it.
//
// Each accepting state on the way offers its match, and the run's frame keeps the best. For
// example, with the rules `a` and `abc` on `abd`, it offers `a`, reads `b`, finds no way on, and
// ends with `a`. Had the limit come after `ab`, it would have been suspended there until the next
// call.

import { FINAL } from '../../../runtime/contract/abi.js';
import type { DfaState } from '../../automata/dfa.js';
import {
  type Callable,
  define,
  give,
  type Int,
  type Local,
  local,
  locals,
  loop,
  type Statement,
  when,
} from '../dsl/language.js';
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
} from '../dsl/operators.js';
import { symbolOf, widthOf } from './decoder.js';
import { Frame, offer } from './frames.js';
import type { Memo } from './memo.js';
import type { Parts } from './parts.js';
import { CLASSIFY, NOWHERE, Row, ROW_TYPES } from './rows.js';
import { skipUpTo } from './skip.js';

/** What the phases of a run share: its parameters and locals, and the module's helpers. */
interface Walk {
  readonly parts: Parts;
  readonly memo: Memo | undefined;
  /** The address of this run's Frame. */
  readonly frame: Local;
  /** The current state, as the address of its row. */
  readonly row: Local;
  /** The next byte to read. */
  readonly address: Local;
  /** The next address at which the memo is consulted. */
  readonly checkpoint: Local;
  /** The character that was decoded last. */
  readonly character: Local;
}

/**
 * Defines `run(frame, row, address)`. It returns 1 once the run has ended, with its best offer in
 * the frame, and 0 if it has stopped at the limit. SUSPENDED is then the address past the innermost
 * frame, and repeating the same call resumes the run.
 */
export function defineRun(
  parts: Parts,
  attemptFrame: number,
  memo: Memo | undefined,
): Callable<'i32'> {
  const run: Callable<'i32'> = define('run', 'i32', (frame, row, address) => {
    const [checkpoint, character] = locals();
    const walk: Walk = { parts, memo, frame, row, address, checkpoint, character };
    return [
      beginOrResume(walk),
      memo && checkpoint.set(memo.checkpointAfter(address)),
      loop((exit, again) => [
        when(eq(row, NOWHERE), exit),
        consultMemo(walk, exit),
        decideAssertion(walk, run, again),
        readCharacter(walk, exit),
      ]),
      Frame.at(frame).address.set(address),
      conclude(walk, attemptFrame),
      give(1),
    ];
  });
  return run;
}

/**
 * Clears the frame for a new run, or takes the state and address of a suspended one from it. SUSPENDED
 * points past the deepest frame that waits, so each frame below it has a run to resume.
 */
function beginOrResume({ parts, frame, row, address }: Walk): Statement {
  const { suspended } = parts.registers;
  const saved = Frame.at(frame);
  const begin = [
    [saved.action, saved.end, saved.reach, saved.trail].map((field) => field.set(0)),
    saved.from.set(address),
  ];
  const resume = [
    row.set(saved.row),
    address.set(saved.address),
    when(eq(suspended, frameAfter(frame)), suspended.set(0)),
  ];
  return when(lt(frame, suspended), resume, begin);
}

/** At a checkpoint, ends the run if the memo knows what lies ahead of this state. */
function consultMemo(walk: Walk, exit: Statement): Statement {
  const { parts, memo, frame, row, address, checkpoint } = walk;
  if (!memo) return undefined;
  return when(ge(address, checkpoint), [
    when(lt(checkpoint, parts.registers.memoEnd), when(memo.recall(frame, row, address), exit)),
    checkpoint.set(memo.checkpointAfter(address)),
  ]);
}

/** In the state of an assertion, chooses the next state without moving, and goes round `again`. */
function decideAssertion(walk: Walk, run: Callable<'i32'>, again: Statement): Statement {
  const { parts, frame, row, address, character } = walk;
  const { dfa, registers, decoder } = parts;
  const { type, probe } = Row.at(row);
  const probed = Frame.at(frameAfter(frame));
  const runProbe = when(not(run(frameAfter(frame), probe, address)), suspend(walk));

  const assertions: Record<Exclude<DfaState['type'], 'read'>, Statement> = {
    ahead: when(
      lt(address, registers.limit),
      [decode(walk), follow(walk, symbolOf(character))],
      when(registers.has(FINAL), follow(walk, dfa.alphabet.edge), suspend(walk)),
    ),
    behind: follow(walk, symbolOf(decoder.before(address))),
    lookahead: [runProbe, follow(walk, ne(probed.action, 0))],
    context: [runProbe, when(probed.action, makeOffer(walk, probed.reach)), follow(walk, 0)],
  };
  return [...new Set(dfa.states.map((state) => state.type))]
    .filter((name) => name !== 'read')
    .map((name) => when(eq(type, ROW_TYPES[name]), [assertions[name], again]));
}

/** In a state that reads, offers its match if it has one, and steps over the next character. */
function readCharacter(walk: Walk, exit: Statement): Statement {
  const { parts, row, address, character } = walk;
  const { registers, rows } = parts;
  const { type, action } = Row.at(row);
  const next = local();
  const nextByByte = rows.byByte(row, loadByte(address));

  const stepByClass = [
    decode(walk),
    follow(walk, symbolOf(character)),
    when(row, increase(address, widthOf(character))),
  ];
  const stepByByte = [
    increase(address),
    when(eq(next, row), when(eq(nextByByte, row), skipLoop(walk))),
    row.set(next),
  ];
  return [
    when(action, makeOffer(walk, address)),
    when(eq(type, ROW_TYPES.last), exit),
    when(ge(address, registers.limit), when(registers.has(FINAL), exit, suspend(walk))),
    next.set(nextByByte),
    when(eq(next, NOWHERE), exit),
    when(eq(next, CLASSIFY), stepByClass, stepByByte),
  ];
}

/** Passes over the bytes that lead the state back to itself. Only the last offer there could win. */
function skipLoop({ parts, memo, row, address, checkpoint }: Walk): Statement {
  const { limit, memoEnd } = parts.registers;
  const { loops } = Row.at(row);
  const bound = local();
  return [
    bound.set(memo ? select(lt(checkpoint, memoEnd), min(checkpoint, limit), limit) : limit),
    skipUpTo(bound, loops, address, parts.tables),
  ];
}

/** Tells the memo that the run has ended, and how much of what it read will be read again. */
function conclude({ memo, frame, address }: Walk, attemptFrame: number): Statement {
  const { from, end } = Frame.at(frame);
  // An attempt keeps the text of its match. A probe keeps nothing of what it reads.
  const kept = select(eq(frame, attemptFrame), max(end, from), from);
  return memo && [memo.conclude(frame), memo.noteWaste(kept, address)];
}

/** Saves the state and address in the frame, and returns 0 from `run`. */
function suspend({ parts, frame, row, address }: Walk): Statement {
  const { suspended } = parts.registers;
  const saved = Frame.at(frame);
  return [
    saved.row.set(row),
    saved.address.set(address),
    suspended.set(max(suspended, frameAfter(frame))),
    give(0),
  ];
}

/** Offers the current state's match to the frame, and to the run's latest entry in the memo. */
function makeOffer({ memo, frame, row, address }: Walk, reach: Int): Statement {
  const { action } = Row.at(row);
  const { trail } = Frame.at(frame);
  return [
    offer(frame, action, address, reach),
    memo && when(trail, offer(trail, action, address, reach)),
  ];
}

/** Sets `character` to the one at `address`, or suspends the run if it goes on past the limit. */
function decode(walk: Walk): Statement {
  const { parts, address, character } = walk;
  return [character.set(parts.decoder.at(address)), when(not(character), suspend(walk))];
}

/** Moves to the next state by a class of characters, or by the outcome of an assertion. */
function follow({ parts, row }: Walk, symbol: Int): Statement {
  return row.set(parts.rows.bySymbol(row, symbol));
}

/** The frame that this run's probes use. */
function frameAfter(frame: Int): Int {
  return add(frame, Frame.size);
}

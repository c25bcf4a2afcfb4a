// Lets a token run on past its attempt: through its closer (see grammar/closer.ts), or for a
// fallback up to the next match. Both are a search, which tries a part of the DFA at one place after
// another. For `{ match: '<!--', until: '-->' }` it skips to each `-`, and runs the probe for `-->`.
//
// A search only moves forward, and its runs don't depend on the opener, so the memo keeps them
// linear. It can stop at the limit in any of its phases, and the next call goes on from there.

import { FINAL } from '../../../runtime/contract/abi.js';
import { FIRST_NON_ASCII } from '../../automata/bytes.js';
import { MAX_DELIMITER_BYTES } from '../../grammar/delimiters.js';
import { nibbleTablesOf } from '../../plan/loops.js';
import { memoised } from '../../plan/memoised.js';
import type { Search, SearchesPlan } from '../../plan/searches.js';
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
import {
  add,
  and,
  cells,
  eq,
  ge,
  gt,
  increase,
  loadByte,
  lookUp,
  lt,
  ne,
  not,
  or,
  select,
  struct,
  sub,
  xor,
} from '../dsl/operators.js';
import { ActionRecord, conditionOf } from '../scanner/actions.js';
import { widthOf } from '../scanner/decoder.js';
import { Frame } from '../scanner/frames.js';
import type { Memo } from '../scanner/memo.js';
import type { Parts } from '../scanner/parts.js';
import { NOWHERE, Row, ROW_TYPES } from '../scanner/rows.js';
import { skipUpTo } from '../scanner/skip.js';
import type { Attempt, Stage } from '../scanner/stages.js';
import { earlierSearches } from './earlier-searches.js';
import { defineCompare, DIFFERS, NEEDS_INPUT, tableOfCases } from './repetition.js';

/** What to search for. `head` and the last three are the first rows of probes. */
const Target = struct(
  'head',
  'passed', // the nibble tables of the bytes that the search passes over
  'looksBehind', // whether those bytes rule out the place after them, and not their own; or TRIES_BOTH
  'skips', // whether there are any such bytes
  'fallback', // the address of a fallback's action, or 0 for a closer
  'staysInMode', // whether the attempt that ends a fallback is also the one that follows it
  'cases', // the group's table of cases, or 0 if there is no group
  'toStart',
  'toEnd',
  'tail',
);

/** See `triesBoth` in plan/searches.ts. */
const TRIES_BOTH = 2;

const PHASES = { none: 0, groupStart: 1, groupEnd: 2, head: 3, tail: 4, step: 5, skip: 6 };

/** Gives nothing if the plan has no search. */
export function searching(parts: Parts): Stage | undefined {
  const { searches } = parts.plan;
  if (!searches) return undefined;
  const { phase } = cells(searches.registers);
  return {
    isUnderWay: and(ne(parts.registers.suspended, 0), ne(phase, PHASES.none)),
    forget: phase.set(PHASES.none),
    define: (run, attempt, memo) => defineSearch(parts, searches, run, attempt, memo),
  };
}

function defineSearch(
  parts: Parts,
  searches: SearchesPlan,
  run: Callable<'i32'>,
  attempt: Attempt | undefined,
  memo: Memo | undefined,
): Callable<'i32'> {
  const { grammar, registers, actions, decoder, tables } = parts;
  const { limit, position, suspended } = registers;
  const { frames } = parts.plan.generalRun;
  const [best, probed] = frames.map((frame) => Frame.at(frame));
  const search = cells(searches.registers);
  const { phase, at, groupStart, groupEnd, headEnd } = search;
  const { byCloser, byCondition } = storeTargets(parts, searches);
  const compare = defineCompare(parts);

  return define('search', 'i32', () => {
    const [address, width, bound] = locals();
    const target = Target.at(search.target);
    const hasGroups = grammar.closers.some(({ group }) => group);
    const earlier = earlierSearches(parts, memo, target, hasGroups ? compare : undefined);
    const wait = [suspended.set(frames[1]), give(0)];
    const endAt = (end: Int): Statement => [best.end.set(end), earlier?.conclude, give(1)];
    const failAt = (end: Int, action: Int = actions.error): Statement => [
      best.action.set(action),
      endAt(end),
    ];
    const atLimit = (ifFinal: Statement): Statement =>
      when(ge(at, limit), when(registers.has(FINAL), ifFinal, wait));
    // A search may try every place, so the probes that end before their first step make no call.
    const probe = (row: Int, from: Int, ifSuspended?: Statement): Statement => [
      when(
        endsAtOnce(parts, row, from),
        [probed.action.set(Row.at(row).action), probed.end.set(from)],
        when(not(run(frames[1], row, from)), [ifSuspended, give(0)]),
      ),
      // The memo may know of a match from a call with a higher limit. A fallback needn't read it.
      when(and(gt(probed.end, limit), not(target.fallback)), wait),
    ];
    const moveOn = phase.set(select(target.looksBehind, PHASES.skip, PHASES.step));

    const { closer, cut } = ActionRecord.at(best.action);
    const unclosed = grammar.closers.some((it) => it.unclosed)
      ? tables.lookup(actions.unclosed)(sub(closer, 1))
      : actions.error;
    const beginCloser = [
      when(not(closer), give(1)),
      search.target.set(lookUp(byCloser, sub(closer, 1))),
    ];
    const beginFallback = [
      search.target.set(lookUp(byCondition, conditionOf(registers.context))),
      when(not(search.target), give(1)),
      width.set(widthOf(decoder.at(position))),
      when(not(width), give(0)),
      best.action.set(target.fallback),
      best.end.set(add(position, width)),
      when(cut, give(1)),
    ];
    const begin = [
      when(best.action, beginCloser, grammar.fallbacks.length > 0 ? beginFallback : give(1)),
      at.set(best.end),
      earlier?.begin,
      phase.set(select(target.cases, PHASES.groupStart, PHASES.head)),
    ];

    // Any offer ends a fallback. Where the same attempt comes next, a stream need not wait for more.
    const endEarly = when(and(target.staysInMode, ne(probed.action, 0)), [
      suspended.set(0),
      endAt(at),
    ]);
    const probeHead = probe(target.head, at, endEarly);
    // The rules with `recall` go by the condition in which the fallback is the previous token.
    const { mask, flip } = ActionRecord.at(target.fallback);
    const classMask = (1 << parts.conditions.modeShift) - 1;
    const within = xor(
      or(conditionOf(registers.context), and(mask, classMask)),
      and(flip, classMask),
    );
    const tryHead = attempt
      ? when(
          target.fallback,
          when(not(attempt(frames[1], target.head, at, within)), [endEarly, give(0)]),
          probeHead,
        )
      : probeHead;
    const headMatches = [
      when(target.fallback, endAt(at)),
      when(not(target.cases), endAt(probed.end)),
      headEnd.set(probed.end),
      phase.set(PHASES.tail),
    ];
    const triesBoth = searches.fallbacks.some((it) => it?.withRecalls?.triesBoth);
    const phases = (again: Statement): Record<Exclude<keyof typeof PHASES, 'none'>, Statement> => ({
      groupStart: hasGroups && [
        probe(target.toStart, position),
        groupStart.set(probed.end),
        phase.set(PHASES.groupEnd),
      ],
      groupEnd: hasGroups && [
        probe(target.toEnd, position),
        groupEnd.set(probed.end),
        when(gt(sub(groupEnd, groupStart), MAX_DELIMITER_BYTES), failAt(at)),
        phase.set(PHASES.head),
      ],
      head: [tryHead, when(probed.action, headMatches, moveOn)],
      tail: hasGroups && [
        address.set(compare(groupStart, groupEnd, headEnd, target.cases)),
        when(eq(address, NEEDS_INPUT), wait),
        when(ne(address, DIFFERS), [
          probe(target.tail, address),
          when(probed.action, endAt(probed.end)),
        ]),
        moveOn,
      ],
      step: [
        atLimit(when(target.fallback, endAt(at), failAt(at, unclosed))),
        when(lt(loadByte(at), FIRST_NON_ASCII), increase(at), [
          width.set(widthOf(decoder.at(at))),
          when(not(width), wait),
          increase(at, width),
        ]),
        phase.set(select(or(target.looksBehind, not(target.skips)), PHASES.head, PHASES.skip)),
      ],
      skip: [
        address.set(at),
        bound.set(earlier?.bound ?? limit),
        skipUpTo(bound, target.passed, address, tables),
        // Skipping has passed a checkpoint, and goes on from there once the memo has been consulted.
        earlier && when(and(eq(address, bound), lt(bound, limit)), [at.set(sub(bound, 1)), again]),
        triesBoth &&
          when(and(eq(target.looksBehind, TRIES_BOTH), gt(address, at)), [
            at.set(address),
            phase.set(PHASES.head),
            again,
          ]),
        at.set(address),
        atLimit(undefined),
        phase.set(select(target.looksBehind, PHASES.step, PHASES.head)),
      ],
    });

    return [
      // A suspended run resumes by itself. If only the search waited, there is none.
      when(phase, when(eq(suspended, frames[1]), suspended.set(0)), begin),
      earlier?.resume,
      loop((_, again) => [
        earlier && [earlier.consult(phase.set(PHASES.head)), when(gt(at, limit), wait)],
        Object.entries(phases(again)).map(
          ([name, body]) => body && when(eq(phase, PHASES[name as keyof typeof PHASES]), body),
        ),
      ]),
    ];
  });
}

/** Whether a new run from a state that reads is sure to end there, with that state's match or none. */
function endsAtOnce({ registers, rows }: Parts, row: Int, address: Int): Int {
  const dies = and(lt(address, registers.limit), eq(rows.byByte(row, loadByte(address)), NOWHERE));
  const isNew = and(not(registers.suspended), ge(row, rows.firstReading));
  return and(isNew, or(eq(Row.at(row).type, ROW_TYPES.last), dies));
}

/** The addresses of two tables of targets. A condition without a fallback has 0 for a target. */
function storeTargets(
  { grammar, rows, actions, tables }: Parts,
  searches: SearchesPlan,
): { byCloser: number; byCondition: number } {
  type Fields = Record<keyof ReturnType<typeof Target.at>, number>;
  const names = Object.keys(Target.at(0)) as (keyof Fields)[];
  const store = memoised(({ first, passed, side }: Search, fields: Partial<Fields>) => {
    const all: Partial<Fields> = {
      head: rows.addressOf(first),
      passed: tables.bytes(nibbleTablesOf(passed)!.flat()),
      skips: Number(passed.length > 0),
      looksBehind: Number(side === 'behind'),
      ...fields,
    };
    return tables.words(names.map((name) => all[name] ?? 0));
  });

  const closers = searches.closers.map(({ group, ...search }, index) =>
    store(search, {
      ...(group && {
        cases: tableOfCases(grammar.closers[index].group!, tables),
        toStart: rows.addressOf(group.toStart),
        toEnd: rows.addressOf(group.toEnd),
        tail: rows.addressOf(group.tail),
      }),
    }),
  );
  const fallbacks = searches.fallbacks.map((search) => {
    if (!search) return 0;
    return store(search.withRecalls ?? search, {
      fallback: actions.fallbacks[search.fallback],
      ...(search.withRecalls?.triesBoth && { looksBehind: TRIES_BOTH }),
      staysInMode: Number(!grammar.fallbacks[search.fallback].action.change),
    });
  });
  return { byCloser: tables.words(closers), byCondition: tables.words(fallbacks) };
}

// Lets a token run on past its attempt: through its closer (see grammar/closer.ts), or for a
// fallback up to the next match. Both are a search, which tries a part of the DFA at one place after
// another. For `{ match: '<!--', until: '-->' }` it skips to each `-`, and runs the probe for `-->`.
//
// A search only moves forward, and its runs don't depend on the opener, so the memo keeps them
// linear. It can stop at the limit in any of its phases, and the next call goes on from there.

import { FINAL } from '../../../runtime/contract/abi.js';
import { closerProbes, MAX_GROUP_BYTES } from '../../grammar/closer.js';
import { conditionWithin, firstApplying, situationOf } from '../../grammar/conditions.js';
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
  eq,
  ge,
  gt,
  increase,
  lookUp,
  ne,
  not,
  select,
  struct,
  sub,
} from '../dsl/operators.js';
import { ActionRecord, conditionOf } from '../scanner/actions.js';
import { widthOf } from '../scanner/decoder.js';
import type { RunningOn } from '../scanner/driver.js';
import { Frame } from '../scanner/frames.js';
import type { Parts } from '../scanner/parts.js';
import { nibbleTablesOf } from '../scanner/byte-sets.js';
import { skipUpTo } from '../scanner/skip.js';
import { filterFor } from './candidates.js';
import { defineCompare, DIFFERS, NEEDS_INPUT, tableOfCases } from './repetition.js';

/** What to search for. The rows are those of the probes in `Steps`. */
const Plan = struct(
  'head',
  'passed', // the nibble tables of the bytes that the search passes over
  'looksBehind', // whether those bytes rule out the place after them, and not their own
  'fallback', // the address of a fallback's action, or 0 for a closer
  'staysInMode', // whether the attempt that ends a fallback is also the one that follows it
  'cases', // the group's table of cases, or 0 if there is no group
  'toStart',
  'toEnd',
  'tail',
);

/** The state of a search, which lasts while SUSPENDED is not 0. All but two fields are addresses. */
export const Search = struct('phase', 'plan', 'at', 'groupStart', 'groupEnd', 'headEnd');

const PHASES = { none: 0, groupStart: 1, groupEnd: 2, head: 3, tail: 4, step: 5, skip: 6 };

/** `state` is the address of a Search, and `frames` are those of the attempt and of its probes. */
export function runningOn(parts: Parts, state: number, frames: readonly number[]): RunningOn {
  const { phase, at, groupStart, groupEnd, headEnd } = Search.at(state);
  return {
    isUnderWay: and(ne(parts.registers.suspended, 0), ne(phase, PHASES.none)),
    forget: phase.set(PHASES.none),
    addresses: [at, groupStart, groupEnd, headEnd],
    define: (run) => defineSearch(parts, state, frames, run),
  };
}

function defineSearch(
  parts: Parts,
  state: number,
  frames: readonly number[],
  run: Callable<'i32'>,
): Callable<'i32'> {
  const { grammar, registers, actions, decoder, memory } = parts;
  const { limit, position, suspended } = registers;
  const [best, probed] = frames.map((frame) => Frame.at(frame));
  const search = Search.at(state);
  const { phase, at, groupStart, groupEnd, headEnd } = search;
  const { byCloser, byCondition } = storePlans(parts);
  const compare = defineCompare(parts);

  return define('search', 'i32', () => {
    const [address, width] = locals();
    const plan = Plan.at(search.plan);
    const wait = [suspended.set(frames[1]), give(0)];
    const endAt = (end: Int): Statement => [best.end.set(end), give(1)];
    const failAt = (end: Int): Statement => [best.action.set(actions.error), endAt(end)];
    const atLimit = (ifFinal: Statement): Statement =>
      when(ge(at, limit), when(registers.has(FINAL), ifFinal, wait));
    const probe = (row: Int, from: Int, ifSuspended?: Statement): Statement => [
      when(not(run(frames[1], row, from)), [ifSuspended, give(0)]),
      // The memo may know of a match from a call with a higher limit. A fallback needn't read it.
      when(and(gt(probed.end, limit), not(plan.fallback)), wait),
    ];
    const moveOn = phase.set(select(plan.looksBehind, PHASES.skip, PHASES.step));

    const { closer, cut } = ActionRecord.at(best.action);
    const beginCloser = [
      when(not(closer), give(1)),
      search.plan.set(lookUp(byCloser, sub(closer, 1))),
    ];
    const beginFallback = [
      search.plan.set(lookUp(byCondition, conditionOf(registers.context))),
      when(not(search.plan), give(1)),
      width.set(widthOf(decoder.at(position))),
      when(not(width), give(0)),
      best.action.set(plan.fallback),
      best.end.set(add(position, width)),
      when(cut, give(1)),
    ];
    const begin = [
      when(best.action, beginCloser, grammar.fallbacks.length > 0 ? beginFallback : give(1)),
      at.set(best.end),
      phase.set(select(plan.cases, PHASES.groupStart, PHASES.head)),
    ];

    // Any offer ends a fallback. Where the same attempt comes next, a stream need not wait for more.
    const endEarly = when(and(plan.staysInMode, ne(probed.action, 0)), [
      suspended.set(0),
      endAt(at),
    ]);
    const headMatches = [
      when(plan.fallback, endAt(at)),
      when(not(plan.cases), endAt(probed.end)),
      headEnd.set(probed.end),
      phase.set(PHASES.tail),
    ];
    const hasGroups = grammar.closers.some(({ group }) => group);
    const phases: Record<Exclude<keyof typeof PHASES, 'none'>, Statement> = {
      groupStart: hasGroups && [
        probe(plan.toStart, position),
        groupStart.set(probed.end),
        phase.set(PHASES.groupEnd),
      ],
      groupEnd: hasGroups && [
        probe(plan.toEnd, groupStart),
        groupEnd.set(probed.end),
        when(gt(sub(groupEnd, groupStart), MAX_GROUP_BYTES), failAt(at)),
        phase.set(PHASES.head),
      ],
      head: [probe(plan.head, at, endEarly), when(probed.action, headMatches, moveOn)],
      tail: hasGroups && [
        address.set(compare(groupStart, groupEnd, headEnd, plan.cases)),
        when(eq(address, NEEDS_INPUT), wait),
        when(ne(address, DIFFERS), [
          probe(plan.tail, address),
          when(probed.action, endAt(probed.end)),
        ]),
        moveOn,
      ],
      step: [
        atLimit(when(plan.fallback, endAt(at), failAt(at))),
        width.set(widthOf(decoder.at(at))),
        when(not(width), wait),
        increase(at, width),
        phase.set(select(plan.looksBehind, PHASES.head, PHASES.skip)),
      ],
      skip: [
        address.set(at),
        skipUpTo(limit, plan.passed, address, memory),
        at.set(address),
        atLimit(undefined),
        phase.set(select(plan.looksBehind, PHASES.step, PHASES.head)),
      ],
    };

    return [
      // A suspended run resumes by itself. If only the search waited, there is none.
      when(phase, when(eq(suspended, frames[1]), suspended.set(0)), begin),
      loop(() =>
        Object.entries(phases).map(
          ([name, body]) => body && when(eq(phase, PHASES[name as keyof typeof PHASES]), body),
        ),
      ),
    ];
  });
}

/** The addresses of two tables of plans. A condition without a fallback has 0 for a plan. */
function storePlans(parts: Parts): { byCloser: number; byCondition: number } {
  const { grammar, dfa, rows, actions, memory } = parts;
  type Fields = Record<keyof ReturnType<typeof Plan.at>, number>;
  const stored = new Map<string, number>();
  function store(first: number, fields: Partial<Fields>): number {
    const key = JSON.stringify([first, fields]);
    if (stored.has(key)) return stored.get(key)!;
    const { passed, side } = filterFor(parts, first);
    const all: Partial<Fields> = {
      head: rows.addressOf(first),
      passed: memory.bytes(nibbleTablesOf(passed)!.flat()),
      looksBehind: Number(side === 'behind'),
      ...fields,
    };
    const names = Object.keys(Plan.at(0)) as (keyof Fields)[];
    return stored.set(key, memory.words(names.map((name) => all[name] ?? 0))).get(key)!;
  }

  const rowOf = (probe: number): number => rows.addressOf(dfa.probes[probe]);
  const closers = closerProbes(grammar.closers).steps.map(({ head, group }, index) =>
    store(dfa.probes[head], {
      ...(group && {
        cases: tableOfCases(grammar.closers[index].group!, memory),
        toStart: rowOf(group.toStart),
        toEnd: rowOf(group.toEnd),
        tail: rowOf(group.tail),
      }),
    }),
  );
  const fallbacks = dfa.starts.map((_, condition) => {
    const situation = situationOf(grammar, condition);
    const rule = situation && firstApplying(grammar.fallbacks, situation);
    if (!rule) return 0;
    return store(dfa.starts[conditionWithin(grammar, rule.action, situation)], {
      fallback: actions.fallbacks[grammar.fallbacks.indexOf(rule)],
      staysInMode: Number(!rule.action.change),
    });
  });
  return { byCloser: memory.words(closers), byCondition: memory.words(fallbacks) };
}

// The `table` layout: one small loop over the transition table.

import { MAX_WIDTH } from '../../automata/bytes.js';
import { define, local, type Local, locals, loop, type Statement, when } from '../dsl/language.js';
import { add, eq, ge, gt, increase, loadByte, lt, not, or } from '../dsl/operators.js';
import { conditionOf } from '../scanner/actions.js';
import { symbolOf, widthOf } from '../scanner/decoder.js';
import type { FastPath } from '../scanner/driver.js';
import type { Parts } from '../scanner/parts.js';
import { CLASSIFY, NOWHERE, Row, ROW_TYPES } from '../scanner/rows.js';
import { fastPath, type Locals } from './fast-path.js';
import { takeByRecord } from './records.js';

const UNROLL = 4;

export function tableLayout(parts: Parts): FastPath {
  const row = local();
  const attempt = (progress: Locals): Statement => [
    row.set(parts.rows.start(conditionOf(progress.context))),
    finishInTable(parts, progress, row),
  ];
  return define('table', 'none', (stop) =>
    fastPath(parts, stop, (progress) => loop(() => attempt(progress))),
  );
}

/** Goes on with an attempt from the state whose row is in `row`, and takes its match. */
export function finishInTable(parts: Parts, progress: Locals, row: Local): Statement {
  const { dfa, rows, decoder } = parts;
  const { address, stop, leave } = progress;
  const [next, character, record] = locals();
  const { type } = Row.at(row);

  const readOn = loop((exit) =>
    Array<Statement>(UNROLL).fill([
      next.set(rows.byByte(row, loadByte(address))),
      when(lt(next, rows.firstReading), exit),
      row.set(next),
      increase(address),
    ]),
  );

  const classify = [
    when(gt(add(address, MAX_WIDTH), stop), leave),
    character.set(decoder.at(address)),
  ];
  const decide = [
    when(
      eq(type, ROW_TYPES.ahead),
      classify,
      when(eq(type, ROW_TYPES.behind), character.set(decoder.before(address)), leave),
    ),
    row.set(rows.bySymbol(row, symbolOf(character))),
  ];
  const asserts = dfa.states.some((state) => state.type !== 'read');

  return [
    loop((dead, again) => [
      when(lt(row, rows.firstReading), [when(eq(row, NOWHERE), leave), asserts && [decide, again]]),
      readOn,
      when(eq(next, NOWHERE), dead),
      when(
        eq(next, CLASSIFY),
        [
          classify,
          next.set(rows.bySymbol(row, symbolOf(character))),
          when(eq(next, NOWHERE), dead),
          increase(address, widthOf(character)),
        ],
        increase(address),
      ),
      row.set(next),
    ]),
    record.set(Row.at(row).action),
    when(or(not(record), ge(address, stop)), leave),
    takeByRecord(parts, record, progress),
  ];
}

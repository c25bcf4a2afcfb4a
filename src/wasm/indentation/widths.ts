// Measures the spaces and tabs with which a token's line begins. Mostly they are spaces that stand
// right before the token, and one look back finds them.
//
// Otherwise the line may have begun in text that has left the window, and its blanks may go on past
// the limit. So the module keeps a record of one line, which each call leaves at START. Only after a
// cursor has jumped can the record be unknown, and then the runtime is asked.

import { FINAL } from '../../../runtime/contract/abi.js';
import type { IndentationPlan } from '../../plan/indentation.js';
import {
  define,
  give,
  type Int,
  type Local,
  localOf,
  locals,
  loop,
  repeatWhile,
  type Statement,
  type Variable,
  when,
} from '../dsl/language.js';
import {
  add,
  and,
  cells,
  decrease,
  divide,
  eq,
  ge,
  gt,
  increase,
  leadingZeros,
  loadByte,
  lt,
  max,
  min,
  mul,
  not,
  or,
  select,
  shl,
  sub,
  xor,
} from '../dsl/operators.js';
import { bytes, vector, VECTOR_SIZE } from '../dsl/vectors.js';
import type { Parts } from '../scanner/parts.js';

const [TAB, LINE_FEED, RETURN, SPACE] = Array.from('\t\n\r ', (it) => it.charCodeAt(0));

/** In place of a width: the line began before the text that the module knows. */
export const UNKNOWN = -1;
/** In place of a width: the blanks reach the limit. */
export const UNFINISHED = -2;

/** Wider lines count as this wide, so that the sum can't overflow. */
const MAX_WIDTH = 2 ** 30;

export interface Widths {
  /** Makes the record hold for START, as a call begins. */
  readonly begin: Statement;
  /** Sets `width` for a token that starts at or after `first`, where the call began. */
  measure(start: Local, first: Int, width: Local): Statement;
  /** Moves the record on to the line of an address, and gives its width. */
  follow(address: Int): Int;
  readonly isAwaited: Variable;
}

export function buildWidths(
  { grammar, registers, tables }: Parts,
  record: IndentationPlan['line'],
): Widths {
  const { from, to, isOpen, isAwaited } = cells(record);
  const { start, origin, limit, lineWidth } = registers;
  const { tabWidth } = grammar.indentation!;
  /** The width so far, which a tab raises to one less than the next tab stop. */
  const padded = (isTab: Int): Int =>
    tabWidth & (tabWidth - 1)
      ? select(isTab, add(mul(divide(lineWidth, tabWidth), tabWidth), tabWidth - 1), lineWidth)
      : or(lineWidth, select(isTab, tabWidth - 1, 0));
  const isBreak = (byte: Int): Int => or(eq(byte, LINE_FEED), eq(byte, RETURN));
  const beginLine = (address: Int, isKnown: Int): Statement => [
    from.set(address),
    to.set(address),
    isOpen.set(isKnown),
    lineWidth.set(select(isOpen, 0, UNKNOWN)),
  ];

  const follow = define('followLine', 'i32', (address) => {
    const [at, breaks, byte] = locals();
    const chunk = localOf('v128');
    const has = (value: number): ReturnType<typeof bytes.eq> =>
      bytes.eq(chunk, tables.vector(value));
    const findBreak = loop((exit) => [
      when(ge(to, at), exit),
      decrease(at, VECTOR_SIZE),
      chunk.set(vector.load(at)),
      breaks.set(bytes.mask(vector.or(has(LINE_FEED), has(RETURN)))),
      when(breaks, [
        increase(at, sub(32, leadingZeros(breaks))),
        when(gt(at, to), beginLine(at, 1)),
        exit,
      ]),
    ]);
    const countBlanks = repeatWhile(isOpen, [
      when(ge(to, limit), give(select(registers.has(FINAL), lineWidth, UNFINISHED))),
      byte.set(loadByte(to)),
      isOpen.set(or(eq(byte, SPACE), eq(byte, TAB))),
      when(isOpen, [lineWidth.set(min(add(padded(eq(byte, TAB)), 1), MAX_WIDTH)), increase(to)]),
    ]);
    return [at.set(address), findBreak, countBlanks, to.set(max(to, address)), give(lineWidth)];
  });

  const measure: Widths['measure'] = (token, first, width) => {
    const [lineStart] = locals();
    const spaces = (back: number): Int =>
      bytes.mask(bytes.eq(vector.load(sub(token, back)), tables.vector(SPACE)));
    const before = or(spaces(2 * VECTOR_SIZE), shl(spaces(VECTOR_SIZE), VECTOR_SIZE));
    const isPlain = and(
      and(gt(lineStart, first), gt(loadByte(token), SPACE)),
      eq(loadByte(sub(lineStart, 1)), LINE_FEED),
    );
    return [
      width.set(leadingZeros(xor(before, -1))),
      lineStart.set(sub(token, width)),
      when(not(isPlain), width.set(follow(token))),
    ];
  };

  const begin = when(or(lt(start, from), gt(start, to)), [
    beginLine(start, or(eq(start, origin), isBreak(loadByte(sub(start, 1))))),
    isAwaited.set(0),
  ]);
  return { begin, measure, follow, isAwaited };
}

// Takes the lanes' tokens one at a time, for a spec that is not flat. That keeps the mode stack, and
// checks each guess that the lanes made about the condition.
//
// A wrong guess often does no harm. After `}` a lane may guess wrongly whether an operand came last,
// but if the next byte is not a `/`, the token is the same either way (see automata/families.ts).

import { DISPUTED, type Families } from '../../../automata/families.js';
import { type Codes, TRAP_CODE } from '../../../plan/lanes/codes.js';
import {
  type Callable,
  define,
  give,
  type Int,
  locals,
  loop,
  type Statement,
  when,
} from '../../dsl/language.js';
import { add, eq, increase, loadByte, loadShort, ne, or, shl, xor } from '../../dsl/operators.js';
import { type ActionFields, conditionOf } from '../../scanner/actions.js';
import type { Parts } from '../../scanner/parts.js';
import { Tables } from '../../tables/tables.js';
import { inLocals } from '../fast-path.js';
import { type Boundaries, ENTRY_SIZE } from './compaction.js';

/**
 * Defines `followLanes(block, entry)`, which takes the tokens from that boundary to the next trap or
 * harmful guess, and returns the entry where it stopped.
 */
export function defineFollowing(
  parts: Parts,
  families: Families,
  list: Boundaries,
  { meanings }: Codes,
): Callable<'i32'> {
  const { tables, actions } = parts;
  const all = meanings.map((meaning) => meaning && actions.fieldsOf(meaning.action));
  const usual = all.map((fields) => (fields?.stack ? undefined : fields));
  const isUnusual = tables.lookup(usual.map((fields) => (fields ? 0 : 1)));
  const guessAfter = tables.lookup(meanings.map((meaning) => meaning?.condition ?? 0));
  const isHarmful = harmTest(families, tables);

  return define('followLanes', 'i32', (block, entry) => {
    const [code, guess, end] = locals();
    const follow = inLocals(parts, (progress) =>
      loop((exit) => {
        const condition = conditionOf(progress.context);
        const perform = (byCode: (ActionFields<number> | undefined)[]): Statement =>
          byCode.some((fields) => fields) &&
          actions.perform(actions.choose(byCode, code), progress, end, exit);
        const withCare = [
          when(eq(code, TRAP_CODE), exit),
          when(
            ne(guess, condition),
            when(isHarmful(guess, condition, loadByte(progress.position)), exit),
          ),
          perform(all),
        ];
        return [
          actions.dependOnMode(progress.context),
          guess.set(guessAfter(code)),
          code.set(loadShort(entry, list.codes + ENTRY_SIZE)),
          end.set(add(block, loadShort(entry, list.places + ENTRY_SIZE))),
          when(or(isUnusual(code), xor(guess, condition)), withCare, perform(usual)),
          increase(entry, ENTRY_SIZE),
        ];
      }),
    );
    return [code.set(loadShort(entry, list.codes)), follow, give(entry)];
  });
}

/** Whether an attempt that begins with this byte may go differently under the two conditions. */
function harmTest(
  { all, indexOf }: Families,
  tables: Tables,
): (guess: Int, actual: Int, byte: Int) => Int {
  const familyOf = tables.lookup(indexOf);
  const isDisputed = tables.lookup(
    all.flatMap(({ row }) => row.map((it) => Number(it === DISPUTED))),
  );
  return (guess, actual, byte) =>
    or(xor(familyOf(guess), familyOf(actual)), isDisputed(add(shl(familyOf(actual), 8), byte)));
}

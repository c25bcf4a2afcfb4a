// Puts right the kinds that `takeFromLanes` has written, where codes are not enough: for skipped
// tokens, in a spec with very many kinds, and for keywords.

import { KEEP_SKIPPED } from '../../../../runtime/contract/abi.js';
import { ERROR_KIND } from '../../../grammar/action.js';
import type { Codes } from '../../../plan/lanes/codes.js';
import {
  type Callable,
  define,
  doWhile,
  type Int,
  localOf,
  locals,
  repeatWhile,
  type Statement,
  when,
} from '../../dsl/language.js';
import {
  add,
  and,
  countOnes,
  decrease,
  ge,
  increase,
  loadShort,
  loadWord,
  lookUp,
  lt,
  ne,
  shl,
  shr,
  storeShort,
  sub,
} from '../../dsl/operators.js';
import { shorts, vector } from '../../dsl/vectors.js';
import type { Parts } from '../../scanner/parts.js';
import type { KeywordLookup } from '../../tables/keyword-table.js';
import { GROUP, placePicks } from './compaction.js';

/**
 * Gives an emitter that corrects the kinds of the tokens from `slot` on. `scratch` is the address
 * of room for a u16 for each token.
 */
export function mendKinds(parts: Parts, codes: Codes, scratch: number): (slot: Int) => Statement {
  const { registers, arrays, tables } = parts;
  const { keywords } = parts.actions;
  const kinds = tables.words(codes.meanings.map((it) => it?.markedKind ?? ERROR_KIND));
  const translate = define('translateCodes', 'none', (slot) => {
    const code = and(add(loadShort(slot, arrays.kinds), codes.firstKept), 0xff);
    return repeatWhile(lt(slot, registers.slot), [
      storeShort(slot, arrays.kinds, lookUp(kinds, code)),
      increase(slot, 2),
    ]);
  });
  const findKeywords = keywords && defineFinding(parts, keywords, scratch);
  return (slot) => [
    when(codes.direct ? registers.has(KEEP_SKIPPED) : 1, translate(slot)),
    findKeywords?.(slot),
  ];
}

/** Lists the tokens whose kind is marked first, since a branch on each would be mispredicted. */
function defineFinding(
  { grammar, registers, arrays, tables }: Parts,
  { refine }: KeywordLookup,
  list: number,
): Callable<'none'> {
  const picks = placePicks(tables);
  const typeCount = grammar.types.length;

  return define('findKeywords', 'none', (slot) => {
    const [end, marks, at, listed, kind, begin, bias] = locals();
    const numbers = localOf('v128');
    const isMarked = shorts.gt(vector.load(slot, arrays.kinds), shorts.splat(typeCount - 1));
    return [
      end.set(registers.slot),
      numbers.set(picks.origin(shr(slot, 1))),
      doWhile(
        [
          marks.set(shorts.mask(isMarked)),
          vector.store(listed, list, shorts.add(picks.of(marks), numbers)),
          increase(listed, shl(countOnes(marks), 1)),
          numbers.set(shorts.add(numbers, shorts.splat(GROUP))),
          increase(slot, 2 * GROUP),
        ],
        lt(slot, end),
      ),
      // The last group reaches past the tokens.
      repeatWhile(
        and(ne(listed, 0), ge(shl(loadShort(listed, list - 2), 1), end)),
        decrease(listed, 2),
      ),
      bias.set(registers.bias),
      repeatWhile(lt(at, listed), [
        slot.set(shl(loadShort(at, list), 1)),
        kind.set(sub(loadShort(slot, arrays.kinds), typeCount)),
        begin.set(sub(loadWord(shl(slot, 1), arrays.starts), bias)),
        end.set(sub(loadWord(shl(slot, 1), arrays.ends), bias)),
        refine([kind], begin, end, 0),
        storeShort(slot, arrays.kinds, kind),
        increase(at, 2),
      ]),
    ];
  });
}

// Puts right the kinds that `takeFromLanes` has written, where codes are not enough: for skipped
// tokens, in a spec with very many kinds, and for keywords.

import { KEEP_SKIPPED } from '../../../../runtime/contract/abi.js';
import { ERROR_KIND } from '../../../grammar/action.js';
import type { KeywordLookup } from '../../tables/keyword-table.js';
import {
  type Callable,
  define,
  doWhile,
  type Int,
  localOf,
  locals,
  repeatWhile,
  type Statement,
  type Vector,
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
} from '../../dsl/operators.js';
import type { Parts } from '../../scanner/parts.js';
import { shorts, vector, VECTOR_SIZE, words } from '../../dsl/vectors.js';
import type { Codes } from './codes.js';
import { GROUP, placePicks } from './compaction.js';

/**
 * Gives an emitter that corrects the kinds of the tokens from `slot` on. `scratch` is the address
 * of room for a u16 for each token.
 */
export function mendKinds(parts: Parts, codes: Codes, scratch: number): (slot: Int) => Statement {
  const { registers, arrays, memory } = parts;
  const { keywords } = parts.actions;
  const kinds = memory.words(codes.meanings.map((it) => it?.action.kind ?? ERROR_KIND));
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

/** Lists the tokens that could be keywords first, since a branch on each would be mispredicted. */
function defineFinding(
  { grammar, registers, arrays, memory }: Parts,
  { hosts, shortest, longest, refine }: KeywordLookup,
  list: number,
): Callable<'none'> {
  const picks = placePicks(memory);
  const hostKinds = new Set([...hosts].map((rule) => grammar.rules[rule].action.kind));

  return define('findKeywords', 'none', (slot) => {
    const [end, marks, at, listed, kind, begin] = locals();
    const numbers = localOf('v128');
    const lengths = (offset: number): Vector =>
      words.sub(
        vector.load(shl(slot, 1), arrays.endAddresses + offset),
        vector.load(shl(slot, 1), arrays.starts + offset),
      );
    // Moves the keywords' lengths to the top of the signed numbers, where one comparison finds them.
    const shift = 0x7fff - longest;
    const mayFit = shorts.gt(
      shorts.add(shorts.narrow(lengths(0), lengths(VECTOR_SIZE)), shorts.splat(shift)),
      shorts.splat(shortest + shift - 1),
    );
    const isHost = [...hostKinds]
      .map((host) => shorts.eq(vector.load(slot, arrays.kinds), shorts.splat(host)))
      .reduce((a, b) => vector.or(a, b));
    const mark = marks.set(shorts.mask(vector.and(isHost, mayFit)));
    return [
      end.set(registers.slot),
      numbers.set(picks.origin(shr(slot, 1))),
      doWhile(
        [
          mark,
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
      repeatWhile(lt(at, listed), [
        slot.set(shl(loadShort(at, list), 1)),
        kind.set(loadShort(slot, arrays.kinds)),
        begin.set(loadWord(shl(slot, 1), arrays.starts)),
        end.set(loadWord(shl(slot, 1), arrays.endAddresses)),
        refine([kind], begin, end, 0),
        storeShort(slot, arrays.kinds, kind),
        increase(at, 2),
      ]),
    ];
  });
}

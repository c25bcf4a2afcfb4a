// Puts right the kinds that `takeFromLanes` has written, where codes are not enough: for skipped
// tokens, in a spec with very many kinds, and for keywords that are found by hashing.

import { KEEP_SKIPPED } from '../../../../runtime/abi.js';
import { MAIN_MODE } from '../../../grammar.js';
import type { KeywordLookup } from '../../keyword-table.js';
import { define, type Int, locals, repeatWhile, type Statement, when } from '../../language.js';
import {
  add,
  and,
  increase,
  loadShort,
  loadWord,
  lookUp,
  lt,
  shl,
  shr,
  storeShort,
} from '../../operators.js';
import type { Parts } from '../../parts.js';
import type { Codes } from './codes.js';

/** Above the kind in the table of codes: what the list of tokens to look up grows by. */
const HOST = 2 << 16;

/** `scratch` has room for a u16 for each token. The result takes the first of the slots. */
export function mendKinds(
  { registers, arrays, memory }: Parts,
  codes: Codes,
  keywords: KeywordLookup | undefined,
  scratch: number,
): (slot: Int) => Statement {
  const table = memory.words(
    codes.kinds.map((kind, code) => kind | (keywords?.hosts.has(codes.rules[code]) ? HOST : 0)),
  );

  const mend = define('mendKinds', 'none', (slot) => {
    const [kind, listed, at] = locals();
    const code = and(add(loadShort(slot, arrays.kinds), codes.firstKept), 0xff);
    const address = (array: number): Int => loadWord(shl(slot, 1), array);
    return [
      // The hosts are listed first, since a branch on each token would often be mispredicted.
      repeatWhile(lt(slot, registers.slot), [
        kind.set(lookUp(table, code)),
        storeShort(slot, arrays.kinds, kind),
        keywords && [storeShort(listed, scratch, shr(slot, 1)), increase(listed, shr(kind, 16))],
        increase(slot, 2),
      ]),
      keywords &&
        repeatWhile(lt(at, listed), [
          slot.set(shl(loadShort(at, scratch), 1)),
          kind.set(loadShort(slot, arrays.kinds)),
          keywords.refine(kind, address(arrays.starts), address(arrays.cuts), MAIN_MODE),
          storeShort(slot, arrays.kinds, kind),
          increase(at, 2),
        ]),
    ];
  });
  return (slot) => when(codes.direct && !keywords ? registers.has(KEEP_SKIPPED) : 1, mend(slot));
}

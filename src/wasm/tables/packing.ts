// Tables are mostly runs, and rows that repeat an earlier row, so the module stores them packed
// (LZ77, by the word) and unpacks them as it is instantiated.
//
// The packed form is a list of varints. Each table has its address and length, and then commands:
// 1 is followed by a word, 0 by nothing and stands for the word 0, and a larger n by a distance,
// from which n - 1 words are copied. The address 0 ends the list.

import {
  define,
  type Definition,
  doWhile,
  give,
  type Int,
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
  decrease,
  ge,
  gt,
  increase,
  loadByte,
  loadWord,
  lt,
  not,
  or,
  shl,
  storeWord,
  sub,
} from '../dsl/operators.js';

/** Earlier places with the same word that are tried for a copy. */
const CANDIDATES = 48;

export function pack(tables: readonly { address: number; words: Int32Array }[]): Uint8Array {
  const packed: number[] = [];
  const write = (...values: number[]): void => {
    for (let value of values) {
      for (value >>>= 0; value >= 0x80; value >>>= 7) packed.push(value | 0x80);
      packed.push(value);
    }
  };
  for (const { address, words } of tables) {
    write(address, words.length);
    const lastAt = new Map<number, number>();
    const previous = new Int32Array(words.length);
    let lastDistance = 1;
    for (let at = 0; at < words.length;) {
      const { length, distance } = longestCopy(
        words,
        at,
        lastDistance,
        lastAt.get(words[at]) ?? -1,
        previous,
      );
      const copies = length > 1 || (length === 1 && words[at] >>> 7 !== 0 && distance < 0x80);
      if (copies) write(length + 1, (lastDistance = distance));
      else if (words[at] === 0) write(0);
      else write(1, words[at]);
      // Only the beginning of a run is worth finding again.
      for (const end = at + (copies ? length : 1); at < end; at++) {
        if (words[at] === words[at - 1]) continue;
        previous[at] = lastAt.get(words[at]) ?? -1;
        lastAt.set(words[at], at);
      }
    }
  }
  write(0);
  return Uint8Array.from(packed);
}

function longestCopy(
  words: Int32Array,
  at: number,
  lastDistance: number,
  latest: number,
  previous: Int32Array,
): { length: number; distance: number } {
  const distances = [1, lastDistance];
  for (let from = latest; from >= 0 && distances.length < CANDIDATES; from = previous[from]) {
    distances.push(at - from);
  }
  let best = { length: 0, distance: 0 };
  for (const distance of distances) {
    // A longer copy has to agree on the word at which the best so far ends.
    if (distance > at || words[at + best.length] !== words[at + best.length - distance]) continue;
    let length = 0;
    while (at + length < words.length && words[at + length] === words[at + length - distance])
      length++;
    if (length > best.length) best = { length, distance };
  }
  return best;
}

/** `source` holds the address of the packed tables. */
export function unpacker(source: Variable): Definition {
  const read = define('readVarint', 'i32', () => {
    const [value, shift, byte] = locals();
    return [
      doWhile(
        [
          byte.set(loadByte(source)),
          increase(source),
          value.set(or(value, shl(and(byte, 0x7f), shift))),
          increase(shift, 7),
        ],
        ge(byte, 0x80),
      ),
      give(value),
    ];
  });

  return define('unpack', 'none', () => {
    const [to, end, command, distance, word] = locals();
    const put = (value: Int): Statement => [storeWord(to, 0, value), increase(to, 4)];
    const copy = [
      distance.set(shl(read(), 2)),
      doWhile([put(loadWord(sub(to, distance))), decrease(command)], gt(command, 1)),
    ];
    return loop((exit) => [
      to.set(read()),
      when(not(to), exit),
      end.set(add(to, shl(read(), 2))),
      repeatWhile(lt(to, end), [
        command.set(read()),
        when(gt(command, 1), copy, [when(command, word.set(read()), word.set(0)), put(word)]),
      ]),
    ]);
  }).definition;
}

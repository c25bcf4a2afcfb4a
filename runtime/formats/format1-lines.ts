// What a current module's `lines` does, in JavaScript, for modules of format 1.

import { LINE_BLOCK } from '../contract/abi.js';
import type { Input } from '../contract/types.js';
import { isSecond } from '../text/utf8.js';

const LINE_FEED = 10;
const CARRIAGE_RETURN = 13;

/** The stretches (see abi.ts) of a block of input, which follows the two bytes of `recent`. */
export function findStretches(block: Input, recent: number): Int32Array {
  const isText = typeof block === 'string';
  const stretches = [0, 0, 0];
  let [beforeLast, last] = [recent >> 8, recent & 0xff];
  let breaks = 0;
  let firstColumn = 0;
  for (let offset = 0; offset < block.length; offset++) {
    const unit = isText ? block.charCodeAt(offset) : block[offset];
    const completesBreak = unit === LINE_FEED && last === CARRIAGE_RETURN;
    if (completesBreak || (unit >= 0x80 && !isText && takesNoColumn(beforeLast, last, unit))) {
      stretches.push(offset + 1, breaks, ++firstColumn);
    } else if (unit === LINE_FEED || unit === CARRIAGE_RETURN) {
      firstColumn = offset + 1;
      stretches.push(offset + 1, ++breaks, firstColumn);
    }
    beforeLast = last;
    last = unit;
  }
  stretches.push(LINE_BLOCK + 1);
  return Int32Array.from(stretches);
}

/**
 * Whether a byte is the second or third of a UTF-8 character, as TextDecoder sees it. The fourth
 * does take a column, since such a character is two UTF-16 units.
 */
function takesNoColumn(beforeLast: number, last: number, byte: number): boolean {
  return isSecond(last, byte) || (byte < 0xc0 && beforeLast >= 0xe0 && isSecond(beforeLast, last));
}

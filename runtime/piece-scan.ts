// The runtime's side of incremental scanning (see contract/pieces.ts). All else that editors need is
// in their own entries, which are no part of a generated module.

import * as abi from './contract/abi.js';
import type { Pieces, PieceScan, ScanState, TokenArrays } from './contract/pieces.js';
import type { Input, Options } from './contract/types.js';
import type { Place } from './engine/place.js';
import type { Pool } from './engine/pool.js';
import { Scan } from './engine/scan.js';
import { placeToBegin } from './state.js';
import { byteOrderMarkLength } from './text/input.js';
import { Source, type Vocabulary } from './text/source.js';
import { Collector, TokenList, trimmed } from './tokens.js';

interface Restart extends ScanState {
  readonly place: Place;
  /** With indentation, the width of the blanks that begin the place's line. */
  readonly lineWidth: number | undefined;
}

export function createPieces(pool: Pool, vocabulary: Vocabulary): Pieces {
  return {
    skipsByteOrderMark: vocabulary.isUtf8,

    open(options, from) {
      const state = from?.state as Restart | undefined;
      const place = state?.place ?? placeToBegin(vocabulary, options, pool.first);
      return new ScanOfPieces(pool, place, options, from?.before ?? '', state?.lineWidth);
    },

    list: (arrays, text, base, line, column) =>
      new TokenList(
        new Source(vocabulary, text, { line, column, recent: 0 }, base, 0, text.length),
        { arrays, length: arrays.kinds.length },
        pool.first,
      ),
  };
}

class ScanOfPieces extends Scan implements PieceScan {
  #found = new Collector();
  /** The length of the pieces so far. */
  #length = 0;
  readonly #before: string;
  /** The place after the latest token, unless that is empty and so may be one of several there. */
  #afterToken?: Place;

  constructor(pool: Pool, place: Place, options: Options, before: string, lineWidth?: number) {
    super(pool, place, options);
    this.offset = 0;
    this.lineWidth = lineWidth;
    this.#before = before;
  }

  write(piece: string, isLast: boolean): { offset: number; state: Restart } | undefined {
    // The first piece comes after the text for lookbehind, or else begins the whole text.
    const before = this.#length === 0 ? this.#before : '';
    const beginsText = this.#length === 0 && !before;
    const skipped =
      beginsText && this.pool.manifest.encoding === 'utf8' ? byteOrderMarkLength(piece) : 0;
    if (beginsText) this.origin = this.offset = skipped;
    this.#length += piece.length;
    this.feed(before.length + skipped, before.length + piece.length, isLast);
    this.#found.drain(this, before + piece, this.#length);
    return isLast ? undefined : this.#restart();
  }

  take(): TokenArrays {
    const found = this.#found;
    this.#found = new Collector();
    return trimmed(found);
  }

  override advance(input: Input): boolean {
    if (!super.advance(input)) return false;
    const last = this.count - 1;
    const place = this.placeAfter(last);
    this.#afterToken = place.offset > this.batch.starts[last] && !place.back ? place : undefined;
    return true;
  }

  /** Where the scan stands, unless a token is under way there; then the end of the latest token. */
  #restart(): { offset: number; state: Restart } | undefined {
    const { window } = this;
    const { registers, bytes, levels } = window.instance();
    const start = registers[abi.START];
    const isBetweenMatches =
      !this.hasPendingText && !registers[abi.STALLS] && !window.continuationsAt(start);
    const place = isBetweenMatches ? this.place : this.#afterToken;
    // The width of a line is not final while its blanks may go on in the next piece.
    if (!place || (levels && isBlank(bytes[start - 1]) && isBlank(bytes[window.filled - 1])))
      return undefined;

    // The module knows no width for the line in which this scan began, unless it had to ask.
    const width = registers[abi.LINE_WIDTH];
    const lineWidth = levels && width >= 0 ? width : this.lineWidth;
    return {
      offset: place.offset,
      state: restartAt(place, lineWidth, this.pool.manifest.modeShift),
    };
  }
}

function restartAt(place: Place, lineWidth: number | undefined, modeShift: number): Restart {
  const equals = (other: Restart): boolean =>
    lineWidth === other.lineWidth && place.equals(other.place, modeShift);
  return { place, lineWidth, equals };
}

function isBlank(byte: number): boolean {
  return byte === 0x20 || byte === 0x09;
}

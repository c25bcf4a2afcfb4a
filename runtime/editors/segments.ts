// Incremental scanning, for both `wasmlex/document` and `wasmlex/lezer`.
//
// An edit can change tokens long before it, as when `*/` is typed far below an open `/*`. So a place
// to restart from has to know how far the scan had looked (Wagner and Graham, "General incremental
// lexical analysis"). Here the text is fed to the scan in pieces. The tokens that come out after a
// piece can't depend on text that the scan has not been given, so the end of that piece bounds their
// lookahead, and the module needs to keep no account of it.
//
// The tokens are kept in segments, each from one restart point to the next. After an edit, scanning
// restarts with the first segment whose lookahead reaches the edit. It stops once it stands at the
// start of an old segment past the edit, in an equal state.

import type { AnyLexer } from '../adapters/any-lexer.js';
import { PIECES, type Pieces, type ScanState, type TokenArrays } from '../contract/pieces.js';
import type { Options } from '../contract/types.js';
import { beginsPair } from '../text/input.js';

/** A string fits this. */
export interface Text {
  readonly length: number;
  slice(from: number, to: number): string;
}

/** A place between two matches. It has no offset, so it stays good when an edit moves it. */
export interface Restart {
  readonly state: ScanState;
  /** The character before it, for lookbehind. */
  readonly before: string;
  /** How much text after it the scan had been given, on which earlier tokens may depend. */
  readonly lookahead: number;
}

export interface Segment {
  readonly length: number;
  /** Absent for the first segment of a text. */
  readonly start?: Restart;
  /** Absent for the last, whose tokens depend on where the text ends. */
  readonly end?: Restart;
}

export interface ScannedSegment extends Segment {
  readonly tokens: TokenArrays;
  /** The segment's start in the offsets of `tokens`. */
  readonly base: number;
}

/** A segment and the offset at which it starts. */
export type Located<S extends Segment = Segment> = readonly [segment: S, offset: number];

/** What is known of a text from before it was edited. All offsets are those of the new text. */
export interface Earlier {
  /** The first old segment whose text is unchanged, and that starts at or after an offset. */
  segmentFrom(offset: number): Located | undefined;
  /** How far an offset is from the nearest edit. */
  distanceToEdit(offset: number): number;
}

export const NOTHING_EARLIER: Earlier = {
  segmentFrom: () => undefined,
  distanceToEdit: () => Infinity,
};

/**
 * A piece is half as long as its distance from the edit, within these bounds. So the next key near
 * it finds short segments, and a long scan makes few calls. The larger is a prime, so that pieces
 * don't keep step with text that repeats.
 */
const MIN_PIECE = 512;
const MAX_PIECE = 32_749;

/** The UTF-16 units of the longest character. */
const LOOKBEHIND = 2;

/** The lexer of a module that an earlier release generated has none. Its text is one segment. */
export function piecesOf(lexer: AnyLexer): Pieces | undefined {
  return (lexer as { [PIECES]?: Pieces })[PIECES];
}

/** The offset up to which a segment's tokens depend on the text. */
export function reachOf({ length, end }: Segment, offset: number): number {
  return end ? offset + length + end.lookahead : Infinity;
}

/**
 * Whether a scan that stands at `restart` would give the tokens of this segment again. The test of
 * the lookahead keeps the reach from ever falling from one segment to the next.
 */
export function leadsInto(restart: Restart | undefined, { start }: Segment): boolean {
  if (!restart || !start || restart === start) return restart === start;
  return (
    restart.before === start.before &&
    restart.lookahead <= start.lookahead &&
    restart.state.equals(start.state)
  );
}

/** Scans from `start`, which is at `origin`, until the text ends or an old segment can follow. */
export function* scanSegments(
  lexer: AnyLexer,
  options: Pick<Options, 'mode' | 'keepSkipped'>,
  text: Text,
  origin: number,
  start: Restart | undefined,
  earlier: Earlier,
): Generator<ScannedSegment, void> {
  const scan = piecesOf(lexer)?.open(options, start);
  if (!scan) {
    const tokens = lexer.tokenize(text.slice(0, text.length), options);
    return yield { length: text.length, tokens, base: 0 };
  }

  const earliestEnd = origin + (start?.lookahead ?? 0);
  let offset = origin;
  let fed = origin;
  let limit = origin;
  let nextComparison = origin;
  for (;;) {
    limit = Math.min(endOfPiece(limit, earlier), text.length);
    const isLast = limit === text.length;
    let piece = text.slice(fed, limit);
    if (!isLast && beginsPair(piece, piece.length - 1)) piece = piece.slice(0, -1);
    fed += piece.length;
    const place = scan.write(piece, isLast);
    const base = offset - origin;
    if (isLast) return yield { length: limit - offset, start, tokens: scan.take(), base };

    // Lookbehind must not see a byte-order mark, so the first few units hold no restart point.
    const next = origin + (place?.offset ?? 0);
    if (!place || next <= Math.max(offset, LOOKBEHIND)) continue;
    const end: Restart = {
      state: place.state,
      before: text.slice(next - LOOKBEHIND, next),
      lookahead: Math.max(limit, earliestEnd) - next,
    };
    yield { length: next - offset, start, end, tokens: scan.take(), base };

    const old = earlier.segmentFrom(next);
    if (old?.[1] === next && next >= nextComparison) {
      if (leadsInto(end, old[0])) return scan.close();
      // A comparison may take a step for each saved mode, so they become rarer as the scan goes on.
      nextComparison = next + (next - origin);
    }
    offset = next;
    start = end;
  }
}

/**
 * Where the piece that begins at `from` ends. If a piece of the old scan ended near there, this one
 * ends with it, so that both scans come to stand at the same place.
 */
function endOfPiece(from: number, earlier: Earlier): number {
  const size = Math.max(Math.min(earlier.distanceToEdit(from), 2 * MAX_PIECE) >> 1, MIN_PIECE);
  const old = earlier.segmentFrom(from + (size >> 1));
  const oldEnd = old?.[0].start ? old[1] + old[0].start.lookahead : Infinity;
  return oldEnd <= from + 2 * size ? oldEnd : from + size;
}

// The Lexer object. Each way in (`tokenize`, `batches`, `cursor`, `stream`) pairs a Scan, which
// finds the tokens, with a Source, which gives their text, lines and columns.

import { BatchCursor } from './cursor.js';
import { byteOrderMarkLength, checkInput, part } from './text/input.js';
import { CONVERTERS } from './contract/hooks.js';
import { MAX_COLLECTED, MAX_INPUT } from './contract/limits.js';
import { PIECES, type Pieces } from './contract/pieces.js';
import type { Place } from './engine/place.js';
import type { Pool } from './engine/pool.js';
import { Scan } from './engine/scan.js';
import { SteeredScan } from './engine/steered-scan.js';
import { errorAfter } from './failure.js';
import { type Converter, type Converters, Source, type Vocabulary } from './text/source.js';
import { createPieces } from './piece-scan.js';
import { read } from './read.js';
import { lineColumnToBegin, placeToBegin } from './state.js';
import { createStream } from './stream.js';
import { convertedTokenClass } from './token.js';
import { Collector, TokenList } from './tokens.js';
import type { Input, Lexer, Options, Stream } from './contract/types.js';

const NO_OPTIONS: Options = {};

export function createLexer(
  pool: Pool,
  converters: Converters = [],
): Lexer<string, string, unknown> & { [CONVERTERS]: Converters; [PIECES]: Pieces } {
  const { types, modes, modeShift, encoding } = pool.manifest;
  const isUtf8 = encoding === 'utf8';
  const vocabulary: Vocabulary = {
    types,
    modes,
    modeShift,
    isUtf8,
    converters,
    ConvertedToken: convertedTokenClass(converters),
    lineFinder: pool,
  };

  /** Checks an input, and the part of it that `from` and `to` name. */
  function sourceOf(input: Input, options: Options, limit: number): Source {
    checkInput(input, limit);
    const { from = 0, to = input.length } = options;
    if (from !== from >>> 0 || to !== to >>> 0 || from > to || to > input.length)
      throw new RangeError(`wasmlex: the input has no part from ${from} to ${to}.`);
    return new Source(vocabulary, input, lineColumnToBegin(options), 0, from, to);
  }

  /** Makes a scan of this class, and points it at the source's text. */
  function scanOf<Kind extends Scan>(
    Kind: new (pool: Pool, place: Place, options: Options) => Kind,
    { input, from, to }: Source,
    options: Options,
  ): Kind {
    const origin = isUtf8 ? from + byteOrderMarkLength(part(input, from, to)) : from;
    const place = placeToBegin(vocabulary, options, pool.first);
    const scan = new Kind(pool, origin > 0 ? place.movedTo(origin) : place, options);
    scan.origin = origin;
    scan.feed(origin, to, true);
    return scan;
  }

  function openStream(options: Options): [Stream<string, string, unknown>, Scan] {
    if (options.from !== undefined || options.to !== undefined)
      throw new TypeError('wasmlex: a stream takes no `from` or `to`.');
    const scan = new Scan(pool, placeToBegin(vocabulary, options, pool.first), options);
    return [createStream(scan, vocabulary, lineColumnToBegin(options)), scan];
  }

  function* batches(scan: Scan, source: Source): Generator<TokenList> {
    const collector = new Collector();
    // Skipped text at the very end may make an empty batch, whose `endState` is the input's.
    let { offset } = scan;
    while (scan.advance(source.input) || scan.offset > offset) {
      offset = scan.offset;
      collector.length = 0;
      const found = scan.pin()
        ? { arrays: scan.batch, length: scan.count }
        : collector.add(scan, 0);
      yield new TokenList(source, found, scan.place);
    }
    if (scan.beforeError) throw errorAfter(scan, scan.beforeError, source, scan.offset);
  }

  return {
    [CONVERTERS]: converters,
    [PIECES]: createPieces(pool, vocabulary),
    // Copies, since V8 is slow to index a frozen array.
    types: Object.freeze([...types]),
    modes: Object.freeze([...modes]),
    kind: Object.freeze({
      __proto__: null as never,
      ...Object.fromEntries(types.map((type, kind) => [type, kind])),
    }),

    tokenize(input, options = NO_OPTIONS) {
      const source = sourceOf(input, options, MAX_COLLECTED);
      const scan = scanOf(Scan, source, options);
      const found = new Collector().drain(scan, input, scan.end);
      if (scan.beforeError) throw errorAfter(scan, scan.beforeError, source, scan.offset);
      return new TokenList(source, found, scan.place);
    },

    batches(input, options = NO_OPTIONS) {
      const source = sourceOf(input, options, MAX_INPUT);
      return batches(scanOf(Scan, source, options), source);
    },

    cursor(input, options = NO_OPTIONS) {
      const source = sourceOf(input, options, MAX_INPUT);
      return new BatchCursor(scanOf(SteeredScan, source, options), source, options.strict);
    },

    stream: (options = NO_OPTIONS) => openStream(options)[0],

    read: (source, options = NO_OPTIONS) => read(source, ...openStream(options)),

    withValues(added: Record<string, Converter | undefined>) {
      const merged = [...converters];
      for (const [type, convert] of Object.entries(added)) {
        const kind = types.indexOf(type);
        if (kind < 0) throw new RangeError(`wasmlex: no token type "${type}".`);
        if (typeof convert !== 'function')
          throw new TypeError(`wasmlex: "${type}" takes a function.`);
        merged[kind] = convert;
      }
      return createLexer(pool, merged) as never;
    },
  };
}

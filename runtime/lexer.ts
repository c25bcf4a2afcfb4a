// The Lexer object. Each way in (`tokenize`, `batches`, `cursor`, `stream`) pairs a Scan, which
// finds the tokens, with a Source, which gives their text and places.

import { BatchCursor } from './cursor.js';
import { checkInput, markLength } from './text/input.js';
import { CONVERTERS } from './contract/hooks.js';
import { MAX_COLLECTED, MAX_INPUT } from './contract/limits.js';
import type { Host } from './engine/host.js';
import { Scan } from './engine/scan.js';
import { type Converter, type Converters, Source, type Vocabulary } from './text/source.js';
import { read } from './read.js';
import { beforeMark, beginningOf } from './state.js';
import { createStream } from './stream.js';
import { convertedTokenClass } from './token.js';
import { Collector, TokenList } from './tokens.js';
import type { Input, Lexer, Options, Stream } from './contract/types.js';

export function createLexer(
  host: Host,
  converters: Converters = [],
): Lexer<string, string, unknown> & { [CONVERTERS]: Converters } {
  const { types, modes, modeShift, encoding } = host.manifest;
  const vocabulary: Vocabulary = {
    types,
    modes,
    modeShift,
    converters,
    ConvertedToken: convertedTokenClass(converters),
    lineFinder: host,
  };
  const isUtf8 = encoding === 'utf8';

  function open(input: Input, options: Options, limit: number): [Scan, Source] {
    checkInput(input, limit);
    const beginning = beginningOf(vocabulary, options);
    const origin = isUtf8 ? markLength(input) : 0;
    const scan = new Scan(host, beginning, options);
    scan.begin(origin);
    return [scan, new Source(vocabulary, input, beforeMark(beginning.place, origin), 0)];
  }

  function openStream(options: Options): [Stream<string, string, unknown>, Scan] {
    const beginning = beginningOf(vocabulary, options);
    const scan = new Scan(host, beginning, options);
    return [createStream(scan, vocabulary, beginning.place, isUtf8), scan];
  }

  function* batches(scan: Scan, source: Source): Generator<TokenList> {
    const collector = new Collector();
    // Skipped text at the very end may make an empty batch, whose `endState` is the input's.
    let { offset } = scan;
    while (scan.advance(source.input) || scan.offset > offset) {
      offset = scan.offset;
      collector.length = 0;
      const found = scan.pin(source.input)
        ? { arrays: scan.batch, length: scan.count }
        : collector.add(scan, 0);
      yield new TokenList(source, found, scan);
    }
    if (scan.failed) throw source.errorAt(scan.offset);
  }

  return {
    [CONVERTERS]: converters,
    // Copies, since V8 is slow to index a frozen array.
    types: Object.freeze([...types]),
    modes: Object.freeze([...modes]),
    kind: Object.freeze({
      __proto__: null as never,
      ...Object.fromEntries(types.map((type, kind) => [type, kind])),
    }),

    tokenize(input, options = {}) {
      const [scan, source] = open(input, options, MAX_COLLECTED);
      const found = new Collector().drain(scan, input, input.length);
      if (scan.failed) throw source.errorAt(scan.offset);
      return new TokenList(source, found, scan);
    },

    batches: (input, options = {}) => batches(...open(input, options, MAX_INPUT)),

    cursor: (input, options = {}) => new BatchCursor(host, ...open(input, options, MAX_INPUT)),

    stream: (options = {}) => openStream(options)[0],

    read: (source, options = {}) => read(source, ...openStream(options)),

    withValues(added: Record<string, Converter | undefined>) {
      const merged = [...converters];
      for (const [type, convert] of Object.entries(added)) {
        const kind = types.indexOf(type);
        if (kind < 0) throw new RangeError(`wasmlex: no token type "${type}".`);
        if (typeof convert !== 'function')
          throw new TypeError(`wasmlex: "${type}" takes a function.`);
        merged[kind] = convert;
      }
      return createLexer(host, merged) as never;
    },
  };
}

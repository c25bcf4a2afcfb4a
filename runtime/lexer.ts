import { BatchCursor } from './cursor.js';
import { checkInput, markLength } from './input.js';
import { MAX_COLLECTED, MAX_INPUT } from './limits.js';
import type { Host } from './machine.js';
import { Scan } from './scan.js';
import { type Converter, Source, type Vocabulary } from './source.js';
import { beforeMark, beginningOf } from './state.js';
import { ChunkStream } from './stream.js';
import { Collector, TokenList } from './tokens.js';
import type { Input, Lexer, Options } from './types.js';

export function createLexer(
  host: Host,
  converters: Vocabulary['converters'] = [],
): Lexer<string, string, unknown> {
  const { types, modes, encoding } = host.manifest;
  const vocabulary: Vocabulary = { types, modes, converters };
  const isUtf8 = encoding === 'utf8';

  function open(input: Input, options: Options, limit: number): [Scan, Source] {
    checkInput(input, limit);
    const beginning = beginningOf(modes, options);
    const origin = isUtf8 ? markLength(input) : 0;
    const scan = new Scan(host, beginning.modes, options);
    scan.begin(input, true, origin);
    return [scan, new Source(vocabulary, input, beforeMark(beginning.place, origin), 0)];
  }

  function* batches(scan: Scan, source: Source): Generator<TokenList> {
    const collector = new Collector();
    while (scan.advance()) {
      collector.length = 0;
      collector.add(scan, scan.endsWith(Infinity) ? 0 : 2 * scan.count);
      yield new TokenList(source, collector.arrays, scan.count, scan);
    }
    if (scan.failure !== undefined) throw source.errorAt(scan.failure);
  }

  return {
    types: Object.freeze(types),
    modes: Object.freeze(modes),
    kind: Object.freeze(
      Object.setPrototypeOf(Object.fromEntries(types.map((type, kind) => [type, kind])), null),
    ),

    tokenize(input, options = {}) {
      const [scan, source] = open(input, options, MAX_COLLECTED);
      const { arrays, length } = new Collector().drain(scan, input.length);
      if (scan.failure !== undefined) throw source.errorAt(scan.failure);
      return new TokenList(source, arrays, length, scan);
    },

    batches: (input, options = {}) => batches(...open(input, options, MAX_INPUT)),

    cursor: (input, options = {}) =>
      new BatchCursor(
        ...open(input, options, MAX_INPUT),
        input,
        !isUtf8 && typeof input === 'string',
      ),

    stream(options = {}) {
      const beginning = beginningOf(modes, options);
      return new ChunkStream(
        new Scan(host, beginning.modes, options),
        vocabulary,
        beginning.place,
        isUtf8,
      );
    },

    withValues(added) {
      const merged = [...converters];
      for (const [type, convert] of Object.entries<Converter | undefined>(added)) {
        if (!types.includes(type)) throw new RangeError(`wasmlex: no token type "${type}".`);
        if (typeof convert !== 'function')
          throw new TypeError(`wasmlex: the value of "${type}" takes a function.`);
        merged[types.indexOf(type)] = convert;
      }
      return createLexer(host, merged);
    },
  };
}

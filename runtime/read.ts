// `lexer.read`: a stream that fetches its own chunks.

import type { Input, Lexer, Stream, Tokens } from './contract/types.js';
import type { Scan } from './engine/scan.js';
import type { LexError } from './text/lex-error.js';

type Chunks = Parameters<Lexer['read']>[0];

export async function* read(
  source: Chunks,
  stream: Stream<string, string, unknown>,
  scan: Scan,
): AsyncGenerator<Tokens<string, string, unknown>> {
  for await (const chunk of iterableOf(source)) {
    yield stream.write(chunk);
    // The stream's next call will throw, and that should not have to wait for another chunk.
    if (scan.beforeError) break;
  }
  try {
    yield stream.end();
  } catch (error) {
    const { tokens } = error as LexError;
    if (tokens) yield tokens;
    throw error;
  }
}

/** Not every browser can iterate over a `ReadableStream`. */
function iterableOf(source: Chunks): AsyncIterable<Input> {
  if (Symbol.asyncIterator in source || !('getReader' in source)) return source;
  const reader = source.getReader();
  const iterator = {
    next: () => reader.read(),
    return: () => reader.cancel().then(() => ({ done: true })),
  };
  return { [Symbol.asyncIterator]: () => iterator as AsyncIterator<Input> };
}

import fc from 'fast-check';
import { CompileError, defineLexer, type Spec } from 'wasmlex';
import { type Input, type Lexer, loadSync, type Options, type Token } from 'wasmlex/runtime';
import { type Build, build, buildEach } from '../support/builds.js';
import type { LooseDefinition } from '../support/grammar-of.js';

export async function wasmOf(definition: LooseDefinition): Promise<Uint8Array> {
  return build(defineLexer(definition), 'code');
}

export async function lexerOf(definition: LooseDefinition): Promise<Lexer> {
  return loadSync(await wasmOf(definition));
}

/** Within a property, a spec is discarded if it is past the budget of states, or rescans for ever. */
export async function inEveryLayout(spec: Spec, ways?: readonly Build[]): Promise<Uint8Array[]> {
  try {
    return await buildEach(spec, ways, { states: 2000 });
  } catch (error) {
    const diagnostics = error instanceof CompileError ? error.diagnostics : [];
    fc.pre(!diagnostics.some(({ code }) => code === 'limit-states' || code === 'rescan-loop'));
    throw error;
  }
}

/** Words, and parentheses in which words are `inner`. Brackets do the same, but are skipped. */
export const NESTING: LooseDefinition = (() => {
  const common = {
    space: { match: /\s+/, skip: true },
    open: [
      { match: '(', push: 'inside' },
      { match: '[', push: 'inside', skip: true },
    ],
    close: [
      { match: ')', pop: true },
      { match: ']', pop: true, skip: true },
    ],
  };
  return {
    tokens: { ...common, word: /[a-zé🦊]+/u, number: /\d+/ },
    modes: { inside: { ...common, inner: /[a-z@]+/ } },
  };
})();

export function fieldsOf({ type, kind, text, value, start, end, line, column }: Token) {
  return { type, kind, text, value, start, end, line, column };
}

export const shown = (tokens: Iterable<Token>) =>
  Array.from(tokens, ({ type, text }) => `${type} ${text}`);

export function thrownBy(action: () => unknown) {
  try {
    action();
  } catch (error) {
    return error as Error & Record<string, unknown>;
  }
  throw new Error('Nothing was thrown.');
}

/** Cuts by `sizes`, over and over. Chunks of bytes share one buffer, which each overwrites. */
export function* chunksOf(input: Input, sizes: number[]): Generator<Input> {
  const buffer = Buffer.alloc(Math.max(...sizes));
  for (let at = 0, i = 0; at < input.length; i++) {
    const end = Math.min(input.length, at + sizes[i % sizes.length]);
    if (typeof input === 'string') yield input.slice(at, end);
    else {
      buffer.set(input.subarray(at, end));
      yield buffer.subarray(0, end - at);
      buffer.fill('?');
    }
    at = end;
  }
}

type Way = (lexer: Lexer, input: Input, options?: Options, sizes?: number[]) => Generator<Token[]>;

/** Each way of feeding input. It pauses wherever another scan could get in between. */
export const WAYS = {
  *tokenize(lexer, input, options) {
    yield [...lexer.tokenize(input, options)];
  },
  *batches(lexer, input, options) {
    const batches = lexer.batches(input, options);
    yield [];
    for (const batch of batches) {
      yield [];
      yield [...batch];
    }
  },
  *cursor(lexer, input, options) {
    const cursor = lexer.cursor(input, options);
    yield [];
    while (cursor.next()) yield [fieldsOf(cursor)];
  },
  *stream(lexer, input, options, sizes = [0x10000]) {
    const stream = lexer.stream(options);
    yield [];
    for (const chunk of chunksOf(input, sizes)) yield [...stream.write(chunk)];
    yield [...stream.end()];
  },
} satisfies Record<string, Way>;

export const WAY_NAMES = Object.keys(WAYS) as (keyof typeof WAYS)[];

export const scanBy = (way: keyof typeof WAYS, ...rest: Parameters<Way>): Token[] =>
  [...(WAYS[way] as Way)(...rest)].flat();

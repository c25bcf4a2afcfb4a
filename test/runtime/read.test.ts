// `lexer.read`, and the last chunk that `stream.end` takes.

import { Readable } from 'node:stream';
import { describe, expect, test } from 'vitest';
import type { Input, Options } from 'wasmlex/runtime';
import { lexerOf, NESTING, shown, thrownBy } from './support.js';

const lexer = await lexerOf(NESTING);

describe('end(chunk)', () => {
  const TEXT = '\ufeffa🦊 (é\r\n12';

  test.each([TEXT, Buffer.from(TEXT)])(
    'gives the rest, wherever the input is cut (%#)',
    (input) => {
      const expected = [...lexer.tokenize(input)];
      expect([...lexer.stream().end(input)]).toEqual(expected);
      for (let cut = 0; cut <= input.length; cut++) {
        const stream = lexer.stream();
        const tokens = [...stream.write(input.slice(0, cut)), ...stream.end(input.slice(cut))];
        expect(tokens).toEqual(expected);
        expect(() => stream.end()).toThrow('has ended');
      }
    },
  );

  test('refuses a wrong chunk, and the stream goes on', () => {
    const stream = lexer.stream();
    stream.write('a');
    expect(() => stream.end(Buffer.from('b'))).toThrow('not both');
    expect(() => stream.end(1 as never)).toThrow('a string or a Uint8Array');
    expect(shown(stream.end('b'))).toEqual(['word ab']);
  });

  test('throws under strict, with the tokens before the error', () => {
    const error = thrownBy(() => lexer.stream({ strict: true }).end('a 1 ? b'));
    expect([error.offset, shown(error.tokens as never)]).toEqual([4, ['word a', 'number 1']]);
  });
});

/** A source of these chunks. After them it ends, throws an Error among them, or waits for ever. */
type Chunk = Input | Error | typeof WAIT;
type Make = (chunks: Chunk[], onClose: () => void) => Parameters<typeof lexer.read>[0];
const WAIT = Symbol('wait');

const web = (chunks: Chunk[], cancel: () => void) =>
  new ReadableStream<Input>(
    {
      pull(controller) {
        const chunk = chunks.shift();
        if (chunk === undefined) controller.close();
        else if (chunk instanceof Error) controller.error(chunk);
        else if (chunk !== WAIT) controller.enqueue(chunk);
      },
      cancel,
    },
    { highWaterMark: 0 },
  );

const SOURCES: Record<string, Make> = {
  'a Node stream': (chunks, onClose) =>
    new Readable({
      objectMode: true,
      highWaterMark: 0,
      read() {
        const chunk = chunks.shift();
        if (chunk instanceof Error) this.destroy(chunk);
        else if (chunk !== WAIT) this.push(chunk ?? null);
      },
      destroy: (error, done) => (onClose(), done(error)),
    }),
  'a web stream': web,
  'a web stream that is not iterable': (chunks, onClose) => ({
    getReader: () => web(chunks, onClose).getReader(),
  }),
  'a generator': async function* (chunks, onClose) {
    try {
      for (const chunk of chunks) {
        if (chunk instanceof Error) throw chunk;
        yield chunk === WAIT ? new Promise<never>(() => {}) : chunk;
      }
    } finally {
      onClose();
    }
  },
};

describe.each(Object.entries(SOURCES))('read, from %s,', (_, make) => {
  /** The tokens up to the word `stop`, any error, and whether the source was closed. */
  async function outcomeOf(chunks: Chunk[], options?: Options) {
    const seen: string[] = [];
    let closed = false;
    try {
      for await (const tokens of lexer.read(
        make(chunks, () => (closed = true)),
        options,
      )) {
        seen.push(...shown(tokens));
        if (seen.includes('word stop')) break;
      }
    } catch (error) {
      seen.push((error as Error).name);
    }
    return { seen, closed };
  }

  test('gives the tokens of strings and of bytes', async () => {
    const bytes = Array.from(Buffer.from('aé 12'), (byte) => Uint8Array.of(byte));
    for (const chunks of [['a', 'é 1', '2'], bytes])
      expect((await outcomeOf(chunks)).seen).toEqual(['word aé', 'number 12']);
    expect((await outcomeOf([])).seen).toEqual([]);
    expect((await outcomeOf(['a'], { mode: 'inside' })).seen).toEqual(['inner a']);
  });

  test('closes the source when the loop is left', async () => {
    expect(await outcomeOf(['stop ', 'a ', WAIT])).toEqual({ seen: ['word stop'], closed: true });
  });

  test('closes it when a chunk is wrong', async () => {
    const outcome = await outcomeOf(['a ', Buffer.from('b'), WAIT]);
    expect(outcome).toEqual({ seen: ['word a', 'TypeError'], closed: true });
  });

  test('under strict gives the tokens before an error, and throws without waiting', async () => {
    const outcome = await outcomeOf(['a ? b', WAIT], { strict: true });
    expect(outcome).toEqual({ seen: ['word a', 'LexError'], closed: true });
    // Only the end shows that the first byte of `é` is no part of the word.
    const { seen } = await outcomeOf([Buffer.from('aé').subarray(0, 2)], { strict: true });
    expect(seen).toEqual(['word a', 'LexError']);
  });

  test("passes on the source's error, and no token that it cut short", async () => {
    expect((await outcomeOf(['a b', new URIError()])).seen).toEqual(['word a', 'URIError']);
  });
});

test("the last that read gives has the input's endState", async () => {
  let mode: string | undefined;
  for await (const { endState } of lexer.read(Readable.from(['a', '[']))) mode = endState.mode;
  expect(mode).toBe('inside');
});

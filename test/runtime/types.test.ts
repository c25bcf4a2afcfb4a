// The runtime's types, as an installed package has them. Each `@ts-expect-error` is a check too.

import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { project } from '../support/project.js';
import { typeErrors } from '../support/type-errors.js';

const PRELUDE = `
  import type { Cursor, Lexer, Stream, Token, Tokens } from 'wasmlex/runtime';
  type Name = 'error' | 'number' | 'word' | 'list' | '0';
  declare const lexer: Lexer<Name, 'main'>;
  type Same<A, B> = [A, B] extends [B, A] ? true : false;
  declare function typeOf<A>(value: A): { is<B>(...proof: Same<A, B> extends true ? [] : [never]): void };
  export const valued = lexer.withValues({ number: Number, list: (text) => text.split(',') });
`;

const SAMPLES = {
  narrows: `
    const [batch] = valued.batches('');
    for (const token of [...valued.tokenize(''), batch.at(0)!, ...valued.stream().end('')]) {
      typeOf(token.value).is<string | number | string[]>();
      typeOf([token.endLine, token.endColumn]).is<number[]>();
      if (token.type === 'number') typeOf(token.value).is<number>();
      if (token.type === 'list') typeOf(token.value).is<string[]>();
      if (token.type === 'word') typeOf(token.value).is<string>();
      // @ts-expect-error
      if (token.type === 'word') typeOf(token.value).is<number>();
    }`,

  chains: `
    declare const perhaps: { word?: (text: string) => boolean };
    for (const token of valued.withValues({ number: BigInt, '0': () => null }).withValues(perhaps).tokenize('')) {
      if (token.type === 'number') typeOf(token.value).is<bigint>();
      if (token.type === 'list') typeOf(token.value).is<string[]>();
      if (token.type === '0') typeOf(token.value).is<null>();
      if (token.type === 'word') typeOf(token.value).is<string | boolean>();
    }`,

  errors: `
    import type { LexError } from 'wasmlex/runtime';
    export const error: LexError = lexer.cursor('').error('Expected a word');`,

  editors: `
    import openDocument from 'wasmlex/document';
    import toLezer from 'wasmlex/lezer';
    import toSemanticTokens from 'wasmlex/lsp';
    const tokens = openDocument(valued, '', { mode: 'main' }).tokens();
    for (const token of tokens) if (token.type === 'number') typeOf(token.value).is<number>();
    toLezer(valued, { word: 'keyword' });
    toSemanticTokens(tokens, { word: 0 });
    // @ts-expect-error
    openDocument(lexer, '', { mode: 'mian' });
    // @ts-expect-error
    toLezer(lexer, { wrod: 'keyword' });
    // @ts-expect-error
    toSemanticTokens(tokens, { wrod: 0 });`,

  earlierModules: `
    import toChevrotain from 'wasmlex/chevrotain';
    import toCodeMirror from 'wasmlex/codemirror';
    import openDocument from 'wasmlex/document';
    import toLezer from 'wasmlex/lezer';
    import toNearley from 'wasmlex/nearley';
    // A module of an earlier release declares no \`text\`, \`equals\`, \`from\` or \`to\`.
    type Options = { strict?: boolean; keepSkipped?: boolean; mode?: 'main'; state?: { mode: 'main' } };
    type List = Omit<Tokens<Name, 'main'>, 'text' | 'endState'> & { endState: { mode: 'main' } };
    declare const earlier: Pick<typeof lexer, 'types' | 'modes'> & {
      tokenize(input: string, options?: Options): List;
      batches(input: string, options?: Options): Iterable<List>;
      cursor(input: string, options?: Options): Omit<Cursor<Name, 'main'>, 'error'>;
    };
    toChevrotain(earlier, {});
    toCodeMirror(earlier, {});
    toLezer(earlier, {});
    toNearley(earlier);
    openDocument(earlier, '');`,

  cursors: `
    const cursor = valued.cursor('');
    if (cursor.is('word') && cursor.next() && cursor.type === 'number') cursor.next();
    typeOf(cursor.peek(2)).is<Name | undefined>();
    typeOf(cursor.endLine).is<number>();
    // @ts-expect-error
    cursor.is('nubmer');`,

  sources: `
    import { createReadStream } from 'node:fs';
    declare const body: ReadableStream<Uint8Array>, lines: AsyncIterable<string>;
    for (const source of [createReadStream(''), body, lines])
      for await (const [token] of valued.read(source, { mode: 'main' }))
        if (token.type === 'number') typeOf(token.value).is<number>();
    // @ts-expect-error
    lexer.read('text');`,

  // A generated module's declarations hold their own copy of the types.
  copies: `
    import type * as Copy from './copy.js';
    import toNearley from 'wasmlex/nearley';
    declare const generated: Copy.Lexer<Name, 'main'>;
    const converting = generated.withValues({ number: Number });
    const same: Lexer<Name, 'main'> = generated;
    const wider: Lexer<Name, 'main', string | number> = converting;
    const widest: Lexer<string, string, unknown>[] = [generated, converting];
    const back: Copy.Lexer<string, string, unknown> = valued;
    toNearley(converting);
    declare const older: Pick<typeof generated, 'types' | 'modes' | 'kind' | 'tokenize' | 'batches'> & {
      cursor(input: string): Omit<Copy.Cursor<Name>, 'peek' | 'is' | 'endLine' | 'endColumn'>;
    };
    toNearley(older);
    // @ts-expect-error
    const narrower: Lexer<Name, 'main'> = converting;
    // @ts-expect-error
    generated.withValues({ nubmer: Number });`,

  // What programs wrote before values narrowed and tokens had ends.
  earlier: `
    type Value = string | number | string[];
    const wide: Lexer<Name, 'main', Value> = valued;
    const widest: Lexer<string, string, unknown> = valued;
    const all: [Tokens<Name, 'main', Value>, Cursor<Name, 'main', Value>, Stream<Name, 'main', Value>] =
      [valued.tokenize(''), valued.cursor(''), valued.stream()];
    const madeUp: Token = { type: 'end', kind: 0, text: '', value: '', start: 0, end: 0, line: 1, column: 1 };
    const list: Token<Name, Value>[] = [...valued.tokenize(''), valued.cursor('')];
    interface Noted extends Token<Name> { note?: string }
    const noted: Noted[] = [...lexer.tokenize('')];
    function first<T extends string, M extends string, V>(from: Lexer<T, M, V>): Token<T, V> | undefined {
      return from.tokenize('').at(0);
    }
    typeOf(first(valued)!.value).is<Value>();
    declare const untyped: Lexer;
    const loose: Lexer<string, string, string | number> = untyped.withValues({ number: Number });
    let later = wide.withValues({ word: Number });
    for (const token of valued.tokenize(''))
      switch (token.type) {
        case 'error': case 'number': case 'word': case 'list': case '0': break;
      }
    export const tokens = valued.tokenize(''), token = tokens.at(0), read = lexer.read;`,
};

test('values narrow, and programs that knew nothing of that still compile', () => {
  const files = Object.entries(SAMPLES).map(([name, code]) => [`${name}.ts`, PRELUDE + code]);
  const copy = readFileSync(new URL('../../runtime/contract/types.ts', import.meta.url), 'utf8');
  const folder = project({ ...Object.fromEntries(files), 'copy.ts': copy });
  const names = files.map(([name]) => name);
  expect(typeErrors(folder, names, { declaration: true, preserveSymlinks: true })).toEqual([]);
});

// Which imports are lexers: `./json.lexer.ts?wasmlex` and `./tiny.l`.

import { LEX_FILE } from '../node/load-spec.js';

/** Matches an import with the query `?wasmlex`. Vite may put parameters of its own around it. */
export const WITH_QUERY = /\?(?:.*&)?wasmlex(?:[=&]|$)/;

/**
 * Whether to compile this import. A Lex file is left alone if it is asked for as something else: by
 * a query such as `?raw`, or by the `type` of an attribute such as `with { type: 'text' }`.
 */
export function isLexerId(id: string, type?: string): boolean {
  return type === undefined && (WITH_QUERY.test(id) || (LEX_FILE.test(id) && !id.includes('?')));
}

/**
 * `a.ts?wasmlex` gives `a.ts` and `?wasmlex`. The plugins have their bundler look for the name
 * alone, since an alias or a package's `exports` would not match it with the query.
 */
export function splitQuery(id: string): [name: string, query: string] {
  const start = id.lastIndexOf('?');
  return start < 0 ? [id, ''] : [id.slice(0, start), id.slice(start)];
}

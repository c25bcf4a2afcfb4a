// Which imports are lexers: `./json.lexer.ts?wasmlex` and `./tiny.l`.

import { LEX_FILE } from '../node/load-spec.js';

/** Matches an import with the query `?wasmlex`. Vite may put parameters of its own around it. */
export const MARKED = /\?(?:.*&)?wasmlex(?:[=&]|$)/;
/** Matches the imports to compile. A Lex file with another query, such as `?raw`, is left alone. */
export const LEXER_ID = new RegExp(`${MARKED.source}|${LEX_FILE.source}`, 'i');

/**
 * `a.ts?wasmlex` gives `a.ts` and `?wasmlex`. The plugins have their bundler look for the name
 * alone, since an alias or a package's `exports` would not match it with the query.
 */
export function splitQuery(id: string): [name: string, query: string] {
  const start = id.lastIndexOf('?');
  return start < 0 ? [id, ''] : [id.slice(0, start), id.slice(start)];
}

// The Rust example for re2c. A count stands for the modes of nested comments, and a loop in C finds
// the end of a raw string. It knows no shebang, and stops at a comment or raw string left open.

import { ERROR_KIND } from '../../../src/grammar/action.js';
import { type Grammar, MAIN_MODE } from '../../../src/grammar/grammar.js';
import { ANY_CHARACTER, byteRegex } from '../byte-regex.js';
import { block, type Clause, END, kindOf, patternOf, scanner } from './port.js';

export function rustPort(grammar: Grammar): string {
  const keep = (type: string): string => `KEEP(${kindOf(grammar, type)}); goto code;`;
  const clauses = grammar.rules
    .filter(({ modes, origin }) => modes.includes(MAIN_MODE) && origin.name !== 'shebang')
    .flatMap((rule): Clause[] => {
      const { action, origin } = rule;
      if (action.until !== undefined) return [[byteRegex(rule), 'goto raw;']];
      if (action.change) return [[byteRegex(rule), 'depth = 1; goto comment;']];
      if (action.output === 'skip') return [[byteRegex(rule), 'goto code;']];
      if (!origin.source.includes('(?!')) return [[byteRegex(rule), keep(origin.name)]];
      return [
        [patternOf(/\d[\d_]*\./), keep('float')],
        [
          patternOf(/\d[\d_]*\.[._\p{XID_Start}]/u),
          `for (YYCURSOR = start; *YYCURSOR != '.';) YYCURSOR++; ${keep('integer')}`,
        ],
      ];
    });

  return scanner('uintptr_t depth, hashes, seen;', [
    block('code', [
      ...clauses,
      // The example's pattern, as byteRegex writes it, takes only one byte between the quotes.
      [String.raw`"'" [\xc0-\xff] [\x80-\xbf]+ "'"`, keep('character')],
      [ANY_CHARACTER, `KEEP(${ERROR_KIND}); goto code;`],
      [END, 'return count;'],
    ]),
    block('comment', [
      ['"/*"', 'depth++; goto comment;'],
      ['"*/"', 'if (--depth) goto comment; goto code;'],
      [String.raw`[^*/\x00]+ | [*/]`, 'goto comment;'],
      [END, 'return count;'],
    ]),
    `raw:
  for (hashes = 0; *(YYCURSOR - 2 - hashes) == '#';) hashes++;
  while (*YYCURSOR) {
    if (*YYCURSOR++ != '"') continue;
    for (seen = 0; seen < hashes && *YYCURSOR == '#'; YYCURSOR++) seen++;
    if (seen == hashes) { ${keep('string')} }
  }
  return count;`,
  ]);
}

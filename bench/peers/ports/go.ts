// The Go example for re2c. As in go/scanner, a flag says whether a line break would be a semicolon.

import { ERROR_KIND } from '../../../src/grammar/action.js';
import type { Grammar } from '../../../src/grammar/grammar.js';
import { ANY_CHARACTER, byteRegex } from '../byte-regex.js';
import { block, type Clause, END, kindOf, patternOf, scanner } from './port.js';

export function goPort(grammar: Grammar): string {
  const semicolon = kindOf(grammar, ';');
  const endsOfStatements = grammar.rules.find(({ previous }) => previous)!.previous!.kinds;
  const keep = (kind: number): string =>
    `KEEP(${kind}); at_end = ${Number(endsOfStatements.has(kind))}; goto code;`;
  const clauses = grammar.rules
    .filter(({ previous, action }) => !previous && action.output !== 'skip')
    .map((rule): Clause => [byteRegex(rule), keep(rule.action.kind)]);

  return scanner('int at_end = 0;', [
    block('code', [
      [patternOf(/[ \t\r]+|\/\/[^\n]*/), 'goto code;'],
      [patternOf(/\n/), `if (!at_end) goto code; ${keep(semicolon)}`],
      [
        patternOf(/\/\*[^]*?\*\//),
        String.raw`if (!at_end || !__builtin_memchr(start, '\n', YYCURSOR - start)) goto code;
  ${keep(semicolon)}`,
      ],
      ...clauses,
      [ANY_CHARACTER, keep(ERROR_KIND)],
      [END, `if (at_end) STORE(${semicolon}, start, start); return count;`],
    ]),
  ]);
}

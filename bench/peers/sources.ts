// The source of a re2c or flex scanner for a grammar. scan.h says what each must provide.

import { type Action, ERROR_KIND } from '../../src/grammar/action.js';
import type { Grammar } from '../../src/grammar/grammar.js';
import { ANY_CHARACTER, byteRegex } from './byte-regex.js';

const UNMATCHED: Action = { kind: ERROR_KIND, output: 'token' };

/** The rules, in syntax that both tools accept. Their actions use the macros KEEP and SKIP. */
function rules(grammar: Grammar): string {
  const line = (regex: string, { kind, output, change }: Action): string => {
    if (change || output === 'more') throw new Error('The peers have no modes.');
    return `${regex} { ${output === 'skip' ? 'SKIP' : `KEEP(${kind})`}; }`;
  };
  const written = grammar.rules.map((rule) => line(byteRegex(rule), rule.action));
  return [...written, line(ANY_CHARACTER, UNMATCHED)].join('\n');
}

export function re2cSource(grammar: Grammar): string {
  return String.raw`#include "scan.h"
#define SKIP continue
#define KEEP(kind) \
  kinds[count] = kind; starts[count] = start - input; ends[count++] = YYCURSOR - input; continue

SCAN {
  const uint8_t *YYCURSOR = input, *YYMARKER;
  for (uintptr_t count = 0;;) {
    const uint8_t *start = YYCURSOR;
/*!re2c
re2c:define:YYCTYPE = uint8_t;
re2c:yyfill:enable = 0;
${rules(grammar)}
[\x00] { if (start == input + length) return count; KEEP(${ERROR_KIND}); }
*/
  }
}
`;
}

export function flexSource(grammar: Grammar): string {
  return String.raw`%option 8bit never-interactive noyywrap noinput nounput nodefault
%{
#include "scan.h"
#define YY_DECL SCAN
#define SKIP
#define KEEP(kind) \
  uint32_t start = (uint8_t *)yytext - input; \
  kinds[count] = kind; starts[count] = start; ends[count++] = start + yyleng
%}
%%
  uintptr_t count = 0;
  yy_scan_buffer((char *)input, length + 2);
${rules(grammar)}
[\x00] { KEEP(${ERROR_KIND}); }
<<EOF>> { yy_delete_buffer(YY_CURRENT_BUFFER); return count; }
`;
}

// The Python example for re2c. A count of open brackets stands for the stack of modes, and a loop in
// C measures the indentation of each logical line.

import { ERROR_KIND } from '../../../src/grammar/action.js';
import { type Grammar, MAIN_MODE } from '../../../src/grammar/grammar.js';
import { ANY_CHARACTER, byteRegex } from '../byte-regex.js';
import { block, type Clause, END, kindOf, scanner } from './port.js';

export function pythonPort(grammar: Grammar): string {
  const [newline, indent, dedent] = ['newline', 'indent', 'dedent'].map((type) =>
    kindOf(grammar, type),
  );
  const clauses = grammar.rules
    .filter(({ modes, origin }) => modes.includes(MAIN_MODE) && origin.name !== 'nl')
    .map((rule): Clause => {
      const { kind, output, change } = rule.action;
      const keep = output === 'skip' ? '' : `KEEP(${kind});`;
      if (kind === newline) return [byteRegex(rule), `if (depth) goto code; ${keep} goto line;`];
      const nest = change?.pop ? 'depth -= depth > 0;' : change ? 'depth++;' : '';
      return [byteRegex(rule), `${keep} ${nest} goto code;`];
    });

  return scanner(
    'enum { LEVELS = 256 }; uint32_t depth = 0, top = 0, width, levels[LEVELS] = {0};',
    [
      String.raw`line:
  for (width = 0; *YYCURSOR == ' ' || *YYCURSOR == '\t'; YYCURSOR++)
    width = *YYCURSOR == ' ' ? width + 1 : (width | 7) + 1;`,
      block('blank', [
        [String.raw`[ \t\f]+ | "#" [^\r\n\x00]*`, 'goto blank;'],
        [String.raw`"\\"? "\r"? "\n"`, 'goto line;'],
        [END, 'goto end;'],
        ['*', 'YYCURSOR = start; goto measure;'],
      ]),
      // scan.h promises room for a token at each byte, which the empty tokens could exceed.
      `measure:
  if (top + 1 == LEVELS || count + top > (uintptr_t)(start - input)) return count;
  if (width > levels[top]) { levels[++top] = width; KEEP(${indent}); }
  for (; width < levels[top]; top--) KEEP(${dedent});
  if (width != levels[top]) KEEP(${ERROR_KIND});`,
      block('code', [
        ...clauses,
        [ANY_CHARACTER, `KEEP(${ERROR_KIND}); goto code;`],
        [END, `if (!depth) STORE(${newline}, start, start); goto end;`],
      ]),
      `end: for (; top > 0; top--) STORE(${dedent}, start, start);\n  return count;`,
    ],
  );
}

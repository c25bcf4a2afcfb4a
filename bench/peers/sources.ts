// The source of a re2c or flex scanner for a grammar. scan.h says what each must provide.

import { type Action, ERROR_ACTION, ERROR_KIND } from '../../src/grammar/action.js';
import { type Grammar, MAIN_MODE } from '../../src/grammar/grammar.js';
import { ANY_CHARACTER, byteRegex } from './byte-regex.js';

/** The rules of a mode, in syntax that both tools accept, and a last one for what they all miss. */
function rulesOf(grammar: Grammar, mode: number): [regex: string, action: Action][] {
  const rules = grammar.rules.filter(({ modes }) => modes.includes(mode));
  return [
    ...rules.map((rule): [string, Action] => [byteRegex(rule), rule.action]),
    [ANY_CHARACTER, ERROR_ACTION],
  ];
}

/** The statement that stores a token, through the macro KEEP, if the action gives one. */
function keep({ kind, output, cut }: Action): string {
  if (cut || output === 'more') throw new Error('The peers take only whole matches as tokens.');
  return output === 'skip' ? '' : `KEEP(${kind});`;
}

/**
 * The statements that lead from an action in the mode `current` to the next token. They jump
 * straight to the next mode's rules, except after a pop, where that mode is not known beforehand.
 */
function goOn(action: Action, current: number): string {
  const { pop, mode, push } = action.change ?? {};
  const popped = pop ? `mode = depth ? stack[--depth] : ${current}; ` : '';
  const next = mode ?? (pop ? undefined : current);
  if (push !== undefined) return `${popped}PUSH(${next ?? 'mode'}); goto enter${push};`;
  return `${popped}goto ${next === undefined ? 'dispatch' : `enter${next}`};`;
}

/** Each mode is one of re2c's conditions. A scan that fills the stack stops short. */
export function re2cSource(grammar: Grammar): string {
  const modes = [...grammar.modes.keys()];
  const rules = modes.flatMap((mode) => [
    ...rulesOf(grammar, mode).map(
      ([regex, action]) => `<m${mode}> ${regex} { ${keep(action)} ${goOn(action, mode)} }`,
    ),
    String.raw`<m${mode}> [\x00] { if (start == input + length) return count; ` +
      `${keep(ERROR_ACTION)} goto enter${mode}; }`,
  ]);
  return String.raw`#include "scan.h"
#define KEEP(kind) kinds[count] = kind; starts[count] = start - input; ends[count++] = YYCURSOR - input
#define PUSH(saved) if (depth == STACK_SIZE) return count; stack[depth++] = saved
#define YYGETCONDITION() mode
enum { STACK_SIZE = 4096, ${modes.map((mode) => `yycm${mode} = ${mode}`).join(', ')} };

SCAN {
  const uint8_t *YYCURSOR = input, *YYMARKER, *start;
  uintptr_t count = 0, depth = 0;
  int mode, stack[STACK_SIZE];
  goto enter${MAIN_MODE};
${modes.map((mode) => `enter${mode}: start = YYCURSOR; goto yyc_m${mode};`).join('\n')}
dispatch: start = YYCURSOR;
/*!re2c
re2c:define:YYCTYPE = uint8_t;
re2c:yyfill:enable = 0;
${rules.join('\n')}
*/
}
`;
}

export function flexSource(grammar: Grammar): string {
  if (grammar.modes.length > 1) throw new Error('The flex peer has no modes.');
  const rules = rulesOf(grammar, MAIN_MODE).map(
    ([regex, action]) => `${regex} { ${keep(action)} }`,
  );
  return String.raw`%option 8bit never-interactive noyywrap noinput nounput nodefault
%{
#include "scan.h"
#define YY_DECL SCAN
#define KEEP(kind) \
  uint32_t start = (uint8_t *)yytext - input; \
  kinds[count] = kind; starts[count] = start; ends[count++] = start + yyleng
%}
%%
  uintptr_t count = 0;
  yy_scan_buffer((char *)input, length + 2);
${rules.join('\n')}
[\x00] { KEEP(${ERROR_KIND}); }
<<EOF>> { yy_delete_buffer(YY_CURRENT_BUFFER); return count; }
`;
}

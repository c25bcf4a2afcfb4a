// A port is an example written for re2c as someone who wants speed would write it, with C for what
// re2c has no syntax for. It takes its kinds, and every pattern that re2c can match as it stands,
// from the example's grammar. This file has what the ports share.

import type { Grammar, Rule } from '../../../src/grammar/grammar.js';
import { defineLexer } from '../../../src/spec/define.js';
import { grammarOf } from '../../inputs/specs.js';
import { byteRegex } from '../byte-regex.js';

/** A pattern in re2c's syntax, and the C that runs when it matches. */
export type Clause = readonly [pattern: string, code: string];

/** Matches the NUL that follows the input. A port stops at one inside the input too. */
export const END = String.raw`[\x00]`;

/** The source of a scanner. scan.h says what it must provide. */
export function scanner(declarations: string, body: readonly string[]): string {
  return String.raw`#include "scan.h"
#define STORE(kind, from, to) \
  (kinds[count] = (kind), starts[count] = (from) - input, ends[count++] = (to) - input)
#define KEEP(kind) STORE(kind, start, YYCURSOR)
/*!re2c
re2c:define:YYCTYPE = uint8_t;
re2c:yyfill:enable = 0;
*/
SCAN {
  const uint8_t *YYCURSOR = input, *YYMARKER, *start;
  uintptr_t count = 0;
  ${declarations}
${body.join('\n')}
}
`;
}

/** One DFA. A jump to `label` matches the longest of the clauses, each of which must end in a jump. */
export function block(label: string, clauses: readonly Clause[]): string {
  const lines = clauses.map(([pattern, code]) => `${pattern} { ${code} }`);
  return `${label}: start = YYCURSOR;\n/*!re2c\n${lines.join('\n')}\n*/`;
}

/**
 * A DFA for a mode in which what no clause matches is text, of the kind `kind`. It passes over
 * `plain` text, and stores the run so far when a clause matches. It needs a variable `run`.
 */
export function textBlock(
  label: string,
  kind: number,
  plain: string,
  clauses: readonly Clause[],
): string {
  const store = `if (start > run) STORE(${kind}, run, start);`;
  const ending: Clause[] = [...clauses, [END, 'return count;']];
  const more = block(`${label}_more`, [
    ...ending.map(([pattern, code]): Clause => [pattern, `${store} ${code}`]),
    [plain, `goto ${label}_more;`],
    ['*', `goto ${label}_more;`],
  ]);
  return `${label}: run = YYCURSOR;\n${more}`;
}

export function kindOf({ types }: Grammar, type: string): number {
  if (!types.includes(type)) throw new Error(`The port needs a token type "${type}".`);
  return types.indexOf(type);
}

/** Groups rules by the source of their patterns, in order of priority. */
export function bySource(rules: readonly Rule[]): Map<string, Rule[]> {
  const groups = new Map<string, Rule[]>();
  for (const rule of rules) {
    groups.set(rule.origin.source, [...(groups.get(rule.origin.source) ?? []), rule]);
  }
  return groups;
}

/** A RegExp without assertions, in re2c's syntax. */
export function patternOf(regExp: RegExp): string {
  return byteRegex(grammarOf(defineLexer({ tokens: { only: regExp } })).rules[0]);
}

// Reads the argument of `explain --regex` as a grammar with one rule.

import { MAIN_MODE, type Reading } from '../grammar/grammar.js';
import type { Limits } from '../grammar/limits.js';
import { readRegExp } from './regexp.js';

/** `written` is a bare pattern such as `a+`, or has slashes and flags: `/a+/i`. */
export function readExpression(written: string, limits: Limits): Reading {
  const delimited = /^\/(.+)\/([dgimsuvy]*)$/s.exec(written);
  // Without the flag u, \p{L} would silently be four characters.
  const bare = { source: written, flags: /\\[pPu]\{|[^\0-\uffff]/u.test(written) ? 'u' : '' };
  const { source, flags } = delimited ? { source: delimited[1], flags: delimited[2] } : bare;
  const reading = readRegExp({ source, flags }, { encoding: 'utf8', ignoreCase: false, limits });

  const rule = {
    modes: [MAIN_MODE],
    action: { kind: 1, output: 'token' },
    origin: { name: 'regex', source: `/${source}/${flags}`, syntax: 'regexp' },
  } as const;
  const rules = 'faults' in reading ? [] : [{ ...rule, ...reading }];
  const faults = 'faults' in reading ? reading.faults : [];
  return {
    grammar: {
      encoding: 'utf8',
      types: ['error', 'match'],
      modes: ['main'],
      rules,
      endRules: [],
      fallbacks: [],
      closers: [],
    },
    diagnostics: faults.map(({ code, problem, hint }) => ({
      severity: 'error',
      code,
      message: `In the expression, ${problem}.`,
      hint,
    })),
  };
}

// The automata of a spec or of one expression, each built when first asked for. So an NFA can be
// shown, and simulated, even where its DFA would be past the budget.

import { withinBudget } from './analyse.js';
import { labelByAction } from './automata/labels.js';
import { type MinimalDfa, minimise } from './automata/minimise.js';
import { buildNfa, type Nfa } from './automata/nfa.js';
import { determinise, type SubsetDfa, type SubsetOptions } from './automata/subset.js';
import { CompileError, isError } from './grammar/diagnostic.js';
import { type Grammar, MAIN_MODE, type Reading } from './grammar/grammar.js';
import type { Limits } from './grammar/limits.js';
import { readRegExp } from './spec/regexp.js';

export class Pipeline {
  readonly grammar: Grammar;
  readonly nfa: Nfa;
  #dfa?: SubsetDfa;
  #minimal?: MinimalDfa;

  /** Here and in the getters, an error in the spec is thrown as a CompileError. */
  constructor(
    private readonly reading: Reading,
    private readonly limits: Limits,
    readonly options: SubsetOptions = {},
  ) {
    if (reading.diagnostics.some(isError)) throw new CompileError([...reading.diagnostics]);
    this.grammar = reading.grammar;
    this.nfa = withinBudget(reading, () => buildNfa(this.grammar, limits));
  }

  /** Of a language, the empty string included. `written` is `a+`, or with flags `/a+/i`. */
  static ofExpression(written: string, limits: Limits): Pipeline {
    return new Pipeline(readExpression(written, limits), limits, { allowEmpty: true });
  }

  get dfa(): SubsetDfa {
    const { nfa, limits, options } = this;
    return (this.#dfa ??= withinBudget(this.reading, () => determinise(nfa, limits, options)));
  }

  get minimal(): MinimalDfa {
    return (this.#minimal ??= minimise(this.dfa, labelByAction(this.grammar.rules)));
  }
}

function readExpression(written: string, limits: Limits): Reading {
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
    grammar: { encoding: 'utf8', types: ['error', 'match'], modes: ['main'], rules, endRules: [] },
    diagnostics: faults.map(({ code, problem, hint }) => ({
      severity: 'error',
      code,
      message: `In the expression, ${problem}.`,
      hint,
    })),
  };
}

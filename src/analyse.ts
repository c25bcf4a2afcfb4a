// The pipeline as far as the minimal DFA: all that can be known about a spec without emitting it.

import { BudgetExceeded } from './automata/budget.js';
import { labelByAction } from './automata/labels.js';
import { type MinimalDfa, minimise } from './automata/minimise.js';
import { buildNfa, type Nfa } from './automata/nfa.js';
import { determinise, type SubsetDfa, type SubsetOptions } from './automata/subset.js';
import { CompileError, type Diagnostic, isError } from './diagnostic.js';
import type { Grammar, Reading } from './grammar.js';
import { readLex } from './lex/read.js';
import { DEFAULT_LIMITS, howToRaise, type Limits } from './limits.js';
import { readDefinition } from './spec/read.js';
import { SOURCE, type Spec } from './spec/spec.js';

export interface Automata {
  readonly nfa: Nfa;
  /** Accepts with the rule that wins. */
  readonly dfa: SubsetDfa;
  /** Accepts with the first rule that has the winner's action. */
  readonly minimal: MinimalDfa;
}

export interface Analysis extends Automata {
  readonly grammar: Grammar;
  readonly diagnostics: Diagnostic[];
}

/** Throws a CompileError if the spec has an error. */
export async function analyse(spec: Spec, budgets: Partial<Limits> = {}): Promise<Analysis> {
  const limits = { ...DEFAULT_LIMITS, ...budgets };
  const { grammar, diagnostics } = read(spec, limits);
  const automata = buildAutomata(grammar, limits);
  if ('severity' in automata) throw new CompileError([...diagnostics, automata]);
  if (diagnostics.some(isError)) throw new CompileError([...diagnostics]);
  return { grammar, ...automata, diagnostics: [...diagnostics] };
}

function read({ [SOURCE]: source }: Spec, limits: Limits): Reading {
  return source.format === 'lex' ? readLex(source, limits) : readDefinition(source, limits);
}

/** The automata, or the error of the budget that they would pass. */
export function buildAutomata(
  grammar: Grammar,
  limits: Limits,
  options?: SubsetOptions,
): Automata | Diagnostic {
  try {
    const nfa = buildNfa(grammar, limits);
    const dfa = determinise(nfa, limits, options);
    return { nfa, dfa, minimal: minimise(dfa, labelByAction(grammar.rules)) };
  } catch (error) {
    if (!(error instanceof BudgetExceeded)) throw error;
    const origin = grammar.rules.at(error.rule)?.origin;
    return {
      severity: 'error',
      code: `limit-${error.limit}`,
      message: `${origin ? `Rule ${JSON.stringify(origin.name)}` : 'The spec'} ${error.message}.`,
      rule: origin?.name,
      location: origin?.location,
      hint: howToRaise(error.limit),
    };
  }
}

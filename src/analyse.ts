// The pipeline as far as the minimal DFA: all that can be known about a spec without emitting it.

import { runChecks } from './analysis/checks/checks.js';
import { locatorFor } from './spec/locations/locator.js';
import { aboutRule } from './analysis/checks/wording.js';
import { BudgetExceeded } from './automata/budget.js';
import { labelByAction } from './automata/labels.js';
import { type MinimalDfa, minimise } from './automata/minimise.js';
import { buildNfa, type Nfa } from './automata/nfa.js';
import { determinise, type SubsetDfa } from './automata/subset.js';
import { CompileError, type Diagnostic, isError } from './grammar/diagnostic.js';
import type { Grammar, Reading, Rule } from './grammar/grammar.js';
import { readLex } from './lex/read.js';
import { DEFAULT_LIMITS, howToRaise, type Limits } from './grammar/limits.js';
import { readDefinition } from './spec/read.js';
import { SOURCE, type Spec } from './grammar/spec.js';

export interface Analysis {
  readonly grammar: Grammar;
  readonly nfa: Nfa;
  /** Accepts with the rule that wins. */
  readonly dfa: SubsetDfa;
  /** Accepts with the first rule that has the winner's action. */
  readonly minimal: MinimalDfa;
  readonly diagnostics: Diagnostic[];
}

/** Throws a CompileError if the spec has an error. */
export async function analyse(spec: Spec, budgets: Partial<Limits> = {}): Promise<Analysis> {
  const limits = { ...DEFAULT_LIMITS, ...budgets };
  const reading = await readSpec(spec, limits);
  const { grammar } = reading;
  const nfa = withinBudget(reading, () => buildNfa(grammar, limits));
  const dfa = withinBudget(reading, () => determinise(nfa, limits));

  const source = spec[SOURCE];
  const errors = reading.diagnostics.filter(isError);
  const steered = source.format === 'lex' && source.ruleTokens;
  const findings = runChecks({ grammar, nfa, dfa }, { errors, steered });
  const diagnostics = [...reading.diagnostics, ...findings];
  if (errors.length > 0) throw new CompileError(diagnostics);
  return { grammar, nfa, dfa, minimal: minimise(dfa, labelByAction(grammar.rules)), diagnostics };
}

export async function readSpec({ [SOURCE]: source }: Spec, limits: Limits): Promise<Reading> {
  if (source.format === 'lex') return readLex(source, limits);
  const { definition, file } = source;
  return readDefinition(source, limits, file ? await locatorFor(definition, file) : undefined);
}

/** Runs a stage. If it passes a budget, throws a CompileError with the faults found so far. */
export function withinBudget<Result>(
  { grammar, diagnostics }: Reading,
  stage: () => Result,
): Result {
  try {
    return stage();
  } catch (error) {
    if (!(error instanceof BudgetExceeded)) throw error;
    const rule: Rule | undefined = grammar.rules[error.rule];
    throw new CompileError([
      ...diagnostics,
      {
        severity: 'error',
        code: `limit-${error.limit}`,
        ...(rule
          ? aboutRule(grammar, rule, error.message)
          : { message: `The spec ${error.message}.` }),
        hint: howToRaise(error.limit),
      },
    ]);
  }
}

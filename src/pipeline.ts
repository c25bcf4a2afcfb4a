// Every stage of the compiler, from top to bottom:
//
//   1 read   2 NFA   3 DFA   4 checks   5 minimise   6 keywords   7 plan   8 emit
//
// `analyse` runs stages 1 to 5, which is all that `check` and `diff` need. `planSpec` goes on to
// the plan, and `buildModule` to the module; only that last stage loads Binaryen. `explain` takes the
// automata one at a time, unchecked. A fault in the spec is thrown as a CompileError by any stage.

import { runChecks } from './analysis/checks/checks.js';
import { aboutRule } from './analysis/checks/wording.js';
import { BudgetExceeded } from './automata/budget.js';
import { extractKeywords } from './automata/keywords.js';
import { labelByAction } from './automata/labels.js';
import { type MinimalDfa, minimise } from './automata/minimise.js';
import { buildNfa, type Nfa } from './automata/nfa.js';
import { determinise, type SubsetDfa, type SubsetOptions } from './automata/subset.js';
import { taggersOf } from './automata/taggers/construction.js';
import { checkCapacity } from './grammar/capacity.js';
import { CompileError, type Diagnostic, isError } from './grammar/diagnostic.js';
import type { Grammar, Reading, Rule } from './grammar/grammar.js';
import { DEFAULT_LIMITS, howToRaise, type Limits } from './grammar/limits.js';
import { shareRules } from './grammar/sharing.js';
import { SOURCE, type Spec } from './grammar/spec.js';
import { readLex } from './lex/read.js';
import { type Automaton, automatonOf } from './plan/automaton.js';
import { type Plan, planModule, type PlanOptions, warningsOf } from './plan/plan.js';
import { readExpression } from './spec/expression.js';
import { locatorFor } from './spec/locations/locator.js';
import { readDefinition } from './spec/read.js';
import type { AssembleOptions } from './wasm/dsl/assemble.js';

/** All that can be known about a spec without emitting it. */
export interface Analysis {
  readonly grammar: Grammar;
  readonly nfa: Nfa;
  /** Each accepting state names the rule that wins there. */
  readonly dfa: SubsetDfa;
  /** Each accepting state names the first rule that has the same action as the winner. */
  readonly minimal: MinimalDfa;
  readonly diagnostics: Diagnostic[];
}

export interface BuildOptions extends PlanOptions, AssembleOptions {
  readonly limits?: Partial<Limits>;
}

export interface Planned extends Analysis {
  readonly automaton: Automaton;
  readonly plan: Plan;
}

export interface Build extends Planned {
  readonly wasm: Uint8Array<ArrayBuffer>;
}

/** Runs stages 1 to 5. */
export async function analyse(spec: Spec, budgets: Partial<Limits> = {}): Promise<Analysis> {
  const limits = { ...DEFAULT_LIMITS, ...budgets };

  // 1. Read the spec into a grammar. Errors wait for the checks, so that all is reported at once.
  const reading = await readSpec(spec, limits);

  // 2 and 3. Build an NFA from the patterns, and a DFA from the NFA.
  const automata = new Automata(reading, limits);
  const { grammar, nfa, dfa } = automata;

  // 4. Look for likely mistakes, such as a rule that can never win.
  const source = spec[SOURCE];
  const errors = reading.diagnostics.filter(isError);
  const steered = source.format === 'lex' && Boolean(source.ruleTokens);
  const findings = runChecks({ grammar, nfa, dfa }, { errors, steered });
  const diagnostics = [...reading.diagnostics, ...findings];
  if (diagnostics.some(isError)) throw new CompileError(diagnostics);

  // 5. Merge the states that no input tells apart.
  const { minimal } = automata;
  return { grammar, nfa, dfa, minimal, diagnostics };
}

/** Runs stages 1 to 7. */
export async function planSpec(spec: Spec, options: BuildOptions): Promise<Planned> {
  const limits = { ...DEFAULT_LIMITS, ...options.limits };
  const analysis = await analyse(spec, limits);
  const { grammar, minimal } = analysis;

  // 6. Take keywords out of the DFA, to be found in a hash table.
  const automaton = automatonOf(grammar, minimal, extractKeywords(grammar, limits));

  // 7. Decide all that the module will have: its memory, its optimisations and its blocks of code.
  const plan = planModule(automaton, options);
  const diagnostics = [...analysis.diagnostics, ...warningsOf(plan)];
  return { ...analysis, diagnostics, automaton, plan };
}

/** Runs all the stages. */
export async function buildModule(spec: Spec, options: BuildOptions): Promise<Build> {
  const planned = await planSpec(spec, options);

  // 8. Translate the plan into a WebAssembly module.
  // The emitters are loaded only here, since the commands that make no module don't need them.
  const { emit } = await import('./wasm/emit.js');
  return { ...planned, wasm: await emit(planned.automaton, planned.plan, options) };
}

/** The automata of a spec, unchecked. */
export async function automataOfSpec(spec: Spec, limits: Limits): Promise<Automata> {
  return new Automata(withoutErrors(await readSpec(spec, limits)), limits);
}

/** The automata of one regular expression, such as `/a+/i`. They may accept the empty string. */
export function automataOfExpression(written: string, limits: Limits): Automata {
  return new Automata(withoutErrors(readExpression(written, limits)), limits, { allowEmpty: true });
}

/**
 * The results of stages 2, 3 and 5. Each DFA is built when it is first asked for, so that `explain`
 * can show and simulate an NFA whose DFA would be past the budget.
 */
export class Automata {
  readonly grammar: Grammar;
  readonly nfa: Nfa;
  private readonly reading: Reading;
  #dfa?: SubsetDfa;
  #minimal?: MinimalDfa;

  constructor(
    reading: Reading,
    private readonly limits: Limits,
    readonly options: SubsetOptions = {},
  ) {
    this.grammar = shareRules(reading.grammar);
    this.reading = { ...reading, grammar: this.grammar };
    this.nfa = withinBudget(this.reading, () => buildNfa(this.grammar, limits));
    withinBudget(this.reading, () => taggersOf(this.grammar, limits));
  }

  get dfa(): SubsetDfa {
    const { nfa, limits, options } = this;
    return (this.#dfa ??= withinBudget(this.reading, () => determinise(nfa, limits, options)));
  }

  get minimal(): MinimalDfa {
    return (this.#minimal ??= minimise(this.dfa, labelByAction(this.grammar.rules)));
  }
}

async function readSpec(spec: Spec, limits: Limits): Promise<Reading> {
  const reading = await readSource(spec, limits);
  const tooLarge = checkCapacity(reading.grammar);
  if (tooLarge) throw new CompileError([...reading.diagnostics, tooLarge]);
  return reading;
}

async function readSource({ [SOURCE]: source }: Spec, limits: Limits): Promise<Reading> {
  if (source.format === 'lex') return readLex(source, limits);
  const { definition, file } = source;
  return readDefinition(source, limits, file ? await locatorFor(definition, file) : undefined);
}

function withoutErrors(reading: Reading): Reading {
  if (reading.diagnostics.some(isError)) throw new CompileError([...reading.diagnostics]);
  return reading;
}

/** Runs a stage. If it passes a budget, throws a CompileError with the faults found so far. */
function withinBudget<Result>({ grammar, diagnostics }: Reading, stage: () => Result): Result {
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

// Every stage of the compiler, from top to bottom:
//
//   1 read   2 NFA   3 DFA   4 checks   5 minimise   6 keywords   7 layout plan   8 emit
//
// `analyse` runs stages 1 to 5, which is all that `check` and `diff` need. `buildModule` goes on to
// the module, for `compile`; only its last stage loads Binaryen. `explain` needs no checks, and takes
// the automata one at a time. A fault in the spec is thrown as a CompileError by any of them.

import { runChecks } from './analysis/checks/checks.js';
import { aboutRule } from './analysis/checks/wording.js';
import { BudgetExceeded } from './automata/budget.js';
import { type Extraction, extractKeywords } from './automata/keywords.js';
import { labelByAction } from './automata/labels.js';
import { type MinimalDfa, minimise } from './automata/minimise.js';
import { buildNfa, type Nfa } from './automata/nfa.js';
import { determinise, type SubsetDfa, type SubsetOptions } from './automata/subset.js';
import { checkCapacity } from './grammar/capacity.js';
import { CompileError, type Diagnostic, isError } from './grammar/diagnostic.js';
import type { Grammar, Reading, Rule } from './grammar/grammar.js';
import { DEFAULT_LIMITS, howToRaise, type Limits } from './grammar/limits.js';
import { shareRules } from './grammar/sharing.js';
import { SOURCE, type Spec } from './grammar/spec.js';
import { readLex } from './lex/read.js';
import { readExpression } from './spec/expression.js';
import { locatorFor } from './spec/locations/locator.js';
import { readDefinition } from './spec/read.js';
import { emit } from './wasm/emit.js';
import type { Layout } from './wasm/layout-names.js';
import { LANES_UNUSED, type LanesPlan, planLanes } from './wasm/layouts/lanes/plan.js';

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

export interface BuildOptions {
  readonly layout: Layout;
  readonly limits?: Partial<Limits>;
  /** Changes the plan of the layout `lanes`. Tests shorten the lanes, to run them on short input. */
  readonly adjustLanes?: (plan: LanesPlan) => LanesPlan;
}

export interface Build extends Analysis {
  /** Absent if no keyword could be taken out of the DFA. */
  readonly extraction?: Extraction;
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

/** Runs all the stages. */
export async function buildModule(spec: Spec, options: BuildOptions): Promise<Build> {
  const { layout, adjustLanes = (plan) => plan } = options;
  const limits = { ...DEFAULT_LIMITS, ...options.limits };
  const analysis = await analyse(spec, limits);
  const { grammar, minimal } = analysis;

  // 6. Take keywords out of the DFA, to be found in a hash table.
  const extraction = extractKeywords(grammar, limits);
  const automaton = { grammar, dfa: minimal, extraction };

  // 7. Plan the layout. Only `lanes` needs a plan, and without one it gives way to `code`.
  const lanes = layout === 'lanes' ? planLanes(automaton) : undefined;
  const warnings = layout === 'lanes' && !lanes ? [LANES_UNUSED] : [];

  // 8. Emit the WebAssembly module.
  const wasm = await emit(automaton, layout, lanes && adjustLanes(lanes));
  return { ...analysis, diagnostics: [...analysis.diagnostics, ...warnings], extraction, wasm };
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

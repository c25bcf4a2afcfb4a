import { dfaMatcher, nfaMatcher } from '../../analysis/interpret/attempt.js';
import { type Automata, automataOfExpression, automataOfSpec, planSpec } from '../../pipeline.js';
import { scan } from '../../analysis/interpret/scan.js';
import { codesOf } from '../../analysis/interpret/tokens.js';
import { loadSpec } from '../../node/load-spec.js';
import { UsageError } from '../../node/usage-error.js';
import { MAIN_MODE } from '../../grammar/grammar.js';
import { DEFAULT_LIMITS } from '../../grammar/limits.js';
import { type Diagram, diagramOfNfa } from '../../explain/diagram.js';
import { toDot } from '../../explain/dot.js';
import { planAsJson, planAsText } from '../../explain/plan.js';
import {
  diagramOfMerges,
  diagramOfSubsets,
  type Stage,
  stageAsJson,
  stageAsText,
} from '../../explain/stages.js';
import { describeOmission, toSvg } from '../../explain/svg.js';
import { traceMatch, traceMembership } from '../../explain/trace.js';
import type { ExplainOptions } from '../shared/options.js';
import { FINE, type Status } from '../shared/status.js';
import { print, tell } from '../shared/terminal.js';

const STAGES = ['nfa', 'dfa', 'min'] as const;

export async function explain(file: string | undefined, options: ExplainOptions): Promise<Status> {
  const { format, stage = 'min', trace } = options;
  if (trace !== undefined && format !== 'text') {
    throw new UsageError(`--trace prints text, and can't be used with --format ${format}`);
  }
  if (stage === 'plan') return explainPlan(file, options);
  if (options.layout) throw new UsageError('--layout needs --stage plan');
  const automata = await openAutomata(file, options);

  if (trace !== undefined) await printTrace(automata, stage, trace);
  else if (format === 'json') await print(stageAsJson(stage, diagramOf(automata, stage)));
  else if (format === 'dot') await print(toDot(diagramOf(automata, stage)));
  else if (format === 'svg') await printPicture(diagramOf(automata, stage));
  else {
    // One at a time, so that the NFA is shown even if the DFA is past its budget.
    for (const [index, it] of (options.stage ? [stage] : STAGES).entries()) {
      await print((index > 0 ? '\n' : '') + stageAsText(it, diagramOf(automata, it)));
    }
  }
  return FINE;
}

async function explainPlan(file: string | undefined, options: ExplainOptions): Promise<Status> {
  const { format, regex, trace, layout = 'code', limit: limits } = options;
  if (file === undefined || regex !== undefined)
    throw new UsageError('--stage plan takes a spec, and no --regex');
  if (trace !== undefined) throw new UsageError("--trace can't be used with --stage plan");
  if (format !== 'text' && format !== 'json') {
    throw new UsageError(
      `a plan has no picture, so --stage plan can't be used with --format ${format}`,
    );
  }
  const { automaton, plan } = await planSpec(await loadSpec(file, options), { layout, limits });
  await print(format === 'json' ? planAsJson(plan) : planAsText(automaton, plan));
  return FINE;
}

async function openAutomata(file: string | undefined, options: ExplainOptions): Promise<Automata> {
  const { regex } = options;
  const limits = { ...DEFAULT_LIMITS, ...options.limit };
  if (file === undefined && regex !== undefined) return automataOfExpression(regex, limits);
  if (file === undefined || regex !== undefined) {
    throw new UsageError('explain takes either a spec or --regex');
  }
  return automataOfSpec(await loadSpec(file, options), limits);
}

function diagramOf(automata: Automata, stage: Stage): Diagram {
  const { grammar, nfa } = automata;
  if (stage === 'nfa') return diagramOfNfa(nfa, grammar);
  if (stage === 'dfa') return diagramOfSubsets(automata.dfa, nfa, grammar);
  return diagramOfMerges(automata.minimal, grammar);
}

async function printPicture(diagram: Diagram): Promise<void> {
  const omission = describeOmission(diagram);
  if (omission) tell(`wasmlex: ${omission} With --format dot you get them all.`);
  await print(await toSvg(diagram));
}

async function printTrace(automata: Automata, stage: Stage, text: string): Promise<void> {
  const { grammar, nfa, options } = automata;
  const codes = codesOf(text, grammar.encoding);
  const tracing = { grammar, stage, input: { codes, encoding: grammar.encoding } };
  const matcher =
    stage === 'nfa'
      ? nfaMatcher(nfa, codes, options)
      : dfaMatcher(stage === 'dfa' ? automata.dfa : automata.minimal, codes, options);
  if (options.allowEmpty) return print(traceMembership(tracing, matcher(MAIN_MODE, 0)));
  for (const match of scan(grammar, matcher, codes)) await print(traceMatch(tracing, match));
}

import { readSpec } from '../../analyse.js';
import { dfaMatcher, nfaMatcher } from '../../analysis/interpret/attempt.js';
import { Pipeline } from '../../pipeline.js';
import { scan } from '../../analysis/interpret/scan.js';
import { codesOf } from '../../analysis/interpret/tokens.js';
import { loadSpec } from '../../node/load-spec.js';
import { UsageError } from '../../node/usage-error.js';
import { MAIN_MODE } from '../../grammar/grammar.js';
import { DEFAULT_LIMITS } from '../../grammar/limits.js';
import { type Diagram, diagramOfNfa } from '../../explain/diagram.js';
import { toDot } from '../../explain/dot.js';
import {
  diagramOfMerges,
  diagramOfSubsets,
  type Stage,
  stageAsJson,
  stageAsText,
} from '../../explain/stages.js';
import { describeCut, toSvg } from '../../explain/svg.js';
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
  const pipeline = await openPipeline(file, options);

  if (trace !== undefined) await printTrace(pipeline, stage, trace);
  else if (format === 'json') await print(stageAsJson(stage, diagramOf(pipeline, stage)));
  else if (format === 'dot') await print(toDot(diagramOf(pipeline, stage)));
  else if (format === 'svg') await printPicture(diagramOf(pipeline, stage));
  else {
    // One at a time, so that the NFA is shown even if the DFA is past its budget.
    for (const [index, it] of (options.stage ? [stage] : STAGES).entries()) {
      await print((index > 0 ? '\n' : '') + stageAsText(it, diagramOf(pipeline, it)));
    }
  }
  return FINE;
}

async function openPipeline(file: string | undefined, options: ExplainOptions): Promise<Pipeline> {
  const { regex } = options;
  const limits = { ...DEFAULT_LIMITS, ...options.limit };
  if (file === undefined && regex !== undefined) return Pipeline.ofExpression(regex, limits);
  if (file === undefined || regex !== undefined) {
    throw new UsageError('explain takes either a spec or --regex');
  }
  return new Pipeline(await readSpec(await loadSpec(file, options), limits), limits);
}

function diagramOf(pipeline: Pipeline, stage: Stage): Diagram {
  const { grammar, nfa } = pipeline;
  if (stage === 'nfa') return diagramOfNfa(nfa, grammar);
  if (stage === 'dfa') return diagramOfSubsets(pipeline.dfa, nfa, grammar);
  return diagramOfMerges(pipeline.minimal, grammar);
}

async function printPicture(diagram: Diagram): Promise<void> {
  const cut = describeCut(diagram);
  if (cut) tell(`wasmlex: ${cut} With --format dot you get them all.`);
  await print(await toSvg(diagram));
}

async function printTrace(pipeline: Pipeline, stage: Stage, text: string): Promise<void> {
  const { grammar, nfa, options } = pipeline;
  const codes = codesOf(text, grammar.encoding);
  const tracing = { grammar, stage, input: { codes, encoding: grammar.encoding } };
  const matcher =
    stage === 'nfa'
      ? nfaMatcher(nfa, codes, options)
      : dfaMatcher(stage === 'dfa' ? pipeline.dfa : pipeline.minimal, codes, options);
  if (options.allowEmpty) return print(traceMembership(tracing, matcher(MAIN_MODE, 0)));
  for (const match of scan(grammar, matcher, codes.length)) await print(traceMatch(tracing, match));
}

// The worker in which the compiler runs, as it does in Node. It never runs a spec's code.

import runtime from '#embedded-runtime';
import { loadSync } from 'wasmlex/runtime';
import { type Diagram, diagramOfDfa } from '../../../src/explain/diagram.js';
import type { RuleTokens, Spec } from '../../../src/grammar/spec.js';
import {
  compile,
  CompileError,
  type Diagnostic,
  type Layout,
  parseLex,
} from '../../../src/index.js';
import { countTokens, DEFAULT_EFFORT, race, timerOf } from '../../../src/measure/race.js';
import { standaloneModule, standaloneTypes } from '../../../src/node/generated-module.js';
import { buildModule } from '../../../src/pipeline.js';
import type { Outcome } from '../sandbox/run-spec.js';
import { offerJobs } from './jobs.js';
import { specOfOutcome, toRunnable } from './script.js';

/** A Lex file, or a TypeScript spec and what came of running it. */
export type Source =
  | { readonly text: string; readonly ruleTokens: RuleTokens }
  | { readonly text: string; readonly outcome: Outcome };

export interface Build {
  readonly source: Source;
  readonly wasm: Uint8Array<ArrayBuffer>;
  /** The generated ES module, and its declarations. */
  readonly module: string;
  readonly declarations: string;
  /** The minimal DFA. */
  readonly diagram: Diagram;
}

/** The value is missing if one of the diagnostics is an error. */
export interface Checked<Value> {
  readonly diagnostics: Diagnostic[];
  readonly value?: Value;
}

export interface Timing {
  /** How many copies of the file were scanned as one input. */
  readonly copies: number;
  readonly hasErrors: boolean;
  /** The fastest pass of each module. */
  readonly milliseconds: number[];
}

/** A browser's clock is too coarse to time a pass over fewer bytes. */
const SHORTEST_RACE = 4_000_000;

function prepare(text: string): Promise<Checked<string>> {
  return checked(async () => ({ diagnostics: [], value: toRunnable(text) }));
}

function build(source: Source): Promise<Checked<Build>> {
  return checked(async () => {
    const built = await buildModule(specOf(source), { layout: 'code' });
    const { wasm, minimal, grammar, diagnostics } = built;
    const module = standaloneModule(wasm, runtime, 'esm');
    const declarations = standaloneTypes(wasm, runtime, 'esm');
    const diagram = diagramOfDfa(minimal, grammar);
    return { diagnostics, value: { source, wasm, module, declarations, diagram } };
  });
}

async function inLayout(job: { source: Source; layout: Layout }): Promise<Uint8Array> {
  return (await compile(specOf(job.source), { layout: job.layout })).wasm;
}

async function time(job: { modules: Uint8Array[]; bytes: Uint8Array }): Promise<Timing> {
  const { modules, bytes } = job;
  const copies = Math.ceil(SHORTEST_RACE / bytes.length);
  const input = new Uint8Array(bytes.length * copies);
  for (let i = 0; i < copies; i++) input.set(bytes, i * bytes.length);

  const lexers = modules.map((wasm) => loadSync(wasm));
  let hasErrors = false;
  for (const batch of lexers[0].batches(bytes)) hasErrors ||= batch.errorCount > 0;
  const timers = lexers.map((lexer) => timerOf(() => countTokens(lexer, input)));
  return { copies, hasErrors, milliseconds: await race(timers, DEFAULT_EFFORT) };
}

function specOf(source: Source): Spec {
  if ('outcome' in source) return specOfOutcome(source.text, source.outcome);
  return parseLex(source.text, { ruleTokens: source.ruleTokens });
}

async function checked<Value>(work: () => Promise<Checked<Value>>): Promise<Checked<Value>> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof CompileError) return { diagnostics: error.diagnostics };
    throw error;
  }
}

const jobs = { prepare, build, inLayout, time };
export type CompilerJobs = typeof jobs;
offerJobs(jobs, import('binaryen'));

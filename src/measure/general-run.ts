// Counts what the general run takes of an input. The general run gives the same tokens as a layout,
// only more slowly, so nothing else shows that a rule has left the fast path.

import { Instance, instantiate } from '../../runtime/engine/instance.js';
import { Pool } from '../../runtime/engine/pool.js';
import { createLexer } from '../../runtime/lexer.js';
import { nameOfRule } from '../explain/plan-names.js';
import type { Spec } from '../grammar/spec.js';
import { buildModule, type BuildOptions } from '../pipeline.js';
import { COUNTER_FIELDS, countedRules } from '../plan/counters.js';

export interface Count {
  readonly matches: number;
  readonly bytes: number;
}

export interface GeneralRunCounts extends Count {
  /** Its shares of all the matches and of all the bytes, from 0 to 1. */
  readonly shares: Count;
  /** The rules that it took, the most often taken first. Rules with the same action count as one. */
  readonly rules: readonly (Count & { readonly name: string })[];
}

/** Scans the inputs with a module that is built to count. */
export async function countGeneralRun(
  spec: Spec,
  inputs: readonly Uint8Array[],
  options: BuildOptions,
): Promise<GeneralRunCounts> {
  const { wasm, plan, grammar } = await buildModule(spec, { ...options, counts: true });
  const module = new WebAssembly.Module(wasm);
  // A long token moves its scan to another instance, which has counters of its own.
  const instances: Instance[] = [];
  class Listed extends Instance {
    constructor(instance: WebAssembly.Instance) {
      super(instance);
      instances.push(this);
    }
  }
  const lexer = createLexer(new Pool(module, instantiate(module), Listed));

  const all = { matches: 0, bytes: 0 };
  for (const input of inputs) {
    for (const batch of lexer.batches(input, { keepSkipped: true })) all.matches += batch.length;
    all.bytes += input.length;
  }

  const byName = new Map<string, Count>();
  for (const { exports } of instances) {
    const counters = new Uint32Array(exports.memory.buffer, plan.counters);
    countedRules(grammar, plan.actions).forEach((rule, index) => {
      const [matches, bytes] = counters.subarray(index * COUNTER_FIELDS.length);
      const name = rule ? nameOfRule(rule) : 'error';
      if (matches > 0) byName.set(name, sum([{ matches, bytes }, byName.get(name) ?? sum([])]));
    });
  }
  const rules = Array.from(byName, ([name, count]) => ({ name, ...count }));
  const { matches, bytes } = sum(rules);
  // Matches that `more` keeps give no token, and text that a cut gives back is matched again.
  const share = (part: number, whole: number): number => part / Math.max(part, whole, 1);
  const shares = { matches: share(matches, all.matches), bytes: share(bytes, all.bytes) };
  return { matches, bytes, shares, rules: rules.sort((a, b) => b.matches - a.matches) };
}

function sum(counts: readonly Count[]): Count {
  return {
    matches: counts.reduce((total, { matches }) => total + matches, 0),
    bytes: counts.reduce((total, { bytes }) => total + bytes, 0),
  };
}

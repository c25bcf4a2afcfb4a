// The public face of the pipeline: it checks the caller's arguments and sums up the result.

import type { Diagnostic } from './grammar/diagnostic.js';
import { DEFAULT_LIMITS, type Limits } from './grammar/limits.js';
import { isSpec, type Spec } from './grammar/spec.js';
import { type Layout, LAYOUTS } from './plan/layout-names.js';

export interface CompileOptions {
  readonly layout?: Layout;
  readonly limits?: Partial<Limits>;
}

/** States are counted without the dead state. */
export interface Stats {
  readonly nfaStates: number;
  readonly dfaStates: number;
  readonly minimalStates: number;
  /** The classes of input that the minimal DFA tells apart. */
  readonly byteClasses: number;
  /** The keywords that the module finds by hashing, which need no states. */
  readonly hashedKeywords: number;
}

export interface Compiled {
  readonly wasm: Uint8Array<ArrayBuffer>;
  readonly diagnostics: Diagnostic[];
  readonly stats: Stats;
}

/** Rejects with a CompileError that holds every fault of the spec. */
export async function compile(spec: Spec, options: CompileOptions = {}): Promise<Compiled> {
  const checked = checkArguments(spec, options);
  // Every spec imports this file through the main entry, and should not wait for the whole compiler.
  const { buildModule } = await import('./pipeline.js');
  const build = await buildModule(spec, checked);
  const { nfa, dfa, minimal, plan, wasm, diagnostics } = build;
  const stats: Stats = {
    nfaStates: nfa.states.length,
    dfaStates: dfa.states.length,
    minimalStates: minimal.states.length,
    byteClasses: minimal.alphabet.size,
    hashedKeywords: plan.actions.keywords?.count ?? 0,
  };
  return { wasm, diagnostics, stats };
}

function checkArguments(spec: Spec, options: CompileOptions): { layout: Layout; limits: Limits } {
  if (!isSpec(spec)) throw new TypeError('compile takes a spec from defineLexer or parseLex.');
  if (typeof options !== 'object' || options === null) {
    throw new TypeError("The options must be an object, such as { layout: 'table' }.");
  }
  const { layout = 'code', limits, ...others } = options;
  const [unknown] = Object.keys(others);
  if (unknown !== undefined) {
    throw new TypeError(`There is no option "${unknown}"; compile has layout and limits.`);
  }
  if (!LAYOUTS.includes(layout)) {
    throw new TypeError(`There is no layout "${layout}"; there are: ${LAYOUTS.join(', ')}.`);
  }
  const given = Object.entries(limits ?? {}).filter(([, value]) => value !== undefined);
  for (const [name, value] of given) {
    if (!Object.hasOwn(DEFAULT_LIMITS, name)) {
      throw new TypeError(
        `There is no limit "${name}"; there are: ${Object.keys(DEFAULT_LIMITS).join(', ')}.`,
      );
    }
    if (!(typeof value === 'number' && value >= 1))
      throw new TypeError(`The limit "${name}" must be a number from 1 up.`);
  }
  return { layout, limits: { ...DEFAULT_LIMITS, ...Object.fromEntries(given) } };
}

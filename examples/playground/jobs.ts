// What the worker does for the page. The compiler runs here as it does in Node.

import { loadSync } from '../../runtime/index.js';
import { analyse } from '../../src/pipeline.js';
import {
  countTokens,
  DEFAULT_EFFORT,
  megabytesPerSecond,
  race,
  timerOf,
} from '../../src/measure/race.js';
import { compile, CompileError, type Diagnostic, parseLex } from '../../src/index.js';
import { diagramOfDfa } from '../../src/explain/diagram.js';
import { toSvg } from '../../src/explain/svg.js';
import { LAYOUTS } from '../../src/wasm/layout-names.js';

export interface Source {
  readonly text: string;
  readonly ruleTokens: boolean;
}

export interface Build {
  readonly diagnostics: Diagnostic[];
  /** Missing if the spec has an error. */
  readonly module?: { wasm: Uint8Array; states: number; svg: string };
}

export interface Race {
  readonly bytes: number;
  readonly copies: number;
  readonly layouts: { layout: string; megabytesPerSecond: number; moduleBytes: number }[];
}

/** A browser's clock is too coarse to time a shorter pass. */
const SHORTEST_RACE = 4_000_000;

export const jobs = {
  async build({ text, ruleTokens }: Source): Promise<Build> {
    const spec = parseLex(text, { ruleTokens });
    try {
      const { wasm, diagnostics, stats } = await compile(spec);
      const { minimal, grammar } = await analyse(spec);
      const svg = await toSvg(diagramOfDfa(minimal, grammar));
      return { diagnostics, module: { wasm, states: stats.minimalStates, svg } };
    } catch (error) {
      if (error instanceof CompileError) return { diagnostics: error.diagnostics };
      throw error;
    }
  },

  async race({ text, ruleTokens, file }: Source & { file: Blob }): Promise<Race> {
    if (file.size === 0) throw new Error('The input is empty.');
    const copies = Math.ceil(SHORTEST_RACE / file.size);
    const input = repeat(new Uint8Array(await file.arrayBuffer()), copies);

    const modules: Uint8Array[] = [];
    for (const layout of LAYOUTS) {
      modules.push((await compile(parseLex(text, { ruleTokens }), { layout })).wasm);
    }
    const lexers = modules.map((wasm) => loadSync(wasm));
    const times = await race(
      lexers.map((lexer) => timerOf(() => countTokens(lexer, input))),
      DEFAULT_EFFORT,
    );
    const layouts = LAYOUTS.map((layout, i) => ({
      layout,
      megabytesPerSecond: megabytesPerSecond(input.length, times[i]),
      moduleBytes: modules[i].length,
    }));
    return { bytes: input.length, copies, layouts };
  },
};

function repeat(bytes: Uint8Array, copies: number): Uint8Array {
  const repeated = new Uint8Array(bytes.length * copies);
  for (let i = 0; i < copies; i++) repeated.set(bytes, i * bytes.length);
  return repeated;
}

// A competitor is one way to scan, such as `code`, `re2c` or `moo`. Given a workload, it makes an
// entrant for that workload's contest. `--only` picks competitors by name.

import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Layout, LAYOUTS } from '../../src/plan/layout-names.js';
import { apart } from './apart.js';
import {
  type Contest,
  type Entrant,
  plainCopy,
  throughBatches,
  throughTokenize,
} from '../harness/contest.js';
import { cacheFolder, versionOf } from '../harness/host.js';
import type { LoopName } from './loops.js';
import type { Commit } from '../harness/commit.js';
import { layoutName, lexerOf } from '../harness/modules.js';
import {
  buildPeer,
  FLEX,
  nativePeer,
  RE2C_BUILDS,
  RE2C_WASM,
  type Recipe,
} from '../peers/compiled.js';
import { PORTS } from '../peers/ports/ports.js';
import { wasmPeer } from '../peers/wasm.js';
import { grammarOf } from '../inputs/specs.js';
import type { Workload } from '../inputs/workloads.js';

export interface Competitor {
  readonly name: string;
  /** The commands that must be installed. */
  readonly needs?: readonly string[];
  /** Whether a pass leaves much garbage in this process, whose collection slows whatever runs next. */
  readonly leavesGarbage?: boolean;
  /** Gives nothing if the competitor is an earlier commit that can't compile the rules. */
  enter(workload: Workload, bytes: Uint8Array): Entrant | Promise<Entrant | undefined>;
}

/** A layout through `batches`: today's, or that of another commit. */
export function byBatches(layout: Layout, commit?: Commit): Competitor {
  return {
    name: layoutName(layout, commit),
    async enter({ spec, asString }, bytes) {
      const lexer = await lexerOf(spec, layout, commit).catch((error: Error) => {
        if (!commit || error.name !== 'CompileError') throw error;
      });
      return lexer ? throughBatches(lexer, asString ? decode(bytes) : bytes) : undefined;
    },
  };
}

export const BY_BATCHES: readonly Competitor[] = LAYOUTS.map((layout) => byBatches(layout));

const BY_TOKENIZE: readonly Competitor[] = (['code', 'lanes'] as const).map((layout) => ({
  name: `${layout}.tokenize`,
  leavesGarbage: true,
  enter: async ({ spec }, bytes) => throughTokenize(await lexerOf(spec, layout), bytes),
}));

function native(name: string, recipe: Recipe): Competitor {
  return {
    name,
    needs: recipe.needs,
    enter(workload, bytes) {
      const file = join(cacheFolder('inputs'), workload.name);
      writeFileSync(file, bytes);
      const source = PORTS.get(workload.spec) ?? recipe.source;
      const training = recipe.profiled ? workload.training?.read() : undefined;
      return nativePeer(buildPeer({ ...recipe, source }, grammarOf(workload.spec), training), file);
    },
  };
}

export function decode(bytes: Uint8Array): string {
  return new TextDecoder().decode(bytes);
}

function inJavaScript(name: LoopName): Competitor {
  return { name, enter: ({ spec }, bytes) => apart(name, spec, decode(bytes)) };
}

/** Every native build of re2c, with the plain one first. */
export const RIVALS = Object.entries(RE2C_BUILDS).map(([name, recipe]) => native(name, recipe));

export const [NATIVE_RE2C] = RIVALS;

/** The other tools that wasmlex is compared with. */
const PEERS: readonly Competitor[] = [
  NATIVE_RE2C,
  {
    name: 're2c-wasm',
    needs: RE2C_WASM.needs,
    enter: ({ spec }, bytes) =>
      wasmPeer(new WebAssembly.Module(readFileSync(buildPeer(RE2C_WASM, grammarOf(spec)))), bytes),
  },
  native('flex', FLEX),
  inJavaScript('moo'),
  inJavaScript('chevrotain'),
];

export const COPY: Competitor = { name: 'copy', enter: (_, bytes) => plainCopy(bytes) };

export const COMPETITORS: readonly Competitor[] = [...BY_BATCHES, ...BY_TOKENIZE, ...PEERS, COPY];

export async function contestsOf(
  workloads: readonly Workload[],
  competitors: readonly Competitor[],
): Promise<Contest[]> {
  const contests: Contest[] = [];
  for (const workload of workloads) {
    const bytes = workload.input.read();
    const entrants: Record<string, Entrant> = {};
    for (const { name, needs = [], enter } of competitors) {
      const entrant = needs.every(versionOf) && (await enter(workload, bytes));
      if (entrant) entrants[name] = entrant;
    }
    contests.push({ name: workload.name, bytes, judge: await lexerOf(workload.spec), entrants });
  }
  return contests;
}

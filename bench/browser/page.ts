// Runs in the browser: fetches the plan of what to measure, checks and times the scanners on each
// of its workloads, and posts the speeds back.

import { load } from '../../runtime/load.js';
import type { Effort } from '../../src/measure/race.js';
import {
  type Contest,
  type Entrant,
  hold,
  plainCopy,
  type Speeds,
  throughBatches,
} from '../harness/contest.js';
import { wasmPeer } from '../peers/wasm.js';

export interface Plan {
  readonly effort: Effort;
  readonly workloads: readonly PlannedWorkload[];
}

/** Every string but the name is the path of a file on the server. */
export interface PlannedWorkload {
  readonly name: string;
  readonly input: string;
  /** The module whose tokens all the others must find. */
  readonly judge: string;
  readonly layouts: Readonly<Record<string, string>>;
  /** re2c's scanner for the same rules, compiled to wasm. */
  readonly peer?: string;
}

export type Outcome = { readonly speeds: Speeds } | { readonly error: string };

async function contestOf({ name, input, judge, layouts, peer }: PlannedWorkload): Promise<Contest> {
  const bytes = new Uint8Array(await download(input));
  const entrants: Record<string, Entrant> = {};
  for (const [layout, path] of Object.entries(layouts)) {
    entrants[layout] = throughBatches(await load(fetch(path)), bytes);
  }
  if (peer)
    entrants['re2c-wasm'] = wasmPeer(await WebAssembly.compile(await download(peer)), bytes);
  entrants.copy = plainCopy(bytes);
  return { name, bytes, judge: await load(fetch(judge)), entrants };
}

async function download(path: string): Promise<ArrayBuffer> {
  return (await fetch(path)).arrayBuffer();
}

async function measure(): Promise<Outcome> {
  const plan: Plan = await (await fetch('/plan')).json();
  return { speeds: await hold(await Promise.all(plan.workloads.map(contestOf)), plan.effort) };
}

const outcome = await measure().catch((error): Outcome => ({ error: String(error) }));
await fetch('/outcome', { method: 'POST', body: JSON.stringify(outcome) });

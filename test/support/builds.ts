// Every way in which a spec can be built. Random inputs are too short for the real lanes to run.

import { compile, type Spec } from 'wasmlex';
import { buildModule } from '../../src/pipeline.js';
import type { Limits } from '../../src/grammar/limits.js';
import { LAYOUTS } from '../../src/wasm/layout-names.js';
import type { LanesPlan } from '../../src/wasm/layouts/lanes/plan.js';

export const BUILDS = [...LAYOUTS, 'tiny lanes'] as const;
export type Build = (typeof BUILDS)[number];

export async function build(spec: Spec, way: Build, limits?: Partial<Limits>): Promise<Uint8Array> {
  if (way !== 'tiny lanes') return (await compile(spec, { layout: way, limits })).wasm;
  return buildLanes(spec, (plan) => ({ ...plan, laneLength: 16, stubborn: true }), limits);
}

export async function buildLanes(
  spec: Spec,
  adjust: (plan: LanesPlan) => LanesPlan,
  limits?: Partial<Limits>,
): Promise<Uint8Array> {
  return (await buildModule(spec, { layout: 'lanes', limits, adjustLanes: adjust })).wasm;
}

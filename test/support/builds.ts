// Every way in which a spec can be built. Random inputs are too short for the real lanes to run.

import fc from 'fast-check';
import type { Spec } from 'wasmlex';
import type { Limits } from '../../src/grammar/limits.js';
import { type BuildOptions, planSpec } from '../../src/pipeline.js';
import type { LanesPlan } from '../../src/plan/lanes/lanes.js';
import { type Plan, planModule } from '../../src/plan/plan.js';
import { emit } from '../../src/wasm/emit.js';
import { LAYOUTS } from '../../src/plan/layout-names.js';

export const BUILDS = [...LAYOUTS, 'tiny lanes'] as const;
export type Build = (typeof BUILDS)[number];

export const allBuilds = fc.constant([...BUILDS]);
/** Compiling is most of a random test's time. In a test of the runtime, the builds may take turns. */
export const twoBuilds = fc.subarray([...BUILDS], { minLength: 2, maxLength: 2 });

export async function build(spec: Spec, way: Build, limits?: Partial<Limits>): Promise<Uint8Array> {
  return (await buildEach(spec, [way], limits))[0];
}

/** A module for each way. That is quicker than `build` for each, as the spec is analysed once. */
export async function buildEach(
  spec: Spec,
  ways: readonly Build[] = BUILDS,
  limits?: Partial<Limits>,
): Promise<Uint8Array[]> {
  const layoutOf = (way: Build) => (way === 'tiny lanes' ? 'lanes' : way);
  const first = layoutOf(ways[0]);
  const { automaton, plan: firstPlan } = await planSpec(spec, { layout: first, limits });
  const plans = new Map([[first, firstPlan]]);
  const modules: Uint8Array[] = [];
  for (const way of ways) {
    const layout = layoutOf(way);
    const plan = plans.get(layout) ?? planModule(automaton, { layout });
    plans.set(layout, plan);
    const lanes = way === 'tiny lanes' && plan.lanes ? tinyLanes(plan.lanes) : plan.lanes;
    modules.push(await emit(automaton, { ...warm(plan), lanes }));
  }
  return modules;
}

/** Lanes of 16 bytes, which scan every block whether that pays or not. */
export function tinyLanes(plan: LanesPlan): LanesPlan {
  const costs = { ...plan.costs, breakEven: -(2 ** 31), minLength: 0, maxStride: 4 };
  return { ...plan, laneLength: 16, costs };
}

/** A module whose plan was changed before it was emitted. */
export async function buildEdited(spec: Spec, options: BuildOptions, edit: (plan: Plan) => Plan) {
  const { automaton, plan } = await planSpec(spec, options);
  return emit(automaton, edit(warm(plan)));
}

/** The same plan with a layout that runs from the first byte, so that short inputs test it. */
function warm(plan: Plan): Plan {
  return { ...plan, scanner: { ...plan.scanner, coldBytes: 0 } };
}

export function buildLanes(
  spec: Spec,
  edit: (plan: LanesPlan) => LanesPlan,
  limits?: Partial<Limits>,
): Promise<Uint8Array> {
  return buildEdited(spec, { layout: 'lanes', limits }, (plan) => ({
    ...plan,
    lanes: plan.lanes && edit(plan.lanes),
  }));
}

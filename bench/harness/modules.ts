// Compiles and loads a spec in a layout, once for all the sections of the benchmark that use it.

import type { Lexer } from '../../runtime/contract/types.js';
import { timeCompile, type TimedBuild } from '../../src/measure/module-costs.js';
import type { Spec } from '../../src/grammar/spec.js';
import type { Layout } from '../../src/wasm/layout-names.js';
import { runtime } from './built.js';

const modules = new Map<Spec, Partial<Record<Layout, TimedBuild & { lexer: Lexer }>>>();

export async function moduleOf(
  spec: Spec,
  layout: Layout = 'code',
): Promise<TimedBuild & { lexer: Lexer }> {
  const byLayout = modules.get(spec) ?? {};
  modules.set(spec, byLayout);
  if (!byLayout[layout]) {
    const build = await timeCompile(spec, { layout });
    byLayout[layout] = { ...build, lexer: runtime.loadSync(build.wasm) };
  }
  return byLayout[layout];
}

export async function lexerOf(spec: Spec, layout?: Layout): Promise<Lexer> {
  return (await moduleOf(spec, layout)).lexer;
}

// Compiles and loads a spec in a layout, once for all the sections of the benchmark that use it.

import type { Lexer } from '../../runtime/contract/types.js';
import type * as Runtime from '../../runtime/load.js';
import { timeCompile, type TimedBuild } from '../../src/measure/module-costs.js';
import type { Spec } from '../../src/grammar/spec.js';
import type { Layout } from '../../src/plan/layout-names.js';
import { RUNTIME_URL } from './built.js';
import type { Commit } from './commit.js';

interface Module extends TimedBuild {
  readonly lexer: Lexer;
  /** The URL of the runtime that loads it. */
  readonly runtime: string;
}

const modules = new Map<Spec, Record<string, Module>>();

/** The name of a layout in the tables: `code`, or `code@4f8df6d` for that of another commit. */
export function layoutName(layout: string, commit?: Commit): string {
  return commit ? `${layout}@${commit.name}` : layout;
}

/** With a commit, the module comes from that commit's compiler and runs in its runtime. */
export async function moduleOf(
  spec: Spec,
  layout: Layout = 'code',
  commit?: Commit,
): Promise<Module> {
  const byName = modules.get(spec) ?? {};
  modules.set(spec, byName);
  return (byName[layoutName(layout, commit)] ??= await build(spec, layout, commit));
}

async function build(spec: Spec, layout: Layout, commit?: Commit): Promise<Module> {
  const compiled = commit
    ? { ...(await commit.compile(spec, { layout })), milliseconds: NaN }
    : await timeCompile(spec, { layout });
  const runtime = commit?.runtime ?? RUNTIME_URL;
  const { loadSync }: typeof Runtime = await import(runtime);
  return { ...compiled, runtime, lexer: loadSync(compiled.wasm) };
}

export async function lexerOf(spec: Spec, layout?: Layout, commit?: Commit): Promise<Lexer> {
  return (await moduleOf(spec, layout, commit)).lexer;
}

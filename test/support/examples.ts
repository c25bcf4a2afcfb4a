import { readdirSync } from 'node:fs';
import type { Spec } from 'wasmlex';

const folder = new URL('../../examples/', import.meta.url);
const PROGRAMS = ['compile-lex-file.ts', 'steering.ts'];

/** The names of the example specs, such as `json`. */
export const EXAMPLES = readdirSync(folder)
  .filter((file) => file.endsWith('.ts') && !PROGRAMS.includes(file))
  .map((file) => file.slice(0, -'.ts'.length));

export async function example(name: string): Promise<Spec> {
  return (await import(new URL(`${name}.ts`, folder).href)).default;
}

import { compile, CompileError, defineLexer, type Diagnostic, type Spec } from 'wasmlex';
import { loadSync } from 'wasmlex/runtime';
import { analyse } from '../../src/pipeline.js';
import type { Limits } from '../../src/grammar/limits.js';
import type { LooseDefinition, Rules } from '../support/grammar-of.js';

export const specOf = (tokens: Rules, rest: Omit<LooseDefinition, 'tokens'> = {}): Spec =>
  defineLexer({ tokens, ...rest });

export async function lexerOf(spec: Spec) {
  return loadSync((await compile(spec, { layout: 'table' })).wasm);
}

export async function diagnose(spec: Spec, limits?: Partial<Limits>): Promise<Diagnostic[]> {
  try {
    return (await analyse(spec, limits)).diagnostics;
  } catch (error) {
    if (error instanceof CompileError) return error.diagnostics;
    throw error;
  }
}

export async function faultsOf(spec: Spec, limits?: Partial<Limits>): Promise<Diagnostic[]> {
  return (await diagnose(spec, limits)).filter(({ severity }) => severity !== 'note');
}

/** Every string of at most `length` of these letters. */
export function allTexts(letters: string, length: number): string[] {
  if (length < 0) return [];
  const shorter = allTexts(letters, length - 1);
  return ['', ...[...letters].flatMap((letter) => shorter.map((rest) => letter + rest))];
}

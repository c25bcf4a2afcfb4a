import { resolve } from 'node:path';
import { decodeLexFile, detectEncoding } from '../lex/file/decode.js';
import { parseLex } from '../lex/parse-lex.js';
import type { RuleTokens, Spec } from '../grammar/spec.js';
import { embeddedModule } from './embedding.js';
import { readBytes } from './read.js';
import { UsageError } from './usage-error.js';

export const LEX_FILE = /\.(?:l|ll|lxx|lex|flex)$/i;
const SCRIPT_FILE = /\.m?[jt]s$/i;

export interface LoadOptions {
  readonly ruleTokens?: RuleTokens;
  /** Called with the absolute path of each file that the spec is made from, even if loading fails. */
  readonly onFile?: (path: string) => void;
}

/** Throws a UsageError if the file can't be read, and a CompileError if its code doesn't run. */
export async function loadSpec(file: string, options: LoadOptions = {}): Promise<Spec> {
  const { ruleTokens, onFile = () => {} } = options;
  checkSpecName(file);
  onFile(resolve(file));
  const bytes = await readBytes(file);
  if (LEX_FILE.test(file)) return parseLex(decodeLexFile(bytes), { file, ruleTokens });
  if (detectEncoding(bytes) !== 'utf-8')
    throw new UsageError(`${file} is UTF-16: save it as UTF-8`);
  if (embeddedModule(bytes))
    throw new UsageError(`${file} is a generated module: give the spec that it was built from`);

  const { importSpec } = await import('./import-spec.js');
  return importSpec(file, onFile);
}

/** Throws a UsageError if a file of this name can't be loaded as a spec, whatever it holds. */
export function checkSpecName(file: string): void {
  // Under Deno, tsx fails silently: a required JSON file, for one, comes out as `{}`.
  if (SCRIPT_FILE.test(file) && 'deno' in process.versions)
    throw new UsageError(`running ${file} needs Node or Bun: use npx wasmlex`);
  if (LEX_FILE.test(file) || SCRIPT_FILE.test(file)) return;
  if (/\.(?:wasm|wat)$/i.test(file))
    throw new UsageError(`${file} is a compiled module: give the spec that it was built from`);
  throw new UsageError(
    `${file} is not a spec: expected .ts, .mts, .js or .mjs, or .l, .ll, .lxx, .lex or .flex`,
  );
}

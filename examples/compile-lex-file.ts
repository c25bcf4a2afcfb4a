import { readFileSync } from 'node:fs';
import { compile, parseLex } from 'wasmlex';
import { load, type Lexer } from 'wasmlex/runtime';

/** The examples compile as they start. An application would do it once, with `wasmlex build`. */
export async function compileLexFile(url: URL): Promise<Lexer> {
  const { wasm } = await compile(parseLex(readFileSync(url, 'utf8'), { file: url.pathname }));
  return load(wasm);
}

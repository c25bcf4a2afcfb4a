// Keeps compiled lexers on disk for the command and the plugins, so that neither has to load the
// compiler for a spec that has not changed.
//
// An entry is a file named by a hash of everything that the result depends on: the compiler, the
// options and the spec. What is hashed is the value that the spec exports. The spec therefore has to
// be run every time, but no file or environment variable that it reads can be overlooked. If an
// entry can't be read or written, the spec is compiled as if there were no cache.

import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { readdir, readFile, rm, stat, utimes } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { compile, type Compiled, type CompileOptions } from '../compile.js';
import { SOURCE, type Spec } from '../grammar/spec.js';
import { findAbove } from './find-above.js';
import { MANIFEST, PACKAGE_FOLDER } from './installation.js';
import { takeSnapshot } from './snapshot.js';
import { replaceFiles } from './write.js';

type Entry = Pick<Compiled, 'wasm' | 'diagnostics'>;

/** How many entries are kept. The least recently used are evicted. */
const MAX_ENTRIES = 200;

/** A hash of the compiler's code, since that can change while its version does not. */
const COMPILER = hashCompiler();

/** A hash that changes with the compiler and with any of `values`. */
export function keyOf(...values: unknown[]): string {
  return hash([COMPILER, ...values.map((value) => JSON.stringify(takeSnapshot(value)))]);
}

/** Compiles the spec that was loaded from `file`, unless the cache has the result. */
export async function compileCached(
  spec: Spec,
  file: string,
  options: CompileOptions,
): Promise<Entry> {
  const packages = [process.cwd(), resolve(file), PACKAGE_FOLDER]
    .map((start) => findAbove(start, 'node_modules'))
    .find(Boolean);
  if (!packages) return compile(spec, options);

  // The places in warnings come from the text of the file that defines the spec.
  const source = spec[SOURCE];
  const text = source.file && (await readFile(source.file, 'utf8').catch(() => undefined));
  const key = keyOf(options, source, text);
  const folder = join(packages, '.cache', 'wasmlex');

  const found = await readEntry(folder, key).catch(() => undefined);
  if (found) return found;
  const compiled = await compile(spec, options);
  await writeEntry(folder, key, compiled).catch(() => {});
  return compiled;
}

/** An entry is a checksum on one line, and JSON on the next. A damaged one gives undefined. */
async function readEntry(folder: string, key: string): Promise<Entry | undefined> {
  const path = join(folder, key);
  const [checksum, json = ''] = (await readFile(path, 'utf8')).split('\n');
  if (checksum !== hash([key, json])) return undefined;
  // Eviction takes the modification time as the time of the last use.
  await utimes(path, new Date(), new Date()).catch(() => {});
  const { wasm, diagnostics } = JSON.parse(json);
  return { wasm: Buffer.from(wasm, 'base64'), diagnostics };
}

async function writeEntry(folder: string, key: string, entry: Entry): Promise<void> {
  const wasm = Buffer.from(entry.wasm).toString('base64');
  const json = JSON.stringify({ wasm, diagnostics: entry.diagnostics });
  await replaceFiles(new Map([[join(folder, key), `${hash([key, json])}\n${json}`]]));

  const paths = (await readdir(folder)).map((name) => join(folder, name));
  const uses = await Promise.all(
    paths.map(async (path) => ({ path, time: (await stat(path)).mtimeMs })),
  );
  uses.sort((a, b) => b.time - a.time);
  for (const { path } of uses.slice(MAX_ENTRIES)) await rm(path);
}

function hashCompiler(): string {
  const folders = ['../../src', '../../runtime'].map((folder) =>
    fileURLToPath(new URL(folder, import.meta.url)),
  );
  // The manifest has the version of this package, and the exact one of Binaryen.
  const files = [MANIFEST, ...folders.flatMap(filesUnder)];
  return hash([process.version, ...files.map((file) => readFileSync(file))]);
}

function filesUnder(folder: string): string[] {
  return readdirSync(folder, { withFileTypes: true })
    .sort((a, b) => (a.name < b.name ? -1 : 1))
    .flatMap((entry) => {
      const path = join(folder, entry.name);
      return entry.isDirectory() ? filesUnder(path) : [path];
    });
}

function hash(pieces: readonly (string | Uint8Array)[]): string {
  const digest = createHash('sha256');
  for (const piece of pieces) digest.update(`${piece.length}:`).update(piece);
  return digest.digest('hex');
}

// Runs a TypeScript or JavaScript spec through tsx. Each call runs the files afresh.

import { createRequire } from 'node:module';
import { isAbsolute, relative, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { tsImport } from 'tsx/esm/api';
import { CompileError } from '../grammar/diagnostic.js';
import { isSpec, SOURCE, type Spec } from '../grammar/spec.js';
import { describeFailure, withoutNamespace } from './spec-failure.js';

const requireCache = createRequire(import.meta.url).cache;

/**
 * How deep the compiler reads into a spec: the definition, `modes`, a mode, a list of rules, a
 * rule, its `match`, and one string or RegExp in that.
 */
const MAX_DEPTH = 7;

export async function importSpec(file: string, onFile: (path: string) => void): Promise<Spec> {
  const exported = await importDefault(file, onFile);
  if (!isSpec(exported)) {
    throw new CompileError([
      {
        severity: 'error',
        code: 'no-spec',
        message: `The default export of ${file} is not a spec.`,
        hint: 'Write: export default defineLexer({ tokens: { … } }).',
      },
    ]);
  }
  const source = exported[SOURCE];
  if (source.format === 'lex') return exported;
  // The file may only pass on a spec that another one defines.
  const home = source.file ? withoutNamespace(source.file) : file;
  return { [SOURCE]: { ...source, file: spelledLike(file, home) } };
}

async function importDefault(file: string, onFile: (path: string) => void): Promise<unknown> {
  const loaded = [resolve(file)];
  const requiredBefore = new Set(Object.keys(requireCache));
  const record = (path: string): void => {
    loaded.push(path);
    onFile(path);
  };
  const recordRequired = (): void => {
    // `onImport` hears nothing of what CommonJS files require.
    for (const id of Object.keys(requireCache)) {
      if (isAbsolute(id) && !requiredBefore.has(id)) record(withoutNamespace(id));
    }
  };
  try {
    const { default: exported } = await tsImport(pathToFileURL(resolve(file)).href, {
      parentURL: import.meta.url,
      onImport: (url) => url.startsWith('file:') && record(fileURLToPath(url)),
    }).finally(recordRequired);
    // In a CommonJS project the default export is `module.exports`, which holds the real one.
    const spec: unknown = isSpec(exported) ? exported : exported?.default;
    if (isSpec(spec)) runGetters(spec[SOURCE]);
    return spec;
  } catch (error) {
    const failure = describeFailure(file, error, loaded);
    const { location } = failure;
    if (!location) throw new CompileError([failure]);
    // A file that fails to load is not among those that were imported or required.
    onFile(location.file);
    throw new CompileError([
      { ...failure, location: { ...location, file: spelledLike(file, location.file) } },
    ]);
  }
}

/**
 * Runs every getter in a spec now. One that throws is then reported as the spec file's failure, and
 * not later as an internal error of the compiler.
 */
function runGetters(source: object): void {
  let objects = [source];
  for (let depth = 0; depth < MAX_DEPTH; depth++) {
    const values = new Set(objects.flatMap(fieldsOf));
    objects = [...values].filter((value) => typeof value === 'object' && value !== null);
  }
}

/** The values of an object's own properties, and of its classes' getters. */
function fieldsOf(object: object): unknown[] {
  const values: unknown[] = Object.values(object);
  let owner: object | null = object;
  while ((owner = Object.getPrototypeOf(owner)) && owner !== Object.prototype) {
    for (const { get } of Object.values(Object.getOwnPropertyDescriptors(owner))) {
      if (get) values.push(get.call(object));
    }
  }
  return values;
}

/** `path` as messages should show it: relative, if the path that the user gave was. */
function spelledLike(given: string, path: string): string {
  return isAbsolute(given) ? path : relative('.', path);
}

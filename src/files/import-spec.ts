// Runs a TypeScript or JavaScript spec through tsx. Each call runs the files afresh.

import { createRequire } from 'node:module';
import { isAbsolute, relative, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { tsImport } from 'tsx/esm/api';
import { CompileError, type Diagnostic } from '../diagnostic.js';
import { isSpec, SOURCE, type Spec } from '../spec/spec.js';
import { messageOf } from './usage-error.js';

const requireCache = createRequire(import.meta.url).cache;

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

/** tsx keeps the CommonJS modules of each run apart by adding a query to their paths. */
function withoutNamespace(path: string): string {
  return path.replace(/\?namespace=.*/, '');
}

async function importDefault(file: string, onFile: (path: string) => void): Promise<unknown> {
  const requiredBefore = new Set(Object.keys(requireCache));
  try {
    const { default: exported } = await tsImport(pathToFileURL(resolve(file)).href, {
      parentURL: import.meta.url,
      onImport: (url) => url.startsWith('file:') && onFile(fileURLToPath(url)),
    });
    // In a CommonJS project the default export is `module.exports`, which holds the real one.
    return isSpec(exported) ? exported : exported?.default;
  } catch (error) {
    throw new CompileError([describeFailure(file, error)]);
  } finally {
    // `onImport` hears nothing of what CommonJS files require.
    for (const id of Object.keys(requireCache)) {
      if (isAbsolute(id) && !requiredBefore.has(id)) onFile(withoutNamespace(id));
    }
  }
}

function describeFailure(file: string, error: unknown): Diagnostic {
  const failure = { severity: 'error', code: 'spec-failed' } as const;
  const message = messageOf(error);
  // tsx passes on the text of esbuild's errors, but not their fields.
  const syntax = /^(.+):(\d+):(\d+): ERROR: (.+)$/m.exec(message);
  if (!syntax) {
    return { ...failure, message: `${file} failed to run: ${message.split('\n')[0]}` };
  }
  const [, path, line, column, cause] = syntax;
  return {
    ...failure,
    message: `Syntax error: ${cause}.`,
    location: { file: spelledLike(file, path), line: Number(line), column: Number(column) + 1 },
  };
}

/** Messages give a relative path to a user who gave one. */
function spelledLike(given: string, path: string): string {
  return isAbsolute(given) ? path : relative('.', path);
}

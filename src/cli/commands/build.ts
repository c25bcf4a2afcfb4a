import { existsSync } from 'node:fs';
import { realpath } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { basename, extname } from 'node:path';
import type { Diagnostic } from '../../grammar/diagnostic.js';
import { checkSpecName } from '../../node/load-spec.js';
import { UsageError } from '../../node/usage-error.js';
import { repeatOnChange } from '../../node/watch.js';
import { type Files, replaceFiles } from '../../node/write.js';
import {
  type EmbeddedRuntime,
  sizeWarnings,
  standaloneModule,
  standaloneTypes,
} from '../../node/generated-module.js';
import { printable } from '../../text/printable.js';
import { compileFile } from '../shared/compile-file.js';
import { reportFailure } from '../shared/failure.js';
import type { BuildOptions } from '../shared/options.js';
import { reportDiagnostics } from '../shared/report.js';
import { FINE, type Status } from '../shared/status.js';
import { tell } from '../shared/terminal.js';

type Renderer = (wasm: Uint8Array, output: string) => Promise<Files>;

const RENDERERS: Partial<Record<string, Renderer>> = {
  '.wasm': async (wasm, output) => new Map([[output, wasm]]),
  '.wat': renderText,
  '.js': renderModule,
  '.mjs': renderModule,
  '.cjs': renderModule,
};

export async function build(spec: string, options: BuildOptions): Promise<Status> {
  const { output } = options;
  // Node can't import a script whose ending has capitals, so only the other endings may have them.
  const render = RENDERERS[extname(output).replace(/^\.wa.*/i, (it) => it.toLowerCase())];
  if (!render)
    throw new UsageError(`cannot write ${output}: expected .wasm, .wat, .js, .mjs or .cjs`);

  const buildOnce = async (onFile?: (path: string) => void): Promise<void> => {
    const sources: string[] = [];
    const wasm = await compileFile(spec, {
      ...options,
      names: render === renderText,
      onFile(path) {
        sources.push(path);
        onFile?.(path);
      },
    });
    const files = await render(wasm, output);
    for (const file of files.keys()) await refuseToOverwrite(sources, file);
    await replaceFiles(files);
  };

  if (!options.watch) return buildOnce().then(() => FINE);
  checkSpecName(spec);
  return repeatOnChange(async (onFile) => {
    const status = await buildOnce(onFile).then(() => FINE, reportFailure);
    tell(
      `${status === FINE ? 'Built' : 'Did not build'} ${printable(output)}. Watching for changes.`,
    );
    return status === FINE;
  });
}

async function refuseToOverwrite(sources: readonly string[], output: string): Promise<void> {
  const real = (path: string): Promise<string> => realpath(path).catch(() => path);
  if ((await Promise.all(sources.map(real))).includes(await real(output))) {
    throw new UsageError(`cannot write ${output}: the spec is made from it`);
  }
}

async function renderText(wasm: Uint8Array, output: string): Promise<Files> {
  const { toText } = await import('../../wasm/dsl/text.js');
  return new Map([[output, await toText(wasm)]]);
}

async function renderModule(wasm: Uint8Array, output: string): Promise<Files> {
  const runtime: EmbeddedRuntime = createRequire(import.meta.url)('#embedded-runtime');
  const format = extname(output) === '.cjs' ? 'cjs' : 'esm';
  await reportDiagnostics([...sizeWarnings(wasm), ...nameWarnings(output)]);
  return new Map([
    [output, standaloneModule(wasm, runtime, format)],
    [output.replace(/\.([cm]?)js$/, '.d.$1ts'), standaloneTypes(wasm, runtime, format)],
  ]);
}

/** Warns of a file such as words.ts beside the output words.js, which imports would find first. */
function nameWarnings(output: string): Diagnostic[] {
  const source = output.replace(/js$/, 'ts');
  const rival = [source, ...(extname(output) === '.js' ? [`${source}x`] : [])].find(existsSync);
  if (rival === undefined) return [];
  return [
    {
      severity: 'warning',
      code: 'hidden-output',
      message: `TypeScript and bundlers will take an import of ./${basename(output)} to mean ${rival}, and not the lexer.`,
      hint: `Give the output a name of its own: -o ${output.replace(/\.\w+$/, '.generated$&')}.`,
    },
  ];
}

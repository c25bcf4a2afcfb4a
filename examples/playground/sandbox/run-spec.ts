// The worker inside the sandbox. It is sent a spec's code and a port. It says there that it has
// started, runs the code, and sends back the spec as data, as the command's child process does.

import { isSpec, SOURCE } from '../../../src/grammar/spec.js';
import { type Snapshot, takeSnapshot } from '../../../src/node/snapshot.js';
import * as wasmlex from '../../../src/spec/define.js';
import { describe } from '../../../src/spec/values.js';

export type Outcome =
  /** The `SpecSource` of the default export, or `null` if that is no spec. */
  | { readonly source: Snapshot | null }
  /** `place` is in the code that was run. Its line and column count from 1. */
  | { readonly failure: string; readonly place?: { line: number; column: number } };

/** A frame of the spec in a stack trace. Browsers differ in all that stands around this. */
const SPEC_FRAME = /\bplayground-spec:(\d+):(\d+)/;

onmessage = async ({ data: code, ports: [port] }: MessageEvent<string>) => {
  port.postMessage('started');
  port.postMessage(await run(code).catch(describeFailure));
};

async function run(code: string): Promise<Outcome> {
  const exports: { default?: unknown } = {};
  const wrapped = `(async (require, exports) => {\n${code}\n})\n//# sourceURL=playground-spec`;
  await (0, eval)(wrapped)(importModule, exports);
  return { source: isSpec(exports.default) ? takeSnapshot(exports.default[SOURCE]) : null };
}

function importModule(name: string): object {
  if (name !== 'wasmlex') throw new Error(`a spec here can import only 'wasmlex', not '${name}'`);
  return new Proxy(wasmlex, {
    get(module, key) {
      // These two are asked for by the code that stands in for `import`, and by `await`.
      if (key in module || key === '__esModule' || key === 'then') return Reflect.get(module, key);
      const names = Object.keys(module).join(', ');
      throw new Error(`'wasmlex' has no ${String(key)} here, but only ${names}`);
    },
  });
}

function describeFailure(error: unknown): Outcome {
  if (!(error instanceof Error)) return { failure: `it threw ${describe(error)}` };
  const [, line, column] = SPEC_FRAME.exec(String(error.stack)) ?? [];
  // The first line is the wrapper's.
  const place = line ? { line: Number(line) - 1, column: Number(column) } : undefined;
  return { failure: error.message, place };
}

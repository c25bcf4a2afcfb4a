import { join } from 'node:path';
import { expect, test } from 'vitest';
import { MAIN, run } from '../support/cli.js';
import { temporaryFolder } from '../support/project.js';

// No earlier run has left this spec in the cache, so Binaryen has to load.
const folder = temporaryFolder({ 'new.l': `%%\n"${Date.now()}"  return NOW;\n` });

// Only Linux enforces this limit, and V8 reserves guard regions only on a 64-bit machine.
test.runIf(process.platform === 'linux' && process.arch.endsWith('64')).each([
  ['tokenize', 'test/stored/2/twins.code.wasm', 'package.json'],
  ['build', join(folder, 'new.l'), '-o', join(folder, 'new.wasm')],
])('%s names the cause when there is no address space for an instance', (...args) => {
  const limited = ['-c', 'ulimit -v 6000000 && exec "$@"', 'sh', process.execPath, MAIN, ...args];
  const { status, stderr } = run('sh', limited);
  expect(status).toBe(2);
  expect(stderr).toMatch(/^wasmlex: no room .* 10 GB of address space.*ulimit -v\.$/m);
  expect(stderr).not.toMatch(/^ +at /m);
});

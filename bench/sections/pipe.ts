// Gigabytes through the command line, to show that its memory does not grow with its input.

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { countTokens, megabytesPerSecond } from '../../src/measure/race.js';
import { builtPath } from '../harness/built.js';
import { cacheFolder } from '../harness/host.js';
import { moduleOf } from '../harness/modules.js';
import { COUNTRIES } from '../inputs/workloads.js';
import type { Section } from './section.js';

/** Preloaded into the command: it writes its peak memory, in KiB, to descriptor 3. */
const REPORT_PEAK = `data:text/javascript,
  import { writeSync } from 'node:fs';
  process.on('exit', () => writeSync(3, String(process.resourceUsage().maxRSS)));`;

/** A child's peak starts at its parent's size, so a small shell stands between us and the command. */
const THROUGH_SHELL = ['-c', '"$@"; exit $?', 'sh'];

export const pipe: Section = async ({ quick }) => {
  const gigabytes = quick ? 0.2 : 5;
  const input = COUNTRIES.input.read();
  const copies = Math.ceil((gigabytes * 1e9) / input.length);
  const { wasm, lexer } = await moduleOf(COUNTRIES.spec);
  const module = join(cacheFolder('inputs'), 'json.wasm');
  writeFileSync(module, wasm);

  const node = [process.execPath, '--import', REPORT_PEAK, builtPath('src/cli/main.js')];
  const start = performance.now();
  const child = spawn('sh', [...THROUGH_SHELL, ...node, 'tokenize', module, '--format', 'count'], {
    stdio: ['pipe', 'pipe', 'inherit', 'pipe'],
  });
  const [output, peak, [status]] = await Promise.all([
    text(child.stdout!),
    text(child.stdio[3] as Readable),
    once(child, 'exit'),
    pipeline(Array<Uint8Array>(copies).fill(input), child.stdin!),
  ]);
  const milliseconds = performance.now() - start;

  const tokens = String(copies * countTokens(lexer, input));
  if (status !== 0 || !output.split(/\s+/).includes(tokens)) {
    throw new Error(`Expected ${tokens} tokens from the pipe, got status ${status} and: ${output}`);
  }
  const row = {
    'MB/s': megabytesPerSecond(copies * input.length, milliseconds),
    'peak resident MB': (Number(peak) * 1024) / 1e6,
  };
  const caption = 'Copies of countries, piped through `wasmlex tokenize --format count`:';
  return { pipe: { caption, corner: 'input', rows: { [`${gigabytes} GB`]: row } } };
};

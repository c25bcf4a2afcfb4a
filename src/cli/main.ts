#!/usr/bin/env node
import { fileError } from '../node/usage-error.js';
import { runCommand } from './program.js';
import { MISUSE } from './shared/status.js';
import { flush, tell } from './shared/terminal.js';

process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  // A reader such as `head` has seen all it wants.
  if (error.code === 'EPIPE') process.exit();
  tell(`wasmlex: ${fileError('write', 'standard output', error).message}`);
  process.exit(MISUSE);
});
process.stderr.on('error', () => {});

process.exitCode = await runCommand(process.argv.slice(2));

// After a failure, an input that is still open would keep this process alive.
for (const stream of [process.stdout, process.stderr]) await flush(stream);
process.exit();

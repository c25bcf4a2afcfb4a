#!/usr/bin/env node
import { CommanderError } from 'commander';
import { fileError } from '../node/usage-error.js';
import { reportFailure } from './shared/failure.js';
import { createProgram } from './program.js';
import { FINE, MISUSE } from './shared/status.js';
import { flush, tell } from './shared/terminal.js';

process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  // A reader such as `head` has seen all it wants.
  if (error.code === 'EPIPE') process.exit();
  tell(`wasmlex: ${fileError('write', 'standard output', error).message}`);
  process.exit(MISUSE);
});
process.stderr.on('error', () => {});

try {
  await createProgram((status) => (process.exitCode = status)).parseAsync();
} catch (error) {
  // Commander has printed its own message, or the help.
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? FINE : MISUSE;
  else process.exitCode = await reportFailure(error);
}

// After a failure, an input that is still open would keep this process alive.
for (const stream of [process.stdout, process.stderr]) await flush(stream);
process.exit();

#!/usr/bin/env node
import { syncBuiltinESMExports } from 'node:module';
import { CommanderError } from 'commander';
import { fileError, messageOf } from '../node/usage-error.js';
import { reportFailure } from './shared/failure.js';
import { createProgram } from './program.js';
import { FINE, FOUND, MISUSE } from './shared/status.js';
import { flush, tell } from './shared/terminal.js';

process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  // A reader such as `head` has seen all it wants.
  if (error.code === 'EPIPE') process.exit();
  tell(`wasmlex: ${fileError('write', 'standard output', error).message}`);
  process.exit(MISUSE);
});
process.stderr.on('error', () => {});

// Whatever a spec file logs goes to standard error, so that standard output holds only results.
Object.assign(console, new console.Console(process.stderr));
syncBuiltinESMExports();

// A spec is a program, and may fail outside its import, or never finish it.
process.on('uncaughtException', (error) => abandon(`uncaught error: ${messageOf(error)}`));
process.on('beforeExit', () => abandon('the spec awaits a promise that never settles'));

function abandon(reason: string): never {
  tell(`wasmlex: ${reason}`);
  process.exit(FOUND);
}

try {
  await createProgram((status) => (process.exitCode = status)).parseAsync();
} catch (error) {
  // Commander has printed its own message, or the help.
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? FINE : MISUSE;
  else process.exitCode = await reportFailure(error);
}

// A spec may also have left a timer or a socket that would keep this process alive.
for (const stream of [process.stdout, process.stderr]) await flush(stream);
process.exit();

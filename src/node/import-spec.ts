// Loads a TypeScript or JavaScript spec by running it in a child process, child/main.ts, which
// sends back a snapshot of the spec and ends. Node can't unload a module, so it takes a new process
// to see every edit and to free all memory. It also keeps the spec's timers, its output and any call
// of `process.exit` away from the command or the bundler.

import { fork } from 'node:child_process';
import { isAbsolute, relative } from 'node:path';
import { CompileError, type Diagnostic } from '../grammar/diagnostic.js';
import { SOURCE, type Spec, type SpecSource } from '../grammar/spec.js';
import { resolveOwn } from './installation.js';
import { restoreSnapshot, type Snapshot } from './snapshot.js';
import { takeTurns } from './turns.js';
import { UsageError } from './usage-error.js';

/** What the child sends: the path of each file that it reads, and then one outcome. */
export type Message = { readonly read: string } | Outcome;
export type Outcome = { readonly source: Snapshot } | { readonly failure: Diagnostic };

/** The flags of Node that affect how modules load. The child must not get `-e` or `--inspect`. */
const LOADING_FLAG =
  /^(?:-[Cr]$|--(?:conditions|require|import|loader|preserve-symlinks|(?:no-)?experimental-))/;
const STANDARD_ERROR = 2;

/** A bundler asks for all of an app's specs at once, and each child takes about 100 MB. */
const inTurn = takeTurns(4);

export async function importSpec(file: string, onFile: (path: string) => void): Promise<Spec> {
  const outcome = await inTurn(() => runInChild(file, onFile));
  if ('failure' in outcome) {
    const { failure } = outcome;
    const { location } = failure;
    if (!location) throw new CompileError([failure]);
    // A file that fails to load may not have been reported as read.
    onFile(location.file);
    throw new CompileError([
      { ...failure, location: { ...location, file: spelledLike(file, location.file) } },
    ]);
  }
  const source = restoreSnapshot(outcome.source) as SpecSource;
  if (source.format === 'lex') return { [SOURCE]: source };
  // `source.file` is another file if this one only re-exports the spec.
  return { [SOURCE]: { ...source, file: spelledLike(file, source.file ?? file) } };
}

async function runInChild(file: string, onFile: (path: string) => void): Promise<Outcome> {
  const child = fork(resolveOwn('#spec-child'), [file], {
    execArgv: loadingFlags(process.execArgv),
    // Whatever the spec prints goes to standard error, so that standard output holds only results.
    stdio: ['inherit', STANDARD_ERROR, STANDARD_ERROR, 'ipc'],
  });
  try {
    return await new Promise((resolve, reject) => {
      child.on('message', (message: Message | null) => {
        try {
          // The spec may send messages of its own, which are ignored.
          if (typeof message !== 'object' || message === null) return;
          if ('read' in message) onFile(message.read);
          else if ('source' in message || 'failure' in message) resolve(message);
        } catch (error) {
          reject(error);
        }
      });
      child.on('error', (cause) => {
        reject(new UsageError(`cannot run ${file}: ${cause.message}`, { cause }));
      });
      child.on('close', (status, signal) => {
        const message = `${file} failed to run: its process ended with ${signal ?? `status ${status}`}`;
        resolve({ failure: { severity: 'error', code: 'spec-failed', message } });
      });
    });
  } finally {
    // The spec may have left a timer or a socket that would keep the child alive.
    child.kill('SIGKILL');
  }
}

/** Picks the loading flags out of Node's arguments, each with the value that may follow it. */
function loadingFlags(args: readonly string[]): string[] {
  return args.filter((arg, i) => LOADING_FLAG.test(arg.startsWith('-') ? arg : args[i - 1]));
}

/** `path` as messages should show it: relative, if the path that the user gave was. */
function spelledLike(given: string, path: string): string {
  return isAbsolute(given) ? path : relative('.', path);
}

// The process in which a spec runs. Its argument is the spec's file. It tells its parent,
// import-spec.ts, of each file that it reads, and then sends the spec or why it failed to load.

import { resolve } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { isSpec, SOURCE } from '../../grammar/spec.js';
import type { Message, Outcome } from '../import-spec.js';
import { takeSnapshot } from '../snapshot.js';
import { messageOf } from '../usage-error.js';
import { withoutAlias } from './capitals.js';
import { importReporting } from './imports.js';
import { describeFailure } from './spec-failure.js';

const file = process.argv[2];
const path = resolve(file);
const filesRead = new Set([path]);
const send: (message: Message) => void = process.send!.bind(process);

// A spec is a program, and may fail outside its import, or never finish it.
process.on('uncaughtException', (error) => fail(error, `uncaught error: ${messageOf(error)}`));
process.once('beforeExit', () => fail(undefined, 'it awaits a promise that never settles'));

// This process ends with its parent, but does not stay alive only to wait for that.
process.on('disconnect', () => process.exit());
process.channel?.unref();

void run().then(finish, fail);

async function run(): Promise<Outcome> {
  const { default: exported } = await importReporting(path, (it) => report(withoutAlias(it)));
  const spec: unknown = isSpec(exported) ? exported : exported?.default;
  if (isSpec(spec)) {
    const source = spec[SOURCE];
    return { source: takeSnapshot({ ...source, file: source.file && withoutAlias(source.file) }) };
  }
  return {
    failure: {
      severity: 'error',
      code: 'no-spec',
      message: `The default export of ${file} is not a spec.`,
      hint: 'Write: export default defineLexer({ tokens: { … } }).',
    },
  };
}

function report(read: string): void {
  if (!filesRead.has(read)) send({ read });
  filesRead.add(read);
}

async function fail(error: unknown, message = messageOf(error)): Promise<void> {
  // A file that the spec did not find is worth watching for.
  const { code, path: missing } = Object(error) as NodeJS.ErrnoException;
  if (code === 'ENOENT' && typeof missing === 'string') report(resolve(missing));
  await settle();
  const failure = describeFailure(file, { error, message }, [...filesRead]);
  const location = failure.location && {
    ...failure.location,
    file: withoutAlias(failure.location.file),
  };
  send({ failure: { ...failure, location } });
}

async function finish(outcome: Outcome): Promise<void> {
  await settle();
  // If the spec left a rejection unhandled, `fail` is running by now, and must send its report first.
  await settle();
  send(outcome);
}

/** Waits until tsx has reported the last imports, and what the spec printed has been written. */
async function settle(): Promise<void> {
  await setImmediate();
  for (const stream of [process.stdout, process.stderr]) {
    if (stream.writableLength > 0) await new Promise((resolve) => stream.write('', resolve));
  }
}

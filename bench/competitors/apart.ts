// Runs a loop in a process of its own. The speed of JavaScript depends on what else has used the
// heap and the same functions: beside other scanners, moo can lose two thirds of its speed.

import { type ChildProcess, fork } from 'node:child_process';
import { text } from 'node:stream/consumers';
import type { Spec } from '../../src/grammar/spec.js';
import type { Layout } from '../../src/plan/layout-names.js';
import { builtPath } from '../harness/built.js';
import type { Commit } from '../harness/commit.js';
import type { Entrant } from '../harness/contest.js';
import { type Assignment, type LoopName, makeLoop } from './loops.js';
import { moduleOf } from '../harness/modules.js';
import { grammarOf } from '../inputs/specs.js';

interface Options extends Partial<Pick<Assignment, 'passes' | 'asBytes'>> {
  readonly layout?: Layout;
  /** The commit whose compiler and runtime to use, if not today's. */
  readonly commit?: Commit;
}

/**
 * Enters a loop in a contest. Its process starts when it is first timed, and sleeps while others
 * are. Its tokens are checked in this process.
 */
export async function apart(
  loop: LoopName,
  spec: Spec,
  input: string,
  { passes = 1, asBytes, layout, commit }: Options = {},
): Promise<Entrant> {
  const { wasm, runtime } = await moduleOf(spec, layout, commit);
  const job: Assignment = { loop, grammar: grammarOf(spec), wasm, runtime, input, asBytes, passes };
  let runner: Runner | undefined;
  return {
    input: asBytes ? undefined : input,
    tokens: (await makeLoop(job)).tokens,
    timer: (milliseconds) => (runner ??= new Runner(job)).takeTurn(milliseconds),
    retire: () => runner?.stop(),
  };
}

class Runner {
  private readonly child: ChildProcess;
  /** Rejects when the process ends, so that no turn waits for ever. */
  private readonly failure: Promise<never>;

  constructor(job: Assignment) {
    this.child = fork(builtPath('bench/competitors/apart-process.js'), {
      execArgv: [],
      serialization: 'advanced',
      silent: true,
    });
    this.failure = text(this.child.stderr!).then((complaint) => {
      throw new Error(`${job.loop} failed in its process.\n${complaint}`);
    });
    this.child.send(job);
  }

  takeTurn(milliseconds: number): Promise<number> {
    const time = new Promise<number>((resolve) => this.child.once('message', resolve));
    // A process that cannot be reached has ended, and `failure` says why.
    this.child.send(milliseconds, () => {});
    return Promise.race([time, this.failure]);
  }

  stop(): void {
    this.child.kill();
  }
}

// The child process that apart.ts starts. Its first message says which loop to run. Each later one
// is a number of milliseconds to run it for, which it answers with the time of its fastest pass.

import { timerOf } from '../../src/measure/race.js';
import { type Assignment, LOOPS } from './loops.js';

process.once('message', (job: Assignment) => {
  const { pass } = LOOPS[job.loop](job);
  const timer = timerOf(() => {
    for (let i = 0; i < job.passes; i++) pass();
  });
  process.on('message', async (milliseconds: number) => {
    process.send!((await timer(milliseconds)) / job.passes);
  });
});

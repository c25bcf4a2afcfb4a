// The other side of apart.ts. Its first message is a job, and each later one the length of a turn,
// which it answers with the time of a pass.

import { timerOf } from '../src/measure/race.js';
import { type Job, LOOPS } from './loops.js';

process.once('message', (job: Job) => {
  const { pass } = LOOPS[job.loop](job);
  const timer = timerOf(() => {
    for (let i = 0; i < job.passes; i++) pass();
  });
  process.on('message', async (milliseconds: number) => {
    process.send!((await timer(milliseconds)) / job.passes);
  });
});

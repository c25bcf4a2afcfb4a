// The child process that apart.ts starts. Its first message says which loop to run. Each later one
// is a number of milliseconds to run it for, which it answers with the time of its fastest pass.

import { timerOf } from '../../src/measure/race.js';
import { type Assignment, makeLoop } from './loops.js';

process.once('message', (job: Assignment) => {
  const ready = makeLoop(job).then(({ pass }) =>
    timerOf(() => {
      for (let i = 0; i < job.passes; i++) pass();
    }),
  );
  process.on('message', async (milliseconds: number) => {
    const timer = await ready;
    process.send!((await timer(milliseconds)) / job.passes);
  });
});

import { jobs } from './jobs.js';

addEventListener('message', async ({ data: { job, argument }, ports: [reply] }) => {
  try {
    reply.postMessage({ result: await jobs[job as keyof typeof jobs](argument) });
  } catch (error) {
    reply.postMessage({ error: error instanceof Error ? error.message : String(error) });
  }
});

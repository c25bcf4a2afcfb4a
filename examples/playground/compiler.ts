// The page's side of the worker.

import type { jobs } from './jobs.js';

type Jobs = typeof jobs;

const worker = new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' });
const failure = new Promise<never>((_, reject) => {
  worker.onerror = () => reject(new Error('The compiler could not be loaded.'));
});

export function ask<Job extends keyof Jobs>(
  job: Job,
  argument: Parameters<Jobs[Job]>[0],
): Promise<Awaited<ReturnType<Jobs[Job]>>> {
  const { port1, port2 } = new MessageChannel();
  worker.postMessage({ job, argument }, [port2]);
  return new Promise((resolve, reject) => {
    port1.onmessage = ({ data }) => {
      port1.close();
      if ('error' in data) reject(new Error(data.error));
      else resolve(data.result);
    };
    failure.catch(reject);
  });
}

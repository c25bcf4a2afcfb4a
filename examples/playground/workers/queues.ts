// The page's three workers. They are apart so that neither a slow picture nor a large input holds
// up the compiler, and so that each works if another can't be loaded.

import type { CompilerJobs } from './compiler.worker.js';
import { JobQueue } from './jobs.js';
import type { PainterJobs } from './painter.worker.js';
import type { ScannerJobs } from './scanner.worker.js';

export const compiler = new JobQueue<CompilerJobs>(
  'The compiler',
  () => new Worker(new URL('./compiler.worker.ts', import.meta.url), { type: 'module' }),
);

export const scanner = new JobQueue<ScannerJobs>(
  'The scanner',
  () => new Worker(new URL('./scanner.worker.ts', import.meta.url), { type: 'module' }),
);

export const painter = new JobQueue<PainterJobs>(
  'The library for pictures',
  () => new Worker(new URL('./painter.worker.ts', import.meta.url), { type: 'module' }),
);

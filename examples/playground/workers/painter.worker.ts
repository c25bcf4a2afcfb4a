// The worker in which Graphviz lays out a picture.

import { toSvg } from '../../../src/explain/svg.js';
import { offerJobs } from './jobs.js';

const jobs = { toSvg };
export type PainterJobs = typeof jobs;
offerJobs(jobs, import('@viz-js/viz'));

// One run of headline.ts. Its argument is the settings as JSON, and it prints the speeds as JSON.

import { byBatches, contestsOf, RIVALS } from '../competitors/competitors.js';
import { hold } from '../harness/contest.js';
import { HEADLINE } from '../inputs/workloads.js';
import { FAST_LAYOUTS, pick, type Settings } from './section.js';

const { effort, workloads }: Settings = JSON.parse(process.argv[2]);
const competitors = [...FAST_LAYOUTS.map((layout) => byBatches(layout)), ...RIVALS];
const contests = await contestsOf(pick(HEADLINE, workloads), competitors);
console.log(JSON.stringify(await hold(contests, effort)));

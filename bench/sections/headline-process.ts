// One run of headline.ts. Its argument is the settings as JSON, and it prints the speeds as JSON.

import { byBatches, contestsOf, RIVALS } from '../competitors/competitors.js';
import { buildCommit } from '../harness/commit.js';
import { hold } from '../harness/contest.js';
import { HEADLINE } from '../inputs/workloads.js';
import { earlierCompetitors } from './against.js';
import { FAST_LAYOUTS, pick, type Settings } from './section.js';

const { commit, ...given }: Settings & { commit?: string } = JSON.parse(process.argv[2]);
const settings = {
  ...given,
  against: commit === undefined ? undefined : await buildCommit(commit),
};
const { effort, workloads } = settings;
const layouts = FAST_LAYOUTS.map((layout) => byBatches(layout));
const competitors = [...layouts, ...earlierCompetitors(settings), ...RIVALS];
const contests = await contestsOf(pick(HEADLINE, workloads), competitors);
console.log(JSON.stringify(await hold(contests, effort)));

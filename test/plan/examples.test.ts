// The plans of the examples, so that a change to the back end shows what it does to real specs.
// `npx vitest run test/plan -u` writes them anew.

import { expect, test } from 'vitest';
import { planAsText } from '../../src/explain/plan.js';
import { planSpec } from '../../src/pipeline.js';
import { example, EXAMPLES } from '../support/examples.js';

test.each(EXAMPLES)('the plan of %s', async (name) => {
  const { automaton, plan } = await planSpec(await example(name), { layout: 'code' });
  await expect(planAsText(automaton, plan)).toMatchFileSnapshot(`examples/${name}.txt`);
});

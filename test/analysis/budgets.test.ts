import { expect, test } from 'vitest';
import { wasmlex } from '../support/cli.js';
import { project } from '../support/project.js';
import { faultsOf, specOf } from './support.js';

const SMALL_HEAP = { ...process.env, NODE_OPTIONS: '--max-old-space-size=512' };

test.each([
  ['states', '[ab]*a[ab]{30}'],
  ['repeat', '((a{1000}){1000}){1000}'],
  ['nesting', `${'(?:'.repeat(100_000)}a${')'.repeat(100_000)}`],
])('a rule past the budget %s is named and refused, in a small heap', (limit, pattern) => {
  const cwd = project({
    'a.l': `%%\nx+  return X;\n${pattern.replaceAll('?:', '')}  return GUILTY;\ny+  return Y;\n`,
    'a.js': `import { defineLexer } from 'wasmlex';
      export default defineLexer({ tokens: { x: /x+/,
        guilty: new RegExp('${pattern}'),
        y: /y+/ } });`,
  });
  for (const file of ['a.l', 'a.js']) {
    const { status, stdout } = wasmlex(['check', file, '--json'], { cwd, env: SMALL_HEAP });
    expect(status).toBe(1);
    expect(JSON.parse(stdout)).toMatchObject([
      {
        code: `limit-${limit}`,
        location: { file, line: 3 },
        hint: expect.stringContaining(`--limit ${limit}=N`),
        ...(file === 'a.js' && { rule: 'guilty' }),
      },
    ]);
  }
});

test.each([
  ['states', /[ab]*a[ab]{5}/, 60, 70],
  ['repeat', /(a{5}){5}/, 24, 25],
  ['nesting', /(((a)))/, 2, 3],
])('raising the budget %s lets a spec through', async (limit, rule, low, enough) => {
  const spec = specOf({ rule });
  expect(await faultsOf(spec, { [limit]: low })).toMatchObject([{ code: `limit-${limit}` }]);
  expect(await faultsOf(spec, { [limit]: enough })).toEqual([]);
});

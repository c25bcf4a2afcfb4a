import { expect, test } from 'vitest';
import { compile, type CompileOptions, defineLexer } from 'wasmlex';

const spec = defineLexer({ tokens: { a: 'a' } });

test.each<[unknown, string]>([
  ['table', 'must be an object'],
  [null, 'must be an object'],
  [{ limit: { states: 9 } }, 'no option "limit"'],
  [{ layout: 'fast' }, 'no layout "fast"'],
  [{ limits: { depth: 9 } }, 'no limit "depth"'],
  [{ limits: { states: 0 } }, 'from 1 up'],
])('compile refuses the options %j', async (options, message) => {
  await expect(compile(spec, options as CompileOptions)).rejects.toThrow(message);
});

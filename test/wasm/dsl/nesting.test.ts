import fc from 'fast-check';
import { expect, test } from 'vitest';
import { assemble } from '../../../src/wasm/dsl/assemble.js';
import { flow } from '../../../src/wasm/dsl/flow.js';
import { define, give, local } from '../../../src/wasm/dsl/language.js';
import { add, and, mul, shr } from '../../../src/wasm/dsl/operators.js';
import { fuzz } from '../../support/fuzz.js';

const SIZE = 9;
const target = fc.nat(SIZE - 1);
const graphs = fc.array(fc.tuple(target, target, target), { minLength: SIZE, maxLength: SIZE });
const paths = fc.array(fc.array(fc.nat(2), { maxLength: 15, size: 'max' }), { minLength: 20 });

test('a walk through any graph of gotos visits the right blocks', async () => {
  const property = fc.asyncProperty(graphs, paths, async (graph, paths) => {
    // Two bits of `path` choose each edge, and 0 ends the walk.
    const walk = define('walk', 'i32', (path) => {
      const [trace, edge] = [local(), local()];
      const blocks = graph.map((targets, id) => ({
        body: [trace.set(add(mul(trace, 31), id)), edge.set(and(path, 3)), path.set(shr(path, 2))],
        index: edge,
        targets: [SIZE, ...targets],
      }));
      return [flow([...blocks, { targets: [] }]), give(trace)];
    });
    const wasm = await assemble({
      exports: [walk.definition],
      constants: {},
      start: define('start', 'none', () => []).definition,
      finishMemory: () => ({ size: 1, segments: [] }),
    });
    const { exports } = new WebAssembly.Instance(new WebAssembly.Module(wasm));

    for (const path of paths) {
      let [id, trace] = [0, 0];
      for (const edge of path) trace = (Math.imul(trace, 31) + (id = graph[id][edge])) | 0;
      const bits = path.reduceRight((rest, edge) => 4 * rest + edge + 1, 0);
      expect((exports.walk as (path: number) => number)(bits)).toBe(trace);
    }
  });
  await fc.assert(property, fuzz(200));
});

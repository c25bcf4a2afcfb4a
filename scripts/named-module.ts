// Compiles a spec to a module whose functions keep their names, for a profiler:
//
//   npx tsx scripts/named-module.ts examples/json.ts json.wasm [layout]

import { writeFile } from 'node:fs/promises';
import { loadSpec } from '../src/node/load-spec.js';
import { buildModule } from '../src/pipeline.js';
import { LAYOUTS } from '../src/plan/layout-names.js';

const [file, output, wanted = 'code'] = process.argv.slice(2);
const layout = LAYOUTS.find((name) => name === wanted);
if (!output || !layout) {
  console.error(`usage: named-module.ts <spec> <output.wasm> [${LAYOUTS.join(' | ')}]`);
  process.exit(2);
}
const { wasm } = await buildModule(await loadSpec(file, {}), { layout, names: true });
await writeFile(output, wasm);

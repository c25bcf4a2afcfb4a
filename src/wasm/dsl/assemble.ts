// The one door to Binaryen: it loads here, on first use, and every module is validated, optimised
// and disposed of here.

import type binaryen from 'binaryen';
import { PAGE_SIZE } from '../../../runtime/contract/abi.js';
import {
  type Binaryen,
  build,
  type Definition,
  type Local,
  localOf,
  type Scope,
  type Statement,
  type ValueType,
} from './language.js';

/** What the memory of a new instance holds, and how many bytes it needs. */
export interface Image {
  readonly size: number;
  readonly segments: readonly { readonly address: number; readonly bytes: Uint8Array }[];
}

export interface AssembleOptions {
  /** Whether the functions keep their names, for a reader or a profiler. */
  readonly names?: boolean;
}

export interface Blueprint {
  readonly exports: readonly Definition[];
  readonly constants: Readonly<Record<string, number>>;
  readonly start: Definition;
  /** Called once all code is built, since building it may add data. */
  finishMemory(): Image;
}

// Enough to tidy what the vocabulary leaves, and to shrink it. More makes the code no faster, and `merge-blocks`
// takes time quadratic in the nesting.
const PASSES = ['remove-unused-brs', 'remove-unused-names', 'coalesce-locals', 'reorder-locals'];

/** x86 has 16 vector registers. With more invariants than this, an engine keeps moving them about. */
const MAX_INVARIANTS = 10;

export async function assemble(
  blueprint: Blueprint,
  { names = false }: AssembleOptions = {},
): Promise<Uint8Array<ArrayBuffer>> {
  const library = await loadBinaryen();
  return using(new library.Module(), library, (module) => {
    // Loads and stores can only be built once there is a memory.
    module.setMemory(1, -1);
    const definitions = new Set([...blueprint.exports, blueprint.start]);
    for (const definition of definitions) addFunction(library, module, definition, definitions);
    for (const { name } of blueprint.exports) module.addFunctionExport(name, name);
    module.setStart(module.getFunction(blueprint.start.name));
    for (const [name, value] of Object.entries(blueprint.constants)) {
      module.addGlobal(name, library.i32, false, module.i32.const(value));
      module.addGlobalExport(name, name);
    }
    const memory = blueprint.finishMemory();
    const segments = memory.segments.map(({ address, bytes }) => ({
      offset: module.i32.const(address),
      data: bytes,
    }));
    module.setMemory(Math.ceil(memory.size / PAGE_SIZE), -1, 'memory', segments);

    if (!module.validate()) throw new Error('wasmlex made an invalid module; please report this.');
    module.runPasses(PASSES);
    library.setDebugInfo(names);
    return Uint8Array.from(module.emitBinary());
  });
}

export async function disassemble(wasm: Uint8Array): Promise<string> {
  const library = await loadBinaryen();
  return using(library.readBinary(wasm), library, (module) => module.emitText());
}

async function loadBinaryen(): Promise<Binaryen> {
  // tsx takes ten seconds to rewrite a file this large, but passes over one in another namespace.
  if (globalThis.process?.execArgv?.some((argument) => /\btsx\b/.test(argument))) {
    const url = `${import.meta.resolve('binaryen')}?tsx-namespace=binaryen`;
    return (await import(/* @vite-ignore */ /* webpackIgnore: true */ url)).default;
  }
  return (await import('binaryen')).default;
}

function using<T>(
  module: binaryen.Module,
  library: Binaryen,
  use: (module: binaryen.Module) => T,
): T {
  try {
    module.setFeatures(library.Features.SIMD128);
    return use(module);
  } finally {
    module.dispose();
  }
}

function addFunction(
  library: Binaryen,
  module: binaryen.Module,
  { name, parameters, result, body }: Definition,
  definitions: Set<Definition>,
): void {
  const indices = new Map<Local<ValueType>, number>(parameters.map((local, i) => [local, i]));
  const invariants = new Map<unknown, Local<'v128'>>();
  const prologue: Statement[] = [];
  let labels = 0;
  const scope: Scope = {
    binaryen: library,
    module,
    indexOf: (local) => indices.get(local) ?? indices.set(local, indices.size).size - 1,
    newLabel: () => `l${labels++}`,
    hoist(key, value) {
      if (!invariants.has(key) && invariants.size < MAX_INVARIANTS) {
        const local = localOf('v128');
        invariants.set(key, local);
        prologue.push(local.set(value));
      }
      return invariants.get(key) ?? value;
    },
    require: (definition) => void definitions.add(definition),
  };
  const code = [build(body(), scope), ...(result === 'none' ? [] : [module.unreachable()])];
  code.unshift(build(prologue, scope));
  const types = [...indices.keys()].map((local) => library[local.type]);
  module.addFunction(
    name,
    library.createType(types.slice(0, parameters.length)),
    library[result],
    types.slice(parameters.length),
    module.block(null, code),
  );
}

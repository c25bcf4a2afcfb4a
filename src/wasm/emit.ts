// Translates a plan into a module: puts its functions together, and writes its manifest and tables.

import {
  FORMAT_VERSION,
  type Manifest,
  MANIFEST_TEXT,
  MEMORY_PER_WINDOW,
  TAB_WIDTH,
} from '../../runtime/contract/abi.js';
import type { Automaton } from '../plan/automaton.js';
import type { Plan } from '../plan/plan.js';
import { MARGIN } from '../plan/scanner.js';
import { searching } from './closers/search.js';
import { delimiting } from './delimiters/delimiters.js';
import { assemble, type AssembleOptions, type Image } from './dsl/assemble.js';
import { indentationPass } from './indentation/pass.js';
import { codeLayout } from './layouts/code.js';
import { lanesLayout } from './layouts/lanes/lanes.js';
import { tableLayout } from './layouts/table.js';
import { defineExports } from './scanner/driver.js';
import { defineEncode } from './scanner/encode.js';
import { defineLines } from './scanner/lines.js';
import { buildParts, type Parts } from './scanner/parts.js';
import { buildStandInWriter } from './scanner/stand-ins.js';
import { splitting } from './splits/tagger-table.js';
import { unpacker } from './tables/packing.js';

const FAST_PATHS = { code: codeLayout, switch: codeLayout, table: tableLayout, lanes: lanesLayout };

export async function emit(
  automaton: Automaton,
  plan: Plan,
  options: AssembleOptions = {},
): Promise<Uint8Array<ArrayBuffer>> {
  const parts = buildParts(automaton, plan);
  const standIns = buildStandInWriter(parts);
  const extras = {
    standIns,
    search: searching(parts),
    splits: splitting(parts),
    delimiters: delimiting(parts),
    pass: indentationPass(parts),
  };
  const blueprint = {
    exports: [
      ...defineExports(parts, FAST_PATHS[plan.layout](parts), extras),
      defineEncode(parts, standIns, plan.scanner.text),
      defineLines(plan.scanner.text, parts.tables),
    ],
    constants: { wasmlex: FORMAT_VERSION },
    start: unpacker(parts.registers.packed),
    finishMemory: () => imageOf(parts),
  };
  return assemble(blueprint, options);
}

/** The memory of a new instance. The tables arrive packed in the window, which is free until then. */
function imageOf(parts: Parts): Image {
  const { registers, capacity } = parts.plan.scanner;
  // The window has a margin before it, since a look back may pass its beginning.
  const window = (Math.ceil(parts.tables.end / MARGIN) + 1) * MARGIN;
  const packed = parts.tables.packed();
  const manifest = new TextEncoder().encode(JSON.stringify(manifestOf(parts, window)));
  return {
    size: window + Math.max(packed.length, capacity * MEMORY_PER_WINDOW),
    segments: [
      { address: 0, bytes: littleEndian(manifest.length) },
      { address: MANIFEST_TEXT, bytes: manifest },
      { address: registers.window, bytes: littleEndian(window) },
      { address: registers.packed, bytes: littleEndian(window) },
      { address: window, bytes: packed },
    ],
  };
}

function manifestOf({ grammar, conditions, plan }: Parts, window: number): Manifest {
  const { scanner, actions, indentation, memory } = plan;
  const { contexts, ...arrays } = indentation?.arrays ?? scanner.arrays;
  const tabWidth = grammar.indentation?.tabWidth;
  const [registers, registersEnd] = memory.carried;
  return {
    types: grammar.types,
    modes: grammar.modes,
    encoding: grammar.encoding,
    step: scanner.step,
    capacity: scanner.capacity,
    coldBytes: scanner.coldBytes,
    modeShift: conditions.modeShift,
    compatibleModes: actions.compatibleModes,
    ...arrays,
    contexts: actions.changesContext ? contexts : undefined,
    nodes: scanner.arrays.nodes,
    levels: indentation?.levels,
    tabWidth: tabWidth === TAB_WIDTH ? undefined : tabWidth,
    cells: plan.cells,
    ...scanner.text,
    registers,
    registersEnd,
    window,
  };
}

function littleEndian(word: number): Uint8Array {
  return Uint8Array.of(word, word >> 8, word >> 16, word >> 24);
}

// Lays out a module's memory and puts its functions together. docs/module-format.md has the map,
// and scanner/registers.ts says which memory has several uses, and when each is live.

import {
  FORMAT_VERSION,
  type Manifest,
  MANIFEST_TEXT,
  MAX_NODES,
  MEMORY_PER_WINDOW,
} from '../../runtime/contract/abi.js';
import type { Grammar } from '../grammar/grammar.js';
import { runningOn, Search } from './closers/search.js';
import { indentationPass } from './indentation/pass.js';
import { Line } from './indentation/widths.js';
import { type Arrays, needsStartContexts } from './scanner/actions.js';
import { assemble } from './dsl/assemble.js';
import { defineExports, type FastPath } from './scanner/driver.js';
import { defineEncode } from './scanner/encode.js';
import { countFrames, Frame } from './scanner/frames.js';
import type { Layout } from './layout-names.js';
import { codeLayout, switchLayout } from './layouts/code.js';
import { lanesLayout } from './layouts/lanes/lanes.js';
import type { LanesPlan } from './layouts/lanes/plan.js';
import { tableLayout } from './layouts/table.js';
import { defineLines, reserveForLines } from './scanner/lines.js';
import { buildStandInWriter } from './scanner/stand-ins.js';
import { CHUNK_SIZE } from './dsl/vectors.js';
import { Memory } from './tables/memory.js';
import { cell } from './dsl/operators.js';
import { unpacker } from './tables/packing.js';
import { buildParts, type Parts, type Automaton } from './scanner/parts.js';
import { REGISTERS_SIZE, registersAt } from './scanner/registers.js';

/**
 * The most bytes scanned in one call: few enough to stay in the cache, for the engine to switch to
 * optimised code between calls, and for a u16 to number the tokens. It is two blocks of `lanes`.
 */
const STEP = 63 * 1024;

/**
 * The window's first size. It holds STEP units of text at three bytes each, after an unfinished
 * match of STEP bytes.
 */
const CAPACITY = 5 * STEP;

/** Extra entries in each array, for a call's last tokens and for stores of whole vectors. */
const SPARE_ENTRIES = 32;

/** The bytes kept for the manifest's JSON, apart from its lists. */
const MANIFEST_NUMBERS = 512;

export async function emit(
  automaton: Automaton,
  layout: Layout,
  lanes?: LanesPlan,
): Promise<Uint8Array<ArrayBuffer>> {
  const { grammar } = automaton;
  const { types, modes, encoding } = grammar;
  const memory = new Memory();
  const utf8 = new TextEncoder();
  memory.reserve(
    utf8.encode(JSON.stringify([types, modes, [...modes.keys()]])).length + MANIFEST_NUMBERS,
  );

  const frameCount = countFrames(automaton.extraction?.dfa ?? automaton.dfa, grammar);
  const registers = memory.reserve(REGISTERS_SIZE);
  const frames = Array.from({ length: frameCount }, () => memory.reserve(Frame.size, 4));
  const runsOn = grammar.closers.length + grammar.fallbacks.length > 0;
  const search = memory.reserve(runsOn ? Search.size : 0, 4);
  const line = memory.reserve(grammar.indentation ? Line.size : 0, 4);
  const registersEnd = memory.reserve(0, 4);
  // The window comes last, so functions read its address from this word.
  const windowWord = memory.reserve(4);
  const packedSource = memory.reserve(4, 4);

  const parts = buildParts(
    automaton,
    memory,
    registersAt(registers),
    reserveArrays(memory, grammar),
    layout === 'code' || layout === 'lanes',
  );
  const units = memory.reserve(2 * (STEP + SPARE_ENTRIES));
  const { lineText, stretches } = reserveForLines(memory);
  const standIns = buildStandInWriter(parts);
  const pass = grammar.indentation && indentationPass(parts, line, STEP + SPARE_ENTRIES);
  const extras = {
    standIns,
    runningOn: runsOn ? runningOn(parts, search, frames) : undefined,
    pass,
  };
  return assemble({
    exports: [
      ...defineExports(
        parts,
        fastPathOf(parts, layout, lanes),
        frames,
        STEP,
        cell(windowWord),
        extras,
      ),
      defineEncode(parts, standIns, { units, lineText }),
      defineLines({ lineText, stretches }, memory),
    ],
    constants: { wasmlex: FORMAT_VERSION },
    start: unpacker(cell(packedSource)),
    finishMemory() {
      // The window has a margin before it, since a look back may pass its beginning.
      const window = memory.reserve(CHUNK_SIZE) + CHUNK_SIZE;
      // The tables arrive packed in the window, which is free until the first scan.
      const packed = memory.packed();
      const { modeShift } = parts.conditions;
      const arrays = pass?.arrays ?? parts.arrays;
      const contexts = parts.actions.changesContext ? arrays.contexts : undefined;
      const manifest: Manifest = {
        ...{ types, modes, encoding, step: STEP, capacity: CAPACITY, modeShift, kin: parts.kin },
        ...{ ...arrays, contexts, ...pass?.manifest },
        ...{ units, lineText, stretches, registers, registersEnd, window },
      };
      const text = utf8.encode(JSON.stringify(manifest));
      return {
        size: Math.max(window + packed.length, window + CAPACITY * MEMORY_PER_WINDOW),
        segments: [
          { address: 0, bytes: littleEndian(text.length) },
          { address: MANIFEST_TEXT, bytes: text },
          { address: packedSource, bytes: littleEndian(window) },
          { address: windowWord, bytes: littleEndian(window) },
          { address: window, bytes: packed },
        ],
      };
    },
  });
}

function fastPathOf(parts: Parts, layout: Layout, lanes?: LanesPlan): FastPath {
  if (layout === 'lanes') return lanes ? lanesLayout(parts, lanes) : codeLayout(parts);
  return { code: codeLayout, switch: switchLayout, table: tableLayout }[layout](parts);
}

function reserveArrays(memory: Memory, grammar: Grammar): Arrays {
  const array = (entrySize: number): number => memory.reserve(entrySize * (STEP + SPARE_ENTRIES));
  return {
    kinds: array(2),
    starts: array(4),
    ends: array(4),
    endAddresses: array(4),
    contexts: array(4),
    nodes: memory.reserve(4 * MAX_NODES),
    ...(needsStartContexts(grammar) && { startContexts: array(4) }),
  };
}

function littleEndian(word: number): Uint8Array {
  return Uint8Array.of(word, word >> 8, word >> 16, word >> 24);
}

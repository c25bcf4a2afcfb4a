// One instance of a lexer's module, with views of its memory. All calls to the module go through this
// class, so a subclass can make a module of an earlier format look like a current one.

import * as abi from '../contract/abi.js';
import { checkLimit, MAX_LEVELS, NO_ROOM } from '../contract/limits.js';
import type { Input } from '../contract/types.js';
import { decode } from '../text/utf8.js';
import { copy } from './copy.js';
import { Cells, type Extension } from './extension.js';
import { type Levels, NO_LEVELS } from './levels.js';
import { type Modes, nodeLimitOf, type Stack } from './modes.js';

/** The arrays that one call to the module fills. `Manifest` in abi.ts describes each. */
export interface Batch {
  readonly kinds: Uint16Array;
  readonly starts: Uint32Array;
  readonly ends: Uint32Array;
  /** Where each token ends in the module's memory. `ends` has the same places as offsets. */
  readonly endAddresses: Uint32Array;
  readonly contexts?: Int32Array;
  readonly levels?: Int32Array;
  readonly extensions?: Int32Array;
}

/** A scan, as seen by the instance that it is using. */
export interface User {
  /** What evictions have cost it of late, in bytes copied; Infinity if it can't be evicted now. */
  readonly waste: number;
  /** Saves what the scan needs of the instance, and frees it. */
  evict(): void;
}

/**
 * A Node Buffer, the only quick way to copy a string's UTF-16 units into memory. The polyfills of
 * Buffer, which are slow, lack this method. Deno has it, but there TextEncoder is faster.
 */
interface Units {
  ucs2Write?(text: string): number;
}
type Globals = { Deno?: unknown; Buffer?: { from?(buffer: ArrayBuffer, offset: number): Units } };

/** Jest's jsdom environment and audio worklets have none. */
const encoder = globalThis.TextEncoder && new TextEncoder();

/** Up to this many units, a loop copies a string faster than `encodeInto` (measured in Node 20). */
const FEW_UNITS = 24;

export function instantiate(module: WebAssembly.Module): WebAssembly.Instance {
  try {
    return new WebAssembly.Instance(module);
  } catch (error) {
    throw explained(error);
  }
}

/** The error to throw for one from instantiation. V8's own for a lack of address space misleads. */
export function explained(error: unknown): unknown {
  return /out of memory/i.test(`${error}`) ? new RangeError(NO_ROOM, { cause: error }) : error;
}

export class Instance {
  readonly exports: abi.ModuleExports;
  readonly manifest: abi.Manifest;
  /** How many saved modes are set aside, or fetched back, at a time when the stack is deep. */
  readonly pageSize: number = 4096;
  bytes!: Uint8Array;
  registers!: Int32Array;
  batch!: Batch;
  /** The words and nodes of the levels, if the spec has indentation. */
  levels?: Int32Array;
  user: User | undefined = undefined;
  protected nodes!: Int32Array;
  private cells?: Int32Array;
  #registerPairs!: Float64Array;
  #stretches!: Int32Array;
  #units?: Units;
  /** The stack whose first `#loadedSize` nodes are in the module. */
  #loaded?: Stack;
  #loadedSize = 0;
  /** The copy of the levels' nodes that equals those in the module. */
  #levelNodes = NO_LEVELS.nodes;

  constructor(instance: WebAssembly.Instance) {
    this.exports = instance.exports as unknown as abi.ModuleExports;
    const { buffer } = this.exports.memory;
    const text = new Uint8Array(buffer, abi.MANIFEST_TEXT, new Uint32Array(buffer)[0]);
    this.manifest = JSON.parse(decode(text, 0, text.length));
    this.view();
  }

  /** Zeroes the registers for a new scan, and returns them. For so few, `fill` is slower than this. */
  clearRegisters(): Int32Array {
    const pairs = this.#registerPairs;
    for (let index = 0; index < abi.REGISTER_COUNT / 2; index++) pairs[index] = 0;
    return this.registers;
  }

  /** Makes memory large enough for a window that ends here. */
  reserve(windowEnd: number): void {
    const missing = this.memoryFor(windowEnd) - this.bytes.length;
    if (missing > 0) {
      this.exports.memory.grow(Math.ceil(missing / abi.PAGE_SIZE));
      this.view();
    }
  }

  /**
   * Copies input to an address, and returns the number of bytes. Text that is likely to go past
   * ASCII (`isMultibyte`) is left to the module to encode, which does that faster than Node.
   */
  write(piece: Input, address: number, isMultibyte: boolean): number {
    if (typeof piece !== 'string') {
      this.bytes.set(piece, address);
      return piece.length;
    }
    if (piece.length <= FEW_UNITS && this.#writeAscii(piece, address)) return piece.length;
    if (this.#units?.ucs2Write && (isMultibyte || !encoder)) this.#units.ucs2Write(piece);
    else if (encoder) return encoder.encodeInto(piece, this.bytes.subarray(address)).written;
    else {
      const units = new Uint16Array(this.bytes.buffer, this.manifest.units);
      for (let at = 0; at < piece.length; at++) units[at] = piece.charCodeAt(at);
    }
    return this.exports.encode(piece.length, address);
  }

  /** Scans in these modes and returns the number of tokens. New nodes are added to their stack. */
  scan(limit: number, flags: number, filled: number, { context, stack }: Modes): number {
    const { registers, nodes } = this;
    const { size } = stack;
    // Steering makes many short calls on one stack, and only its newest nodes have to be copied.
    if (stack !== this.#loaded) {
      this.#loaded = stack;
      this.#loadedSize = 1;
    }
    if (this.#loadedSize < size) copy(stack.nodes, nodes, this.#loadedSize, size);
    registers[abi.CONTEXT] = context;
    registers[abi.NODE_COUNT] = size;
    registers[abi.NODE_LIMIT] = nodeLimitOf(stack);

    const count = this.call(limit, stack.below ? flags | abi.MODES_BELOW : flags, filled);
    const grown = registers[abi.NODE_COUNT];
    if (grown > size) copy(nodes, stack.growTo(grown), size, grown);
    this.#loadedSize = grown;
    return count;
  }

  /** Gives the module the levels with which its next call begins. */
  putLevels({ nodes, top }: Levels): void {
    if (nodes !== this.#levelNodes) this.levels!.set(nodes);
    this.#levelNodes = nodes;
    this.levels![abi.LEVEL] = top;
  }

  /** The levels with which the last call ended. */
  takeLevels(): Levels {
    const levels = this.levels!;
    if (levels[abi.LEVELS_SIZE] > 0) this.#levelNodes = levels.slice(0, levels[abi.LEVELS_SIZE]);
    checkLimit('the depth of indentation', levels[abi.LEVEL_DEPTH], MAX_LEVELS);
    return { nodes: this.#levelNodes, top: levels[abi.LEVEL] };
  }

  /** Gives the module the extension with which its next call begins. */
  putExtension(extension: Extension | undefined): Cells {
    // A state of another lexer may have delimiters, for which this one has no room and no use.
    const cells = new Cells(this.cells!);
    this.registers[abi.EXTENSION] = this.cells ? cells.write(extension) : (extension?.tag ?? 0);
    this.registers[abi.CELLS_SIZE] = cells.size;
    return cells;
  }

  /** The extension with which the last call ended. */
  takeExtension(cells: Cells): Extension {
    cells.keep(this.registers[abi.CELLS_SIZE]);
    return cells.read(this.registers[abi.EXTENSION]);
  }

  /** The stretches (see abi.ts) of a block of input, which follows the two bytes of `recent`. */
  findLines(block: Input, recent: number, lastOnly: boolean): Int32Array {
    const { lineText } = this.manifest;
    this.bytes[lineText - 2] = recent >> 8;
    this.bytes[lineText - 1] = recent;
    const flags =
      (typeof block === 'string' ? abi.UTF16_OFFSETS : 0) | (lastOnly ? abi.LAST_ONLY : 0);
    const count = this.exports.lines(this.write(block, lineText, true), flags);
    return this.#stretches.slice(0, abi.STRETCH_SIZE * count + 1);
  }

  /** Copies a string unit by unit, and returns whether it was all ASCII. */
  #writeAscii(text: string, address: number): boolean {
    const { bytes } = this;
    let all = 0;
    for (let at = 0; at < text.length; at++) all |= bytes[address + at] = text.charCodeAt(at);
    return all < 0x80;
  }

  /** How many bytes of memory the module needs for a window that ends at this address. */
  protected memoryFor(windowEnd: number): number {
    const { window } = this.manifest;
    return window + (windowEnd - window) * abi.MEMORY_PER_WINDOW;
  }

  protected call(limit: number, flags: number, filled: number): number {
    return this.exports.scan(limit, flags, filled);
  }

  /** Makes the views of memory. Growing the memory detaches the old ones. */
  protected view(): void {
    const { buffer } = this.exports.memory;
    const { manifest } = this;
    const wordsAt = (address?: number): Int32Array | undefined =>
      address ? new Int32Array(buffer, address) : undefined;
    this.bytes = new Uint8Array(buffer);
    this.levels = wordsAt(manifest.levels);
    this.cells = wordsAt(manifest.cells);
    this.registers = new Int32Array(
      buffer,
      manifest.registers,
      (manifest.registersEnd - manifest.registers) / 4,
    );
    this.#registerPairs = new Float64Array(buffer, manifest.registers);
    this.nodes = new Int32Array(buffer, manifest.nodes);
    this.#stretches = new Int32Array(buffer, manifest.stretches);
    const { Buffer, Deno } = globalThis as Globals;
    if (!Deno) this.#units = Buffer?.from?.(buffer, manifest.units);
    this.batch = {
      kinds: new Uint16Array(buffer, manifest.kinds),
      starts: new Uint32Array(buffer, manifest.starts),
      ends: new Uint32Array(buffer, manifest.ends),
      endAddresses: new Uint32Array(buffer, manifest.endAddresses),
      contexts: wordsAt(manifest.contexts),
      levels: wordsAt(manifest.tokenLevels),
      extensions: wordsAt(manifest.extensions),
    };
  }
}

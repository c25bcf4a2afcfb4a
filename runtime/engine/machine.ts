// A lexer's scans take turns on one instance of its module. Instances are costly, and an engine
// allows only so many, so a scan gets one to itself only while its state is too large to move.

import {
  type Manifest,
  MANIFEST_TEXT,
  MEMORY_PER_WINDOW,
  type ModuleExports,
  PAGE_SIZE,
} from '../contract/abi.js';

/** What one call to the module leaves. */
export interface Batch {
  readonly kinds: Uint16Array;
  readonly starts: Uint32Array;
  readonly ends: Uint32Array;
  readonly cuts: Uint32Array;
  readonly changes: Int32Array;
}

export interface Tenant {
  /** Moves out, unless that would cost too much. */
  vacate(): boolean;
}

/** Node's Buffer is the only quick way to a string's own units. Its slow polyfills lack this method. */
interface Units {
  ucs2Write?(text: string): number;
}
type NodeGlobals = { Buffer?: { from?(buffer: ArrayBuffer, offset: number): Units } };

/** An instance, and views of its memory. */
export class Machine {
  declare readonly exports: ModuleExports;
  declare readonly manifest: Manifest;
  declare bytes: Uint8Array;
  declare registers: Int32Array;
  declare batch: Batch;
  declare units?: Units;
  declare tenant?: Tenant;

  constructor(instance: WebAssembly.Instance) {
    this.exports = instance.exports as unknown as ModuleExports;
    const { buffer } = this.exports.memory;
    const text = new Uint8Array(buffer, MANIFEST_TEXT, new Uint32Array(buffer)[0]);
    this.manifest = JSON.parse(new TextDecoder().decode(text));
    this.#view();
  }

  /** Makes memory large enough for a window that ends here. */
  reserve(windowEnd: number): void {
    const missing = windowEnd * MEMORY_PER_WINDOW - this.bytes.length;
    if (missing > 0) {
      this.exports.memory.grow(Math.ceil(missing / PAGE_SIZE));
      this.#view();
    }
  }

  #view(): void {
    const { buffer } = this.exports.memory;
    const { manifest } = this;
    this.bytes = new Uint8Array(buffer);
    this.registers = new Int32Array(buffer, manifest.registers);
    this.units = (globalThis as NodeGlobals).Buffer?.from?.(buffer, manifest.units);
    this.batch = {
      kinds: new Uint16Array(buffer, manifest.kinds),
      starts: new Uint32Array(buffer, manifest.starts),
      ends: new Uint32Array(buffer, manifest.ends),
      cuts: new Uint32Array(buffer, manifest.cuts),
      changes: new Int32Array(buffer, manifest.changes),
    };
  }
}

export class Host {
  declare readonly manifest: Manifest;
  /** The machine that scans take turns on. Dropping it leaves it to its tenant. */
  declare shared?: Machine;
  /** A pinned batch has cost a new machine. From then on, batches are copied out instead. */
  declare crowded?: boolean;
  readonly #module: WebAssembly.Module;

  constructor(module: WebAssembly.Module, instance: WebAssembly.Instance) {
    this.#module = module;
    this.shared = new Machine(instance);
    this.manifest = this.shared.manifest;
  }

  lend(tenant: Tenant): Machine {
    if (!this.shared || this.shared.tenant?.vacate() === false) {
      this.shared = new Machine(new WebAssembly.Instance(this.#module));
    }
    this.shared.tenant = tenant;
    return this.shared;
  }
}

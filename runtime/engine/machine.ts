// A machine is one instance of a lexer's module. Instances are costly, and an engine allows only so
// many, so all the scans of a lexer take turns on one. The scan that is using it is its tenant.
//
// For example, a parser that is half way through a cursor calls `tokenize` on the same lexer. The
// cursor's scan copies its state out of the machine, and copies it back when it next needs to scan.
// Only if that state is too costly to move does the scan keep the machine, and the lexer makes a
// new one for the others.

import {
  type Manifest,
  MANIFEST_TEXT,
  MEMORY_PER_WINDOW,
  type ModuleExports,
  PAGE_SIZE,
} from '../contract/abi.js';

/** The arrays that one call to the module fills. `Manifest` in abi.ts describes each. */
export interface Batch {
  readonly kinds: Uint16Array;
  readonly starts: Uint32Array;
  readonly ends: Uint32Array;
  /** Where each token ends in the module's memory. `ends` has the same places as offsets. */
  readonly endAddresses: Uint32Array;
  readonly changes: Int32Array;
}

/** A scan, as seen by the machine that it is using. */
export interface Tenant {
  /**
   * Copies the scan's state out and frees the machine. Returns false if that would cost too much.
   */
  vacate(): boolean;
}

/**
 * A Node Buffer, the only quick way to copy a string's UTF-16 units into memory. The polyfills of
 * Buffer, which are slow, lack this method.
 */
interface Units {
  ucs2Write?(text: string): number;
}
type NodeGlobals = { Buffer?: { from?(buffer: ArrayBuffer, offset: number): Units } };

/** An instance, and views of its memory. */
export class Machine {
  readonly exports: ModuleExports;
  readonly manifest: Manifest;
  bytes!: Uint8Array;
  registers!: Int32Array;
  batch!: Batch;
  units?: Units;
  tenant?: Tenant;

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

  /** Makes the views of memory. Growing the memory detaches the old ones. */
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
      endAddresses: new Uint32Array(buffer, manifest.cuts),
      changes: new Int32Array(buffer, manifest.changes),
    };
  }
}

/** Holds a lexer's module, and lends a machine to each scan that asks. */
export class Host {
  readonly manifest: Manifest;
  /**
   * The machine that scans take turns on. When this is unset, the scan that is using the machine
   * keeps it for itself, and the next scan gets a new one.
   */
  shared?: Machine;
  /**
   * Set once a new machine had to be made because a caller of `batches` was still reading the old
   * one's arrays. From then on batches are copied out, so that it does not happen again.
   */
  crowded = false;
  readonly #module: WebAssembly.Module;

  constructor(module: WebAssembly.Module, instance: WebAssembly.Instance) {
    this.#module = module;
    this.shared = new Machine(instance);
    this.manifest = this.shared.manifest;
  }

  /** Gives the scan the shared machine, or a new one if the present tenant can't leave. */
  lend(tenant: Tenant): Machine {
    if (!this.shared || this.shared.tenant?.vacate() === false) {
      this.shared = new Machine(new WebAssembly.Instance(this.#module));
    }
    this.shared.tenant = tenant;
    return this.shared;
  }
}

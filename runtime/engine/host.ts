// Instances of a module are costly, and an engine allows only so many, so all the scans of a lexer
// take turns on one machine. The scan that is using it is its tenant.
//
// For example, a parser that is half way through a cursor calls `tokenize` on the same lexer. The
// cursor's scan copies its state out of the machine, and copies it back when it next needs to scan.
// Only if that state is too costly to move does the scan keep the machine, and the lexer makes a
// new one for the others.

import type { Manifest } from '../contract/abi.js';
import type { Input } from '../contract/types.js';
import { Machine, type Tenant } from './machine.js';

/** Holds a lexer's module, and lends a machine to each scan that asks. */
export class Host {
  readonly manifest: Manifest;
  readonly pageSize: number;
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
  readonly #Kind: typeof Machine;

  /** `Kind` is the class of machine that drives the module's format. */
  constructor(module: WebAssembly.Module, instance: WebAssembly.Instance, Kind = Machine) {
    this.#module = module;
    this.#Kind = Kind;
    this.shared = new Kind(instance);
    this.manifest = this.shared.manifest;
    this.pageSize = this.shared.pageSize;
  }

  /** Gives the scan the shared machine, or a new one if the present tenant can't leave. */
  lend(tenant: Tenant): Machine {
    if (!this.shared || this.shared.tenant?.vacate() === false) this.shared = this.#newMachine();
    this.shared.tenant = tenant;
    return this.shared;
  }

  /** As `Machine.findLines`. That has memory of its own, so the tenant need not leave. */
  findLines(block: Input, recent: number, lastOnly: boolean): Int32Array {
    this.shared ??= this.#newMachine();
    return this.shared.findLines(block, recent, lastOnly);
  }

  #newMachine(): Machine {
    return new this.#Kind(new WebAssembly.Instance(this.#module));
  }
}

// Drives a module of format 2. The rest of the runtime knows nothing of this folder, and generated
// modules don't contain it.

import { MEMORY_PER_WINDOW } from '../contract/abi.js';
import { Instance } from '../engine/instance.js';

export class Format2Instance extends Instance {
  constructor(instance: WebAssembly.Instance) {
    super(instance);
    const { kin } = this.manifest as { kin?: readonly number[] };
    Object.assign(this.manifest, { compatibleModes: kin });
  }

  /** Such a module sizes its scratch space by the address of the window's end. */
  protected override memoryFor(windowEnd: number): number {
    return windowEnd * MEMORY_PER_WINDOW;
  }
}

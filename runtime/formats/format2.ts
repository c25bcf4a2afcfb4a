// Drives a module of format 2. The rest of the runtime knows nothing of this folder, and generated
// modules don't contain it.

import { MEMORY_PER_WINDOW } from '../contract/abi.js';
import { Instance } from '../engine/instance.js';

export class Format2Instance extends Instance {
  /** Such a module doesn't tell where an attempt failed. */
  override failedAt(): number {
    return 0;
  }

  /** Such a module sizes its scratch space by the address of the window's end. */
  protected override memoryFor(windowEnd: number): number {
    return windowEnd * MEMORY_PER_WINDOW;
  }
}

import { POP, PUSH } from '../contract/abi.js';
import { checkLimit, MAX_MODE_DEPTH } from '../contract/limits.js';

/** The current mode and those saved. Stacks share their tails, so keeping one costs nothing. */
export interface Modes {
  readonly mode: number;
  readonly saved?: Modes;
  readonly depth: number;
}

export const MAIN: Modes = { mode: 0, saved: undefined, depth: 0 };

/** The stack after a change, which is a number in the module's form: see POP and PUSH in abi.ts. */
export function changeModes(modes: Modes, change: number): Modes {
  if (change === POP) return modes.saved ?? modes;
  const pushes = change & PUSH;
  const depth = modes.depth + pushes;
  checkLimit('the depth of the mode stack', depth, MAX_MODE_DEPTH);
  return { mode: change >> 1, saved: pushes ? modes : modes.saved, depth };
}

/** The change that makes a mode current. */
export function changeTo(name: string, names: readonly string[]): number {
  const mode = names.indexOf(name);
  if (mode < 0) throw new RangeError(`wasmlex: no mode "${name}"; there are: ${names.join(', ')}.`);
  return 2 * mode;
}

// A lane that begins inside a string takes each closing quote for an opening one, and stays wrong.
// But if most characters are errors outside strings, as in JSON, an error is a sign of being inside
// one. The lane then recovers: it goes on in the string's state.

import type { ByteView } from '../bytes.js';
import { DEAD, type Dfa, reachable, successors } from '../dfa.js';

const PRINTABLE = Array.from({ length: 0x7f - 0x20 }, (_, i) => 0x20 + i);

export interface Recovery {
  /** The state inside a string. */
  readonly state: number;
  /**
   * Bytes that begin no token but occur in other tokens than strings, as `.` does in `1.5`. A lane
   * may have begun inside such a token, so an error on one is no sign of a string.
   */
  readonly except: ReadonlySet<number>;
}

/** For the first condition. `beginsToken` says whether a match there may begin with a byte. */
export function findRecovery(
  dfa: Dfa,
  view: ByteView,
  beginsToken: (byte: number) => boolean,
): Recovery | undefined {
  const errors = PRINTABLE.filter((byte) => !beginsToken(byte));
  if (2 * errors.length < PRINTABLE.length) return undefined;
  // The state that loops on the most of them is taken for a string's.
  let state: number | undefined;
  let most = errors.length / 2;
  for (const id of reachable(dfa.states, [dfa.starts[0]])) {
    if (dfa.states[id].type !== 'read') continue;
    const loops = errors.filter((byte) => view.target(id, byte) === id).length;
    if (loops > most) [state, most] = [id, loops];
  }
  return state === undefined ? undefined : { state, except: findOutsideStrings(dfa, view, errors) };
}

function findOutsideStrings(dfa: Dfa, view: ByteView, errors: readonly number[]): Set<number> {
  const found = new Set<number>();
  const outside = new Set([dfa.starts[0]]);
  for (const id of outside) {
    if (dfa.states[id]?.type !== 'read') continue;
    const taken = errors.filter((byte) => view.target(id, byte) !== DEAD);
    if (2 * taken.length > errors.length) continue;
    for (const byte of taken) found.add(byte);
    for (const target of successors(dfa.states[id])) outside.add(target);
  }
  return found;
}

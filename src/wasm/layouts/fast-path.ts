// What the layouts `code`, `switch` and `table` have in common: the registers kept in locals, and
// the rule for the end of the input. They check no bounds as they read. The sentinel, a byte put
// just past the input, ends every loop, and an attempt counts only if it ends before `stop`. So if
// the input so far ends in `123`, that number is left to the general run, since more digits may
// follow.

import type { Progress } from '../scanner/actions.js';
import { type Local, local, locals, type Statement } from '../dsl/language.js';
import type { Parts } from '../scanner/parts.js';

export interface Locals extends Progress {
  readonly stop: Local;
  /** The next byte to read. */
  readonly address: Local;
}

/** `body` begins with `address` at `position`, and ends when it leaves an attempt unfinished. */
export function fastPath(
  { registers, actions }: Parts,
  stop: Local,
  body: (locals: Locals) => Statement,
): Statement {
  const [start, slot, mode, address] = locals();
  const position = actions.usesMore ? local() : start;
  const progress: Progress = { start, position, slot, mode };
  const names = ['start', 'position', 'slot', 'mode'] as const;
  return [
    names.map((name) => progress[name].set(registers[name])),
    address.set(position),
    body({ ...progress, stop, address }),
    names.map(
      (name) => (name !== 'mode' || actions.changesMode) && registers[name].set(progress[name]),
    ),
  ];
}

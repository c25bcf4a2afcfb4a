// What the layouts `code`, `switch` and `table` have in common: the registers kept in locals, and
// the rule for the end of the input. They check no bounds as they read. The sentinel, a byte put
// just past the input, ends every loop, and an attempt counts only if it ends before `stop`. So if
// the input so far ends in `123`, that number is left to the general run, since more digits may
// follow.

import type { Plan } from '../../plan/plan.js';
import { block, type Local, local, locals, type Statement } from '../dsl/language.js';
import type { Progress } from '../scanner/actions.js';
import type { Parts } from '../scanner/parts.js';

const PROGRESS = ['start', 'position', 'slot', 'context'] as const;

export interface Locals extends Progress {
  readonly stop: Local;
  /** The next byte to read. */
  readonly address: Local;
  /** Ends the layout's work, which leaves the current attempt to the general run. */
  readonly leave: Statement;
}

/** `body` begins with `address` at `position`, and ends when it leaves an attempt unfinished. */
export function fastPath(
  parts: Parts,
  stop: Local,
  body: (locals: Locals) => Statement,
): Statement {
  const address = local();
  return inLocals(parts, (progress) => [
    address.set(progress.position),
    block((leave) => body({ ...progress, stop, address, leave })),
  ]);
}

/** Runs `body` with the registers that say how far scanning has got in locals. */
export function inLocals(
  { registers, plan }: Parts,
  body: (progress: Progress) => Statement,
): Statement {
  const [start, slot, context, bias] = locals();
  const position = plan.actions.usesMore ? local() : start;
  const progress: Progress = { start, position, slot, context, bias };
  return [
    PROGRESS.map((name) => progress[name].set(registers[name])),
    bias.set(registers.bias),
    body(progress),
    changingProgress(plan).map((name) => registers[name].set(progress[name])),
  ];
}

/** The parts of the progress that a match may change. */
export function changingProgress({ actions }: Plan): (typeof PROGRESS)[number][] {
  return PROGRESS.filter((name) => name !== 'context' || actions.changesContext);
}

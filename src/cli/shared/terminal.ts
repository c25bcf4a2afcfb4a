import { once } from 'node:events';
import { setImmediate } from 'node:timers/promises';

const STYLES = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33, blue: 34, cyan: 36 };

export type Paint = (style: keyof typeof STYLES, text: string) => string;

/** Colours text if `stream` is a terminal that wants colour, and otherwise leaves it alone. */
export function painterFor(stream: NodeJS.WriteStream): Paint {
  const wanted = stream.isTTY && !process.env.NO_COLOR && process.env.TERM !== 'dumb';
  return (style, text) => (wanted ? `\x1b[${STYLES[style]}m${text}\x1b[0m` : text);
}

/** Writes a result to standard output, and waits while its reader is behind. */
export async function print(text: string): Promise<void> {
  if (!process.stdout.write(text)) await once(process.stdout, 'drain');
}

/** Writes one line to standard error. */
export function tell(message: string): void {
  process.stderr.write(`${message}\n`);
}

/** Waits until all that was written has left, or has failed to. */
export async function flush(stream: NodeJS.WriteStream): Promise<void> {
  if (stream.writableLength > 0) await new Promise((resolve) => stream.write('', resolve));
  // A failed write emits its `error` a little later.
  await setImmediate();
}

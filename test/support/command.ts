// Runs the command inside the test's process, which saves starting Node and loading the compiler
// each time. What needs a real process, such as a pipe or `--watch`, uses cli.ts.

import { Readable } from 'node:stream';
import { vi } from 'vitest';
import { runCommand } from '../../src/cli/program.js';
import { ROOT } from './cli.js';

export async function command(
  args: readonly string[],
  { cwd = ROOT, input = '' as string | Buffer } = {},
) {
  const printed = { stdout: '', stderr: '' };
  const spies = [
    vi.spyOn(process, 'stdin', 'get').mockReturnValue(Readable.from([Buffer.from(input)])),
    ...['stdout', 'stderr'].map((name) =>
      vi
        .spyOn(process[name], 'write')
        .mockImplementation((text) => ((printed[name] += text), true)),
    ),
  ];
  process.chdir(cwd);
  try {
    return { status: await runCommand(args), ...printed };
  } finally {
    process.chdir(ROOT);
    for (const spy of spies) spy.mockRestore();
  }
}

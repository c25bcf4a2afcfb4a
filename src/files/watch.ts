import { watch } from 'node:fs';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileError } from './usage-error.js';

/** Saving a file takes an editor several steps. */
const SETTLE_MS = 50;
const IMPORTABLE = /\.(?:[cm]?[jt]s|json)$/;

/** Resolves to whether it succeeded, and tells `onFile` of each file that it reads. */
type Task = (onFile: (path: string) => void) => Promise<boolean>;

/** Runs `task`, and again after each change to a file that it has read. */
export async function repeatOnChange(task: Task): Promise<never> {
  const files = new Set<string>();
  const folders = new Set<string>();
  let failed = false;
  let changed = (): void => {};

  // Editors replace a file rather than write to it, which only a watch on its folder outlives.
  const onFile = (path: string): void => {
    files.add(path);
    const folder = dirname(path);
    if (folders.has(folder)) return;
    try {
      watch(folder, (_, name) => {
        // What failed may have been an import of a file that is only now written.
        if (!name || files.has(join(folder, name)) || (failed && IMPORTABLE.test(name))) changed();
      }).on('error', () => folders.delete(folder));
    } catch (cause) {
      throw fileError('read', folder, cause);
    }
    folders.add(folder);
  };

  for (;;) {
    const nextChange = new Promise<void>((resolve) => (changed = resolve));
    failed = false;
    failed = !(await task(onFile));
    await nextChange;
    await sleep(SETTLE_MS);
  }
}

import { existsSync, type FSWatcher, watch } from 'node:fs';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { followLinks } from './links.js';
import { fileError } from './usage-error.js';

/** How long to wait after a change, since saving a file takes an editor several steps. */
const SETTLE_MS = 50;
const IMPORTABLE = /\.(?:[cm]?[jt]s|json)$/;

/** A task calls `onFile` with each file that it reads, and resolves to whether it succeeded. */
type Task = (onFile: (path: string) => void) => Promise<boolean>;

/** Runs `task`, and again after each change to a file that it has read. */
export async function repeatOnChange(task: Task): Promise<never> {
  const files = new Set<string>();
  for (;;) {
    // Each run makes new watchers, because one stops working if its folder is removed, as by git.
    const watchers = new Map<string, FSWatcher>();
    const awaited = new Set<string>();
    let failed = false;
    let changed!: () => void;
    const nextChange = new Promise<void>((resolve) => (changed = resolve));

    // The folder is watched, since editors replace a file, which would end a watch on the file.
    const watchEntry = (path: string): void => {
      const folder = dirname(path);
      if (!existsSync(folder) && folder !== path) return watchEntry(folder);
      awaited.add(path);
      if (watchers.has(folder)) return;
      const watcher = watchFolder(folder, (name) => {
        // After a failure any new module counts, since it may be an import that was missing.
        if (!name || awaited.has(join(folder, name)) || (failed && IMPORTABLE.test(name)))
          changed();
      });
      watchers.set(folder, watcher);
    };

    // A file changes when its target is edited, and also when a link on the way is redirected.
    const follow = (path: string): void => {
      const { links, target = path } = followLinks(path);
      [...links, target].forEach(watchEntry);
    };

    files.forEach(follow);
    failed = !(await task((path) => {
      files.add(path);
      follow(path);
    }));
    await nextChange;
    await sleep(SETTLE_MS);
    for (const watcher of watchers.values()) watcher.close();
  }
}

function watchFolder(folder: string, onChange: (name: string | null) => void): FSWatcher {
  try {
    return watch(folder, (_, name) => onChange(name)).on('error', () => onChange(null));
  } catch (cause) {
    throw fileError('read', folder, cause);
  }
}

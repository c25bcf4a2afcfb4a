// The visitor's own work, in the browser's local storage. Each draft has a key to itself, so that
// tabs with different drafts can't overwrite each other.

import { isWork, type Work } from './work.js';

export interface Draft extends Work {
  readonly id: string;
  readonly name: string;
  readonly savedAt: number;
  /** False for a spec from a link, until the visitor lets it run. */
  readonly mayRun: boolean;
}

const PREFIX = 'wasmlex-playground:';

/** The drafts that storage refused. These last as long as the page. */
const unsaved = new Map<string, Draft>();

/** All the drafts, the latest first. */
export function listDrafts(): Draft[] {
  const keys = withStorage((storage) => Object.keys(storage)) ?? [];
  const ids = keys.filter((key) => key.startsWith(PREFIX)).map((key) => key.slice(PREFIX.length));
  return [...new Set([...ids, ...unsaved.keys()])]
    .flatMap((id) => findDraft(id) ?? [])
    .sort((a, b) => b.savedAt - a.savedAt);
}

export function findDraft(id: string): Draft | undefined {
  const draft = unsaved.get(id) ?? withStorage((storage) => JSON.parse(storage[PREFIX + id]));
  return isWork(draft) ? (draft as Draft) : undefined;
}

/** Says how much will outlast the page. Storage holds a few megabytes, which an input may pass. */
export function saveDraft(draft: Draft): 'all' | 'spec' | 'nothing' {
  unsaved.delete(draft.id);
  if (store(draft)) return 'all';
  unsaved.set(draft.id, draft);
  return store({ ...draft, input: '' }) ? 'spec' : 'nothing';
}

export function deleteDraft(id: string): void {
  unsaved.delete(id);
  withStorage((storage) => storage.removeItem(PREFIX + id));
}

/** Calls back with the id of each draft that another tab changes. */
export function watchDrafts(onChange: (id: string) => void): void {
  addEventListener('storage', ({ key }) => {
    if (key?.startsWith(PREFIX)) onChange(key.slice(PREFIX.length));
  });
}

function store(draft: Draft): true | undefined {
  return withStorage((storage) => {
    storage.setItem(PREFIX + draft.id, JSON.stringify(draft));
    return true as const;
  });
}

/** Gives `undefined` if storage is turned off or full, or holds something else than JSON. */
function withStorage<Result>(use: (storage: Storage) => Result): Result | undefined {
  try {
    return use(localStorage);
  } catch {
    return undefined;
  }
}

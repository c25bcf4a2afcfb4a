// Decides what the editors show, and keeps it from being lost. Each entry in the browser's history
// has the address of a sample, a link or a draft. Samples and links never change: the first edit of
// one makes a draft, which takes its place in the history and is saved as the visitor types.

import { deleteDraft, findDraft, listDrafts, saveDraft, watchDrafts } from './drafts.js';
import { decodeLink } from './link.js';
import { SAMPLES } from './samples.js';
import type { Work } from './work.js';

export interface Address {
  readonly draft?: string;
  readonly sample?: string;
  readonly link?: string;
  /** Beside `link`: the visitor has let its spec run. */
  readonly mayRun?: boolean;
}

/** What a workspace needs of the page. */
export interface WorkspaceView {
  read(): Work;
  show(work: Work): void;
  /** The current address or the list of drafts has changed. */
  listChanged(): void;
  /** Shows a warning, or with '' removes it. */
  warn(message: string): void;
}

interface Opened {
  readonly address: Address;
  readonly name: string;
  readonly mayRun: boolean;
}

const SAVE_PAUSE_MS = 400;
const LINK_NAME = 'Shared spec';
const DAMAGED_LINK = 'This link is cut short or damaged, so it was not opened.';
const SAVE_WARNINGS = {
  all: '',
  spec: 'This browser has no room to save the input. Only the spec will survive a reload.',
  nothing: 'This browser does not let the page save your work. Use Share to keep it in a link.',
};

export class Workspace {
  current: Opened = { address: {}, name: '', mayRun: false };
  private saveTimer?: number;
  /** Another tab has changed the current draft, so an edit here has to begin a new one. */
  private isOutdated = false;
  private latestOpening = 0;

  constructor(private readonly view: WorkspaceView) {
    addEventListener('popstate', () => this.restore());
    addEventListener('pagehide', () => this.savePending());
    document.addEventListener('visibilitychange', () => this.savePending());
    watchDrafts((id) => {
      this.isOutdated ||= id === this.current.address.draft;
      view.listChanged();
    });
  }

  /** Opens what the history's current entry has, or for a new entry what its URL names. */
  async restore(): Promise<void> {
    this.savePending();
    const opening = ++this.latestOpening;
    const wanted: Address = history.state ?? addressInUrl();
    const found = await find(wanted);
    const { address, name, mayRun, work } = found ?? (await find(defaultAddress()))!;
    if (opening !== this.latestOpening) return;
    // Reading a link takes a moment, in which the previous work could still be edited.
    this.savePending();
    this.isOutdated = false;
    this.settle({ address, name, mayRun });
    this.view.warn(wanted.link !== undefined && !found ? DAMAGED_LINK : '');
    this.view.show(work);
  }

  open(address: Address): Promise<void> {
    history.pushState(address, '', urlOf(address));
    return this.restore();
  }

  edited(): void {
    clearTimeout(this.saveTimer);
    this.saveTimer = window.setTimeout(() => this.savePending(), SAVE_PAUSE_MS);
    if (this.current.address.draft !== undefined && !this.isOutdated) return;

    const draft = crypto.getRandomValues(new Uint32Array(2)).join('-');
    this.current = { ...this.current, address: { draft }, name: draftName(this.current.name) };
    this.isOutdated = false;
    this.savePending();
    this.settle(this.current);
  }

  /** Records that the visitor lets a spec from a link run. */
  allow(): void {
    const { address, name } = this.current;
    this.settle({ address: { ...address, mayRun: true }, name, mayRun: true });
    if (address.draft !== undefined) this.edited();
  }

  deleteCurrent(): Promise<void> {
    this.savePending();
    deleteDraft(this.current.address.draft!);
    return this.restore();
  }

  private settle(opened: Opened): void {
    this.current = opened;
    history.replaceState(opened.address, '', urlOf(opened.address));
    this.view.listChanged();
  }

  private savePending(): void {
    if (this.saveTimer === undefined) return;
    clearTimeout(this.saveTimer);
    this.saveTimer = undefined;
    const { address, name, mayRun } = this.current;
    const draft = { ...this.view.read(), id: address.draft!, name, mayRun, savedAt: Date.now() };
    this.view.warn(SAVE_WARNINGS[saveDraft(draft)]);
  }
}

/** A draft is in this browser alone, so its URL is the page's own. */
export function urlOf({ sample, link }: Address): string {
  const url = new URL(location.href);
  url.hash = link ? `link=${link}` : sample ? `sample=${sample}` : '';
  return url.href;
}

/** Anyone can write a URL, so it can neither name a draft nor say that a spec may run. */
function addressInUrl(): Address {
  const fields = new URLSearchParams(location.hash.slice(1));
  return { sample: fields.get('sample') ?? undefined, link: fields.get('link') ?? undefined };
}

function defaultAddress(): Address {
  const [latest] = listDrafts();
  return latest ? { draft: latest.id } : { sample: SAMPLES[0].name };
}

async function find(address: Address): Promise<(Opened & { work: Work }) | undefined> {
  const { draft, sample, link, mayRun = false } = address;
  if (draft !== undefined) {
    const work = findDraft(draft);
    return work && { address: { draft }, name: work.name, mayRun: work.mayRun, work };
  }
  if (link !== undefined) {
    const work = await decodeLink(link);
    return work && { address: { link, mayRun }, name: LINK_NAME, mayRun, work };
  }
  const work = SAMPLES.find(({ name }) => name === sample);
  return work && { address: { sample }, name: work.name, mayRun: true, work };
}

/** The first of "json.ts (edit 1)", "json.ts (edit 2)", … that no draft has. */
function draftName(origin: string): string {
  const taken = new Set(listDrafts().map(({ name }) => name));
  for (let number = 1; ; number++) {
    const name = `${origin.replace(/ \(edit \d+\)$/, '')} (edit ${number})`;
    if (!taken.has(name)) return name;
  }
}

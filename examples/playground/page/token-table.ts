// The table of tokens, a page at a time. One row is the current one. It follows the caret in the
// input, and the keys move it across pages.

import { escape, printable } from '../../../src/text/printable.js';
import { indexAt, type Listing, textOf } from '../workers/listing.js';
import { scanner } from '../workers/queues.js';
import { byId, counted, element, row } from './dom.js';
import type { InputEditor } from './input-editor.js';
import { Latest } from './latest.js';
import { ERROR_KIND, tokenLook } from './token-look.js';

const PAGE_ROWS = 200;
const LONGEST_TEXT = 200;
const TYPING_PAUSE_MS = 100;
const NO_ROW = -1;

/** How many rows each key moves. */
const STEPS: Record<string, number | undefined> = {
  ArrowUp: -1,
  ArrowDown: 1,
  PageUp: -10,
  PageDown: 10,
  Home: -Infinity,
  End: Infinity,
};

const grid = byId('token-grid');
const frame = grid.parentElement!;
const rows = byId('tokens');
const summary = byId('token-count');
const nextError = byId<HTMLButtonElement>('next-error');
const pageNumber = byId<HTMLInputElement>('page-number');

export class TokenTable {
  private wasm?: Uint8Array;
  private listing?: Listing;
  private current = NO_ROW;
  private page = 0;
  /** The caret in the input, if the visitor was there more lately than in the table. */
  private caret?: number;
  private readonly scanning = new Latest((message) => this.show(undefined, message));

  constructor(private readonly input: InputEditor) {
    input.onCaret = (offset) => {
      this.caret = offset;
      if (this.listing) this.moveTo(indexAt(this.listing, offset));
    };
    grid.onkeydown = (event) => this.handleKey(event);
    nextError.onclick = () => this.pickNextError();
    pageNumber.onchange = () => this.turnTo(Math.trunc(pageNumber.valueAsNumber) - 1 || 0);
    byId('previous-page').onclick = () => this.turnTo(this.page - 1);
    byId('next-page').onclick = () => this.turnTo(this.page + 1);
  }

  /** Lists the tokens that this module finds in the input. Without one, the table is empty. */
  use(wasm: Uint8Array | undefined): void {
    this.wasm = wasm;
    if (wasm) return this.refresh(0);
    this.scanning.cancel();
    this.show(undefined, 'follow once the spec has compiled');
  }

  /** Forgets the current row, for a new input. */
  rewind(): void {
    this.current = NO_ROW;
    this.caret = undefined;
  }

  refresh(pauseMs = TYPING_PAUSE_MS): void {
    const { wasm } = this;
    if (!wasm) return;
    grid.ariaBusy = 'true';
    this.scanning.start(async (signal) => {
      this.show(await scanner.run('list', { wasm, text: this.input.text }, signal));
    }, pauseMs);
  }

  private show(listing: Listing | undefined, note = ''): void {
    this.listing = listing;
    const { length = 0 } = listing?.kinds ?? {};
    const { errorCount = 0 } = listing ?? {};
    const errors = errorCount > 0 ? ` · ${counted(errorCount, 'error')}` : '';
    summary.textContent = listing ? length.toLocaleString('en') + errors : note;
    nextError.hidden = errorCount === 0;
    const pages = Math.ceil(length / PAGE_ROWS);
    byId('pager').hidden = pages < 2;
    byId('page-count').textContent = pages.toLocaleString('en');
    pageNumber.max = String(pages);
    grid.ariaRowCount = String(length + 1);
    grid.ariaBusy = 'false';

    rows.replaceChildren();
    if (!listing) return;
    this.moveTo(this.caret === undefined ? this.current : indexAt(listing, this.caret));
  }

  private handleKey(event: KeyboardEvent): void {
    const step = STEPS[event.key];
    if (step !== undefined) {
      this.pick(this.current + step);
    } else if (event.key === 'Enter' && this.listing && this.current !== NO_ROW) {
      this.input.select(this.listing.starts[this.current], this.listing.ends[this.current]);
    } else {
      return;
    }
    event.preventDefault();
  }

  /** After the last error comes the first again. */
  private pickNextError(): void {
    const { kinds } = this.listing!;
    const next = kinds.indexOf(ERROR_KIND, this.current + 1);
    this.pick(next < 0 ? kinds.indexOf(ERROR_KIND) : next);
  }

  private turnTo(page: number): void {
    this.pick(Math.min(page, Number(pageNumber.max) - 1) * PAGE_ROWS);
  }

  /** Moves to a row as the visitor asks, and shows its token in the input. */
  private pick(index: number): void {
    if (!this.listing?.kinds.length) return;
    this.caret = undefined;
    this.moveTo(Math.max(index, 0));
    this.input.reveal(this.listing.starts[this.current], this.listing.ends[this.current]);
  }

  private moveTo(index: number): void {
    const { length } = this.listing!.kinds;
    this.current = Math.min(index, length - 1);
    const page = Math.floor(Math.max(this.current, 0) / PAGE_ROWS);
    const first = page * PAGE_ROWS;
    if (page !== this.page || !rows.hasChildNodes()) {
      const count = Math.min(PAGE_ROWS, length - first);
      rows.replaceChildren(...Array.from({ length: count }, (_, i) => this.rowOf(first + i)));
    }
    this.page = page;
    pageNumber.valueAsNumber = page + 1;

    rows.querySelector('[aria-selected]')?.removeAttribute('aria-selected');
    const selected = rows.children[this.current - first] as HTMLElement | undefined;
    grid.setAttribute('aria-activedescendant', selected?.id ?? '');
    if (!selected) return frame.scrollTo(0, 0);
    selected.ariaSelected = 'true';
    // `scrollIntoView` would scroll the page too, away from the input that is being typed in.
    const { offsetTop, offsetHeight } = selected;
    const lowest = offsetTop + offsetHeight - frame.clientHeight;
    frame.scrollTop = Math.min(Math.max(frame.scrollTop, lowest), offsetTop - rows.offsetTop);
  }

  private rowOf(index: number): HTMLElement {
    const listing = this.listing!;
    const kind = listing.kinds[index];
    const { before, text, after } = textOf(listing, index, LONGEST_TEXT);
    const created = row(
      this.input.placeOf(listing.starts[index]),
      element('span', tokenLook(kind), printable(listing.types[kind])),
      element('code', {}, ...shownAsBytes(before), printable(text), ...shownAsBytes(after)),
    );
    created.id = `token-${index}`;
    created.ariaRowIndex = String(index + 2);
    created.onclick = () => this.pick(index);
    return created;
  }
}

function shownAsBytes(bytes: Uint8Array): HTMLElement[] {
  const look = { class: 'byte', title: 'A byte that is only a part of a character' };
  return Array.from(bytes, (byte) => element('span', look, escape(byte)));
}

// The race: the current lexer is compiled in each layout, and all are timed on one input.

import type { Layout } from 'wasmlex';
import { megabytesPerSecond } from '../../../src/measure/race.js';
import { LAYOUTS } from '../../../src/plan/layout-names.js';
import type { Build } from '../workers/compiler.worker.js';
import { compiler } from '../workers/queues.js';
import { byId, element, row, size } from './dom.js';
import type { InputEditor } from './input-editor.js';
import { Latest } from './latest.js';

const INTRODUCTION =
  'The same rules can be compiled in several layouts. Time them here: a file stays in your browser.';

const raceInput = byId<HTMLButtonElement>('race-input');
const raceFile = byId<HTMLButtonElement>('race-file');
const chooser = byId<HTMLInputElement>('file');

export class Race {
  private build?: Build;
  /** The current lexer in the layouts compiled so far, which further races use again. */
  private readonly modules = new Map<Layout, Uint8Array>();
  private readonly racing = new Latest(show);

  constructor(input: InputEditor) {
    raceInput.onclick = () => this.start(new Blob([input.text]), 'the input');
    raceFile.onclick = () => chooser.click();
    chooser.onchange = () => {
      const file = chooser.files?.[0];
      if (file) this.start(file, file.name);
      // Otherwise, choosing the same file again would be no change.
      chooser.value = '';
    };
  }

  /** Ends any race of the previous lexer. Without a build, the buttons are disabled. */
  use(build: Build | undefined): void {
    this.build = build;
    this.racing.cancel();
    this.modules.clear();
    if (build) this.modules.set('code', build.wasm);
    raceInput.disabled = raceFile.disabled = chooser.disabled = !build;
    show(INTRODUCTION);
  }

  private start(file: Blob, name: string): void {
    if (!this.build) return;
    const { source } = this.build;
    this.racing.start(async (signal) => {
      const bytes = new Uint8Array(await file.arrayBuffer());
      signal.throwIfAborted();
      checkInput(bytes, name);
      for (const layout of LAYOUTS.filter((layout) => !this.modules.has(layout))) {
        show(`Compiling the layout “${layout}”…`);
        this.modules.set(layout, await compiler.run('inLayout', { source, layout }, signal));
      }

      show('Timing…');
      const modules = LAYOUTS.map((layout) => this.modules.get(layout)!);
      const timing = await compiler.run('time', { modules, bytes }, signal);
      const total = bytes.length * timing.copies;
      const speeds = timing.milliseconds.map((time) => megabytesPerSecond(total, time));
      const sentences = [
        timing.copies > 1
          ? `On ${name}, repeated to ${size(total)}, which is easier than real text.`
          : `On ${name}, ${size(total)}.`,
        timing.hasErrors ? 'It has error tokens.' : '',
      ];
      show(sentences.join(' '), resultRows(speeds, modules));
    });
  }
}

function checkInput(bytes: Uint8Array, name: string): void {
  if (bytes.length === 0) throw new Error(`There is nothing to time: ${name} is empty.`);
  const byteOrderMark = (bytes[0] << 8) | bytes[1];
  if (byteOrderMark === 0xfeff || byteOrderMark === 0xfffe) {
    throw new Error(`${name} is UTF-16. Save it as UTF-8, and choose it again.`);
  }
}

function resultRows(speeds: number[], modules: Uint8Array[]): HTMLElement[] {
  const best = Math.max(...speeds);
  return speeds.map((speed, i) => {
    const bar = element('div', {
      class: speed === best ? 'bar winner' : 'bar',
      style: `width: ${(100 * speed) / best}%`,
    });
    return row(LAYOUTS[i], bar, `${Math.round(speed)} MB/s`, size(modules[i].length));
  });
}

function show(note: string, rows: HTMLElement[] = []): void {
  byId('race').replaceChildren(...rows);
  byId('race-note').textContent = note;
}

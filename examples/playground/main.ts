import { type Lexer, load } from 'wasmlex/runtime';
import { ask } from './compiler.js';
import { Editor, lexHighlighting } from './editors.js';
import type { Build, Source } from './jobs.js';
import { SAMPLES } from './samples.js';
import { diagnosticItem, raceRows, size, tokenRows, tokenSummary } from './views.js';

const TYPING_PAUSE_MS = 200;
const RACE_INTRODUCTION =
  'Each layout is another shape of the same scanner. Your file stays in this browser.';

const byId = <Element = HTMLElement>(id: string): Element => document.getElementById(id) as Element;
const sample = byId<HTMLSelectElement>('sample');
const ruleTokens = byId<HTMLInputElement>('rule-tokens');
const download = byId<HTMLAnchorElement>('download');
const picture = byId<HTMLImageElement>('picture');
const fileChooser = byId<HTMLInputElement>('file');

const spec = new Editor(byId('spec'), 'Lex file', scheduleBuild, lexHighlighting);
// An editor can't be changed while it is reporting a change.
const input = new Editor(byId('input'), 'Input', () => queueMicrotask(showTokens));

let lexer: Lexer | undefined;
let building = Promise.resolve();
let latestEdit = 0;

function source(): Source {
  return { text: spec.text, ruleTokens: ruleTokens.checked };
}

/** One build runs at a time, and only for the latest edit. */
function scheduleBuild(): void {
  const edit = ++latestEdit;
  if (lexer) byId('status').textContent = 'Compiling…';
  const build = async (): Promise<void> => {
    if (edit !== latestEdit) return;
    const result = await ask('build', source());
    const built = result.module && (await load(result.module.wasm));
    if (edit === latestEdit) showBuild(result, built);
  };
  setTimeout(() => {
    building = building.then(build).catch((error) => showFailure(error.message));
  }, TYPING_PAUSE_MS);
}

function showBuild({ diagnostics, module }: Build, built: Lexer | undefined): void {
  const shown = diagnostics.filter(({ severity }) => severity !== 'note');
  byId('diagnostics').replaceChildren(
    ...shown.map((one) => diagnosticItem(one, spec.select.bind(spec))),
  );
  showRace(RACE_INTRODUCTION);
  if (!module) return showFailure('The Lex file has errors');

  lexer = built;
  document.body.classList.remove('stale');
  byId('status').textContent = `Compiled to ${size(module.wasm.length)} of WebAssembly`;
  byId('state-count').textContent = `${module.states} state${module.states === 1 ? '' : 's'}`;
  download.href = replaceUrl(download.href, module.wasm.slice(), 'application/wasm');
  picture.src = byId<HTMLAnchorElement>('picture-link').href = replaceUrl(
    picture.src,
    module.svg,
    'image/svg+xml',
  );
  picture.hidden = false;
  showTokens();
}

function showFailure(message: string): void {
  document.body.classList.add('stale');
  byId('status').textContent = message;
  URL.revokeObjectURL(download.href);
  download.removeAttribute('href');
}

function replaceUrl(old: string, content: BlobPart, type: string): string {
  URL.revokeObjectURL(old);
  return URL.createObjectURL(new Blob([content], { type }));
}

function showTokens(): void {
  if (!lexer) return;
  const tokens = lexer.tokenize(input.text);
  input.colour(tokens);
  byId('tokens').replaceChildren(...tokenRows(tokens, input.select.bind(input)));
  byId('token-count').textContent = tokenSummary(tokens);
}

async function runRace(file: Blob, name: string): Promise<void> {
  const buttons = [byId('race-input'), byId('race-file')];
  for (const button of buttons) button.toggleAttribute('disabled', true);
  showRace('Compiling and timing each layout…');
  try {
    const race = await ask('race', { ...source(), file });
    const repeated = race.copies > 1 ? ', repeated. Repeated text is easier than real text' : '';
    showRace(`${size(race.bytes)}: ${name}${repeated}.`, raceRows(race));
  } catch (error) {
    showRace((error as Error).message);
  }
  for (const button of buttons) button.toggleAttribute('disabled', false);
}

function showRace(note: string, rows: HTMLElement[] = []): void {
  byId('race').replaceChildren(...rows);
  byId('race-note').textContent = note;
}

/** Goes between the whole picture and its full size, with the place that was clicked in view. */
function zoom({ offsetX, offsetY }: MouseEvent): void {
  const [x, y] = [offsetX / picture.width, offsetY / picture.height];
  picture.classList.toggle('zoomed');
  const frame = picture.parentElement!;
  frame.scrollTo(
    x * picture.width - frame.clientWidth / 2,
    y * picture.height - frame.clientHeight / 2,
  );
}

function showSample(): void {
  ({ spec: spec.text, input: input.text } = SAMPLES[sample.selectedIndex]);
}

sample.append(...SAMPLES.map(({ name }) => new Option(name)));
sample.onchange = showSample;
ruleTokens.onchange = scheduleBuild;
picture.onclick = zoom;
byId('race-input').onclick = () => runRace(new Blob([input.text]), 'the input');
byId('race-file').onclick = () => fileChooser.click();
fileChooser.onchange = async () => {
  const file = fileChooser.files?.[0];
  if (file) await runRace(file, file.name);
  fileChooser.value = '';
};
showRace(RACE_INTRODUCTION);
showSample();

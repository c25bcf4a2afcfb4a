// The playground, from an edit to its results:
//
//   work/      keeps what is in the editors: samples, drafts and links
//   sandbox/   runs the code of a TypeScript spec
//   workers/   compile the spec, scan the input and draw the DFA
//   page/      has the editors and a panel for each result
//
// Results always belong to the rules on show. An edit of the rules withdraws them at once, and
// cancels all that is being done for the old rules.

import { type Lexer, load } from 'wasmlex/runtime';
import { showDiagnostics } from './page/diagnostics.js';
import { byId, size } from './page/dom.js';
import { offerDownloads } from './page/downloads.js';
import { InputEditor } from './page/input-editor.js';
import { Latest } from './page/latest.js';
import { showPicture } from './page/picture.js';
import { Race } from './page/race.js';
import { SpecEditor } from './page/spec-editor.js';
import { TokenTable } from './page/token-table.js';
import { share, showChoices } from './page/toolbar.js';
import { runInSandbox } from './sandbox/sandbox.js';
import { isLexFile, RULE_TOKENS, type Work } from './work/work.js';
import { Workspace } from './work/workspace.js';
import type { Build, Checked } from './workers/compiler.worker.js';
import { compiler } from './workers/queues.js';

const TYPING_PAUSE_MS = 250;

const ruleTokensMenu = byId<HTMLSelectElement>('rule-tokens');
const spec = new SpecEditor(byId('spec'), 'Spec', rulesEdited);
const input = new InputEditor(byId('input'), 'Input', inputEdited);
const table = new TokenTable(input);
const race = new Race(input);
const building = new Latest(showNoLexer);
const workspace: Workspace = new Workspace({
  read: readWork,
  show: showWork,
  listChanged: () => showChoices(workspace),
  warn: (message) => (byId('warning').textContent = message),
});

/** The first build has to wait for the compiler's download, which is most of the page's size. */
let isCompilerLoaded = false;

function readWork(): Work {
  const ruleTokens = RULE_TOKENS[ruleTokensMenu.selectedIndex];
  return { spec: spec.text, input: input.text, ruleTokens };
}

function showWork(work: Work): void {
  spec.open(work.spec);
  input.open(work.input);
  ruleTokensMenu.selectedIndex = RULE_TOKENS.indexOf(work.ruleTokens);
  table.rewind();
  showDiagnostics([], spec);
  showResults(undefined, undefined);
  rebuild(0);
}

function rulesEdited(): void {
  workspace.edited();
  rebuild(TYPING_PAUSE_MS);
}

function inputEdited(): void {
  workspace.edited();
  table.refresh();
}

function rebuild(pauseMs: number): void {
  const isLex = isLexFile(spec.text);
  byId('format').textContent = isLex ? 'Lex file' : 'TypeScript';
  byId('lex-options').hidden = !isLex;
  byId('consent').hidden = workspace.current.mayRun;
  offerDownloads(undefined);
  race.use(undefined);
  if (!workspace.current.mayRun) {
    building.cancel();
    return showStatus('idle', 'Not run yet');
  }

  showStatus('busy', isCompilerLoaded ? 'Compiling…' : 'Loading the compiler…');
  building.start(async (signal) => {
    const { diagnostics, value: build } = await compile(spec.text, signal);
    isCompilerLoaded = true;
    const lexer = build && (await load(build.wasm));
    signal.throwIfAborted();
    if (build) {
      showResults(build, lexer);
      showStatus('ready', `Compiled to ${size(build.wasm.length)} of WebAssembly`);
    } else {
      showNoLexer('The spec has errors');
    }
    showDiagnostics(diagnostics, spec);
  }, pauseMs);
}

async function compile(text: string, signal: AbortSignal): Promise<Checked<Build>> {
  if (isLexFile(text)) {
    const ruleTokens = RULE_TOKENS[ruleTokensMenu.selectedIndex];
    return compiler.run('build', { text, ruleTokens }, signal);
  }
  const { diagnostics, value: code } = await compiler.run('prepare', text, signal);
  if (code === undefined) return { diagnostics };
  return compiler.run('build', { text, outcome: await runInSandbox(code, signal) }, signal);
}

function showNoLexer(reason: string): void {
  showDiagnostics([], spec);
  showResults(undefined, undefined);
  showStatus('failed', reason);
}

function showResults(build: Build | undefined, lexer: Lexer | undefined): void {
  input.colourWith(lexer);
  table.use(build?.wasm);
  showPicture(build?.diagram);
  offerDownloads(build);
  race.use(build);
}

/** While the page is busy, its styles fade the tokens and the picture of the previous rules. */
function showStatus(state: 'idle' | 'busy' | 'ready' | 'failed', text: string): void {
  document.body.dataset.state = state;
  byId('status').textContent = text;
}

ruleTokensMenu.onchange = rulesEdited;
byId('share').onclick = () => share(readWork());
byId('run').onclick = () => {
  workspace.allow();
  spec.select(0);
  rebuild(0);
};
void workspace.restore();

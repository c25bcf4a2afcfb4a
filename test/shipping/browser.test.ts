import { cpSync } from 'node:fs';
import { join } from 'node:path';
import type { Browser } from 'playwright-core';
import { build } from 'vite';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { compile } from 'wasmlex';
import json from '../../examples/json.js';
import wasmlex from '../../src/plugin/vite.js';
import { MAIN, ROOT, succeed } from '../support/cli.js';
import { project, temporaryFolder, writeFiles } from '../support/project.js';
import { hasChromium, launch, serve } from '../support/browser.js';

const PAGE = '<!doctype html><script type="module" src="./app.js"></script><body>';
const TYPES = `(lexer) => [...lexer.tokenize('[1, "é"]')].map((token) => token.type).join(' ')`;
const EXPECTED = '[ number , string ]';

describe.runIf(hasChromium)('in Chromium, under a strict script policy', () => {
  const site = temporaryFolder({ 'index.html': PAGE });
  let browser: Browser;

  beforeAll(async () => {
    const { wasm } = await compile(json);
    writeFiles(site, { 'json.wasm': wasm, 'json.txt': wasm });
    cpSync(join(ROOT, 'dist/runtime'), join(site, 'runtime'), { recursive: true });
    succeed(process.execPath, [MAIN, 'build', 'examples/json.ts', '-o', join(site, 'json.js')]);
    browser = await launch();
  });
  afterAll(() => browser?.close());

  async function open(folder: string, ready: string) {
    const page = await browser.newPage();
    const failed = new Promise((_, reject) => page.on('pageerror', reject));
    await Promise.race([
      failed,
      page.goto(await serve(folder)).then(() => page.waitForSelector(ready)),
    ]);
    return page;
  }

  /** Runs a script that calls `show`, and returns what it shows. */
  async function shownBy(script: string) {
    const show = `(text) => document.body.append(Object.assign(document.createElement('p'), { textContent: text }))`;
    writeFiles(site, { 'app.js': `const show = ${show}, types = ${TYPES};\n${script}` });
    return (await open(site, 'p')).textContent('p');
  }

  test('the policy is in force', async () => {
    expect(await shownBy(`try { eval('1') } catch (error) { show(error.name) }`)).toBe('EvalError');
  });

  test.each([
    ['a URL', `new URL('json.wasm', location)`],
    ['the promise of a response', `fetch('json.wasm')`],
    ['a response with the wrong MIME type', `await fetch('json.txt')`],
  ])('load takes %s', async (_, source) => {
    const script = `import { load } from './runtime/index.js'; show(types(await load(${source})));`;
    expect(await shownBy(script)).toBe(EXPECTED);
  });

  test('load names the URL and status of a missing file', async () => {
    const message = await shownBy(`import { load } from './runtime/index.js';
      load(new URL('gone.wasm', location)).catch((error) => show(error.message));`);
    expect(message).toContain('gone.wasm');
    expect(message).toMatch(/\b404\b/);
  });

  test.each([
    ['a shared buffer', 'new SharedArrayBuffer(size)'],
    ['a resizable buffer', 'new ArrayBuffer(size, { maxByteLength: 2 * size })'],
    ['a growable shared buffer', 'new SharedArrayBuffer(size, { maxByteLength: 2 * size })'],
  ])('the module and the input may lie in %s', async (_, buffer) => {
    const long = `"${'é'.repeat(2000)}"`;
    const shown = await shownBy(`import { load } from './runtime/index.js';
      const placed = (bytes, size = bytes.length) => {
        const view = new Uint8Array(${buffer});
        return view.set(bytes), view;
      };
      const lexer = await load(placed(await (await fetch('json.wasm')).bytes()));
      const input = placed(new TextEncoder().encode('[12,\\n${long}]?'));
      const cursor = lexer.cursor(input, { strict: true }), seen = [];
      try {
        while (cursor.next()) seen.push(cursor.text + cursor.line);
      } catch (error) {
        seen.push(error.name);
      }
      for (const tokens of [lexer.tokenize(input), lexer.stream().end(input)]) seen.push(tokens.at(3).text);
      show(seen.join(' '));`);
    expect(shown).toBe(`[1 121 ,1 ${long}2 ]2 LexError ${long} ${long}`);
  });

  test('a cursor throws once its buffer has been transferred', async () => {
    const shown = await shownBy(`import lexer from './json.js';
      const input = new TextEncoder().encode('1 '.repeat(200000)), cursor = lexer.cursor(input);
      cursor.next();
      input.buffer.transfer();
      try { while (cursor.next()); } catch (error) { show(error); }`);
    expect(shown).toMatch(/^TypeError: .*detached or shrunk/);
  });

  test('a token can be cloned, and read takes the body of a response', async () => {
    const shown = await shownBy(`import lexer from './json.js';
      const seen = [];
      for await (const tokens of lexer.withValues({ number: Number }).read(new Response('[1').body))
        seen.push(...structuredClone([...tokens]).map(({ type, value }) => [type, value]));
      show(JSON.stringify(seen));`);
    expect(shown).toBe('[["[","["],["number",1]]');
  });

  test('the generated module runs in a page', async () => {
    expect(await shownBy(`import lexer from './json.js'; show(types(lexer));`)).toBe(EXPECTED);
  });

  test('the generated module runs in a worker', async () => {
    writeFiles(site, {
      'worker.js': `import lexer from './json.js'; postMessage((${TYPES})(lexer));`,
    });
    const script = `new Worker('worker.js', { type: 'module' }).onmessage = ({ data }) => show(data);`;
    expect(await shownBy(script)).toBe(EXPECTED);
  });

  test('an app built by Vite highlights CodeMirror as the user types', async () => {
    const files = {
      'index.html': PAGE,
      'tiny.lexer.ts': `import { defineLexer } from 'wasmlex';
        export default defineLexer({
          tokens: { word: /\\w+/, space: /\\s+/, comment: { match: '{', mode: 'inside' } },
          modes: { inside: { comment: [/[^}]+/, { match: '}', mode: 'main' }] } },
        });`,
      'app.js': `import { StreamLanguage, syntaxHighlighting } from '@codemirror/language';
        import { EditorView } from '@codemirror/view';
        import { classHighlighter } from '@lezer/highlight';
        import toCodeMirror from 'wasmlex/codemirror';
        import lexer from './tiny.lexer.ts?wasmlex';
        const language = StreamLanguage.define(toCodeMirror(lexer, { word: 'keyword', comment: 'comment' }));
        const extensions = [language, syntaxHighlighting(classHighlighter)];
        new EditorView({ parent: document.body, doc: 'one\\ntwo } three', extensions }).focus();`,
    };
    const root = project(files, ['@codemirror', '@lezer']);
    await build({ root, logLevel: 'silent', plugins: [wasmlex()] });

    const page = await open(join(root, 'dist'), '.tok-keyword');
    const styled = (name: string) => page.locator(`.tok-${name}`).allTextContents();
    expect(await styled('keyword')).toEqual(['one', 'two', 'three']);
    await page.keyboard.type('{');
    await expect.poll(() => styled('comment'), { timeout: 30_000 }).toEqual(['{one', 'two }']);
    expect(await styled('keyword')).toEqual(['three']);
  });
});

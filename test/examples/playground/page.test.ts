// The playground, built once as static files and used in browsers. A page takes seconds to load its
// compiler, so the tests share one wherever they can.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Browser, BrowserContext } from 'playwright-core';
import { afterAll, afterEach, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { loadSync } from 'wasmlex/runtime';
import { LAYOUTS } from '../../../src/plan/layout-names.js';
import {
  hasChromium,
  hasFirefox,
  launch,
  launchFirefox,
  startServer,
} from '../../support/browser.js';
import { ROOT, succeed } from '../../support/cli.js';
import { temporaryFolder } from '../../support/project.js';
import { curiousSpec, specWith } from './specs.js';
import { paste, PATIENT, Visitor } from './visitor.js';

const WORDS = specWith('word: /[a-z]+/, space: { match: /\\s+/, skip: true },');
const DIGITS = specWith('digits: /\\d+/,');
const MARKUP = '<script>document.title="ran"</script><img src=x>';
const read = (path: string) => readFileSync(join(ROOT, path), 'utf8');

const site = temporaryFolder();
let server: Awaited<ReturnType<typeof startServer>>;
let url: string;

beforeAll(async () => {
  if (!hasChromium && !hasFirefox()) return;
  succeed('npm', ['run', 'playground:build', '--', '--outDir', join(site, 'any/path')]);
  // The server sets no policy, so whatever confines a spec is the page's own doing.
  server = await startServer(site);
  url = `${server.url}any/path/`;
  return server.close;
});

describe.runIf(hasChromium)('in Chromium', () => {
  let browser: Browser;
  let context: BrowserContext;
  let visitor: Visitor;

  beforeAll(async () => {
    browser = await launch();
    context = await browser.newContext({ viewport: { width: 1400, height: 900 } });
    visitor = await Visitor.at(url, context);
  });
  afterEach(() => expect(visitor.errors).toEqual([]));
  afterAll(() => browser?.close());

  /** A visitor with storage of its own. */
  async function stranger(address: string, prepare?: (context: BrowserContext) => unknown) {
    const own = await browser.newContext({ viewport: { width: 360, height: 700 } });
    onTestFinished(() => own.close());
    await prepare?.(own);
    return Visitor.at(address, own);
  }

  test('a first visit shows a spec, its tokens and its DFA, and offers the languages', async () => {
    await visitor.compiled();
    expect((await visitor.rows()).slice(0, 2)).toEqual(['2:1 let let', '2:5 name letter']);
    expect(await visitor.texts('#spec .tok-keyword')).toContain('export');
    await visitor.seesPicture();
    expect(await visitor.texts('optgroup[label=Languages] option')).toEqual(
      expect.arrayContaining(['css.ts', 'html.ts', 'javascript.ts', 'lua.ts', 'python.ts']),
    );
    expect(await visitor.texts('option')).not.toContain('steering.ts');

    await visitor.page.selectOption('#open', 'json.ts');
    await visitor.compiled();
    expect((await visitor.rows())[1]).toBe('2:3 string "name"');
  });

  test("the README's first spec compiles", async () => {
    const [, spec] = /```ts\n([^]*?)```/.exec(read('README.md'))!;
    await visitor.write('Spec', spec);
    await visitor.compiled();
  });

  test('a diagnostic is underlined, and leads to its place', async () => {
    await visitor.write('Spec', specWith(`a: { match: 'a' as string, pusj: 'main' },`));
    expect(await visitor.refused()).toEqual([expect.stringMatching(/^error at 3:28 .*"pusj"/)]);
    expect(await visitor.texts('.cm-lintRange-error')).toEqual(['pusj']);
    expect(await visitor.rows()).toEqual([]);

    await visitor.button('error at 3:28').press('Enter');
    for (let i = 0; i < 4; i++) await visitor.page.keyboard.press('Delete');
    await visitor.page.keyboard.type('push');
    await visitor.compiled();
  });

  test('what a spec throws is shown at its place', async () => {
    await visitor.write('Spec', specWith('a: /a/ as RegExp, b: missing,'));
    expect(await visitor.refused()).toEqual([expect.stringMatching(/^error at 3:22 .*missing/)]);
    await visitor.write('Spec', `\nimport words from './words.js';\nexport default words;`);
    expect(await visitor.refused()).toEqual([
      expect.stringMatching(/^error at 2:.*only 'wasmlex'/),
    ]);
  });

  test('a spec reaches neither the page, its storage nor the network', async () => {
    await visitor.write('Input', 'x');
    await visitor.write('Spec', curiousSpec(`${server.url}from-spec`));
    await visitor.compiled();
    expect(await visitor.rows()).toEqual(['1:1 arithmetic x']);
    expect(server.requests).not.toContain('/from-spec');
  });

  test('a spec that never ends is stopped, and the page goes on', async () => {
    await visitor.write('Spec', specWith('', 'for (;;);'));
    expect(await visitor.refused()).toEqual([
      expect.stringContaining('did not finish in 3 seconds'),
    ]);
    expect(await visitor.page.locator('iframe').count()).toBe(0);
  });

  test("a hint names the page's own control, which then helps", async () => {
    await visitor.write('Input', 'a');
    await visitor.write('Spec', '%%\na { if (x) return A; else return B; }\n');
    const [diagnostic] = await visitor.refused();
    expect(diagnostic).toMatch(/^error at 2:.*“Rule tokens” set to “where needed”/);
    expect(diagnostic).not.toContain('--');
    await visitor.page.getByLabel('Rule tokens').selectOption('where needed');
    await visitor.compiled();
    expect(await visitor.rows()).toEqual(['1:1 rule1 a']);
  });

  test('bytes that are no character are shown as bytes', async () => {
    await visitor.write('Input', 'é😀x');
    await visitor.write('Spec', '%%\n\\xC3\\xA9\\xF0 return MOST;\nx return X;\n. return BYTE;\n');
    await visitor.compiled();
    expect(await visitor.rows()).toEqual([
      '1:1 MOST é\\xF0',
      '1:2 BYTE \\x9F',
      '1:2 BYTE \\x98',
      '1:2 BYTE \\x80',
      '1:4 X x',
    ]);
  });

  test('markup in the input or the spec stays text', async () => {
    await visitor.write('Input', MARKUP);
    await visitor.write(
      'Spec',
      specWith(`'<img src=x>': /<[^>]*>/, text: /[^<]+/, late: '<img>',`),
    );
    await visitor.compiled();
    const pieces = ['<script>', 'document.title="ran"', '</script>', '<img src=x>'];
    expect(await visitor.texts('#tokens code')).toEqual(pieces);
    expect(await visitor.texts('#input .token')).toEqual(pieces);
    expect(await visitor.texts('#diagnostics li')).toEqual([expect.stringContaining('<img>')]);
    expect(
      await visitor.page.locator('body script, img:not(#picture, .cm-widgetBuffer)').count(),
    ).toBe(0);
  });

  test('the colours and the table reach every token of a large input, by keyboard', async () => {
    const { keyboard } = visitor.page;
    await visitor.write('Spec', WORDS);
    await visitor.write('Input', `?${'one two three\n'.repeat(50_000)}last ! word`);
    await visitor.compiled();
    await visitor.sees('#token-count', '150,004 · 2 errors');
    await visitor.sees('#input .cm-line:last-child .token.error', '!');

    await keyboard.type('s 7');
    expect(await visitor.texts('#input .cm-line:last-child .token')).toEqual([
      'last',
      '!',
      'words',
      '7',
    ]);
    await visitor.sees('#token-count', '150,005 · 3 errors');

    await keyboard.press('Tab');
    await keyboard.press('Enter');
    expect(await visitor.currentRow()).toBe('1:1 error ?');
    await keyboard.press('Enter');
    expect(await visitor.currentRow()).toBe('50001:6 error !');
    await keyboard.press('Tab');
    await keyboard.press('Home');
    await keyboard.press('ArrowDown');
    expect(await visitor.currentRow()).toBe('1:2 word one');
    await visitor.page.getByLabel('Page', { exact: true }).fill('601');
    await keyboard.press('Enter');
    expect(await visitor.currentRow()).toBe('40000:9 word three');

    await visitor.page.locator('#token-grid').press('End');
    await keyboard.press('ArrowUp');
    await keyboard.press('Enter');
    await keyboard.type('other');
    await visitor.sees('#input .cm-line:last-child', 'last ! other 7');
    await visitor.write('Input', 'abc 123');
  });

  test('Tab reaches every control', async () => {
    await visitor.write('Spec', WORDS);
    await visitor.compiled();
    await visitor.button('Zoom').waitFor();
    await visitor.page.focus('#open');
    const reached: string[] = [];
    while (reached.at(-1) !== 'lexer.wasm' && reached.length < 30) {
      await visitor.page.keyboard.press('Tab');
      reached.push(
        await visitor.page.locator(':focus').evaluate((it) => it.ariaLabel ?? it.textContent!),
      );
    }
    const controls = await visitor.texts(':is(button, a):visible');
    expect(reached).toEqual(expect.arrayContaining([...controls, 'Spec', 'Input']));

    await visitor.button('Zoom').press('Space');
    expect(await visitor.page.getAttribute('#picture', 'class')).toBe('zoomed');
  });

  test('downloads are of the rules on show', async () => {
    await visitor.write('Spec', DIGITS);
    // The page is read in one go, since the new lexer may be ready at any moment.
    const offered = await visitor.editor('Spec').evaluate((editor) => {
      editor.dispatchEvent(new KeyboardEvent('keydown', { key: 'Enter', bubbles: true }));
      return document.querySelectorAll(':is(#download-panel, #race-panel) :enabled').length;
    });
    expect(offered).toBe(0);

    await visitor.compiled();
    expect(loadSync(await visitor.download('lexer.wasm')).types).toEqual(['error', 'digits']);
    expect(String(await visitor.download('lexer.d.mts'))).toContain('| "digits"');
    const cwd = temporaryFolder({
      'lexer.mjs': await visitor.download('lexer.mjs'),
      'use.mjs': `const text = '42';\n${await visitor.page.textContent('pre')}\nconsole.log(tokens[0].type);`,
    });
    expect(succeed(process.execPath, ['use.mjs'], { cwd })).toBe('digits\n');
  });

  test('a race times each layout, and an edit of the rules withdraws it', async () => {
    await visitor.write('Spec', DIGITS);
    await visitor.compiled();
    await visitor.page.setInputFiles('#file', {
      name: 'digits.txt',
      mimeType: 'text/plain',
      buffer: Buffer.from('1234567890'),
    });
    await visitor.sees('#race-note', 'On digits.txt');
    expect(await visitor.texts('#race td:first-child')).toEqual([...LAYOUTS]);
    expect(await visitor.texts('#race td:nth-child(3)')).toEqual(
      LAYOUTS.map(() => expect.stringMatching(/^[1-9]\d* MB/)),
    );

    // The new rules wait for the same worker, so the old race is over when they have compiled.
    await visitor.button('On the input').click();
    await visitor.sees('#race-note', 'Timing');
    await visitor.write('Spec', WORDS);
    await visitor.compiled();
    expect(await visitor.texts('#race td')).toEqual([]);
    await visitor.sees('#race-note', /^The same rules/);
  });

  test('work survives a sample, Back, a reload and a new tab, until it is deleted', async () => {
    const { page } = visitor;
    await visitor.write('Spec', DIGITS);
    await visitor.write('Input', 'mine');
    const name = await page.inputValue('#open');
    await page.selectOption('#open', 'calculator.l');
    await visitor.sees('#spec', '%option');
    await page.goBack();
    await visitor.sees('#input .cm-content', /^mine$/);

    await visitor.write('Input', 'just typed');
    await page.reload();
    await visitor.sees('#input .cm-content', /^just typed$/);
    await visitor.sees('#spec', 'digits');

    // Two tabs with one draft don't overwrite each other.
    const tab = await Visitor.at(url, context);
    await tab.sees('#input .cm-content', /^just typed$/);
    await tab.write('Input', 'other tab');
    await tab.page.selectOption('#open', 'calculator.l');
    await tab.page.close();
    await visitor.write('Input', 'this tab');
    expect(await page.inputValue('#open')).not.toBe(name);
    await page.selectOption('#open', name);
    await visitor.sees('#input .cm-content', /^other tab$/);

    page.once('dialog', (dialog) => dialog.accept());
    await visitor.button('Delete').click();
    await visitor.sees('#input .cm-content', /^this tab$/);
    expect(await visitor.texts('option')).not.toContain(name);
  });

  test('a link runs only once the visitor says so, and needs no pictures or wide screen', async () => {
    await visitor.write('Spec', WORDS);
    await visitor.write('Input', 'sent 😀');
    const [address, fragment] = (await visitor.share()).split('#');
    expect(address).toBe(url);

    // The guest opens it at a host that sends the strictest policy that the manual allows.
    const [policy] = /^default-src.*/m.exec(read('docs/playground.md'))!;
    const host = await startServer(site, { 'content-security-policy': policy });
    onTestFinished(host.close);
    const link = `${host.url}any/path/#${fragment}`;
    const guest = await stranger(link, (own) =>
      own.route(/\/viz-[^/]*$/, (route) => route.abort()),
    );
    await guest.sees('#input .cm-content', /^sent 😀$/);
    // Neither an edit nor a reload is consent.
    await guest.write('Spec', `${WORDS} `);
    await guest.page.reload();
    await guest.sees('#status', 'Not run yet');
    expect(guest.page.workers()).toEqual([]);

    await guest.button('Run this spec').press('Enter');
    await guest.sees('#picture-note', 'could not be loaded');
    await guest.compiled();
    expect(await guest.rows()).toEqual(['1:1 word sent', '1:6 error 😀']);
    expect(await guest.page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);

    await guest.page.context().unrouteAll();
    await guest.write('Spec', DIGITS);
    await guest.seesPicture();

    // The consent was for that spec alone.
    await guest.page.goto(link);
    await guest.sees('#status', 'Not run yet');
    await guest.page.goto(link.slice(0, -9));
    await guest.sees('#warning', 'cut short or damaged');
    await guest.page.goto(`${host.url}any/path/#sample=json.l`);
    await guest.sees('#input', 'Zürich');
    expect(guest.errors).toEqual([]);
  });

  test('without storage or the compiler, the page says so and still keeps the work', async () => {
    const guest = await stranger(url, async (own) => {
      await own.route(/compiler\.worker/, (route) => route.abort());
      await own.addInitScript(() => Object.defineProperty(window, 'localStorage', { value: null }));
    });
    await guest.sees('#status', 'The compiler could not be loaded.');
    await guest.write('Input', 'mine');
    await guest.sees('#warning', 'does not let the page save');
    await guest.page.selectOption('#open', 'json.l');
    await guest.page.goBack();
    await guest.sees('#input .cm-content', /^mine$/);
  });
});

test.runIf(hasFirefox())('in Firefox, a spec is written, run and shared', async () => {
  const browser = await launchFirefox(url);
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  const errors: string[] = [];
  page.on('pageerror', (error) => errors.push(String(error)));
  const sees = (selector: string, text: RegExp) => {
    const texts = () => page.$$eval(selector, (all) => all.map((it) => it.textContent).join(' '));
    return expect.poll(texts, PATIENT).toMatch(text);
  };
  const write = async (editor: string, text: string) => {
    await page.focus(`#${editor} .cm-content`);
    await page.keyboard.down('Control');
    await page.keyboard.press('a');
    await page.keyboard.up('Control');
    await page.$eval(`#${editor} .cm-content`, paste, text);
  };

  await page.goto(url);
  await sees('#tokens td', /^2:1 let let 2:5 name letter/);
  await page.waitForSelector('#picture:not([hidden])', PATIENT);

  await write('spec', specWith('a: /a/ as RegExp, b: missing,'));
  await sees('#diagnostics', /^error at 3:.*missing/);
  await write('input', 'x');
  await write('spec', curiousSpec(`${server.url}from-spec`));
  await sees('#tokens td', /^1:1 arithmetic x$/);
  expect(server.requests).not.toContain('/from-spec');

  await write('spec', WORDS);
  await page.click('#share');
  await page.waitForSelector('dialog[open]');
  await page.$eval('input#link', (field) => location.assign(field.value));
  await page.keyboard.press('Escape');
  await sees('#status', /Not run yet/);
  await page.click('#run');
  await page.type('#input .cm-content', 'a ');
  await sees('#input .token', /^a x$/);
  await page.reload();
  await sees('#input .cm-content', /^a x$/);
  // Firefox reports each request that the sandbox refused as an error.
  expect(errors.filter((error) => !error.includes('/from-spec'))).toEqual([]);
});

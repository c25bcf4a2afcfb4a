import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { loadSync } from 'wasmlex/runtime';
import { LAYOUTS } from '../../src/wasm/layout-names.js';
import { succeed } from '../support/cli.js';
import { temporaryFolder } from '../support/project.js';
import { hasChromium, launch, serve } from '../support/browser.js';

const HOSTILE = '<script>document.title="ran"</script><img src=x>';

test.runIf(hasChromium)('the playground, built as static files', { timeout: 400_000 }, async () => {
  const site = temporaryFolder();
  succeed('npm', ['run', 'playground:build', '--', '--outDir', join(site, 'any/path')]);
  const browser = await launch();
  onTestFinished(() => browser.close());
  const page = await browser.newPage({ viewport: { width: 1400, height: 900 } });
  page.setDefaultTimeout(120_000);
  const errors: Error[] = [];
  page.on('pageerror', (error) => errors.push(error));
  await page.goto(`${await serve(site)}any/path/`);

  const texts = (selector: string) => page.locator(selector).allTextContents();
  const status = (text: string) => page.locator('#status', { hasText: text }).waitFor();
  const type = async (editor: string, text: string) => {
    await page.getByRole('textbox', { name: editor }).press('ControlOrMeta+a');
    await page.keyboard.insertText(text);
  };

  // Each sample compiles without a warning.
  for (const [label, first] of [
    ['Calculator', 'LET'],
    ['JSON', '{'],
    ['Nested strings', 'KEYWORD'],
    ['TINY', 'READ'],
  ]) {
    await page.selectOption('#sample', { label });
    await status('Compiled');
    expect((await texts('#tokens .token'))[0]).toBe(first);
    expect(await texts('#diagnostics li')).toEqual([]);
  }

  // An error is shown with its line, as text, and there is nothing to download.
  await type('Lex file', '%%\n"<img>"{missing} ;\n');
  await status('errors');
  expect(await texts('#diagnostics li')).toEqual([
    expect.stringMatching(/^error on line 2 .*missing/),
  ]);
  expect(await page.getAttribute('#download', 'href')).toBeNull();

  // Markup in the input, or in the spec, stays text.
  await type(
    'Lex file',
    '%%\n"<"[^>]*">" return TAG;\n[^<]+ return TEXT;\n"<img>" return IMAGE;\n',
  );
  await type('Input', HOSTILE);
  await status('Compiled');
  const pieces = ['<script>', 'document.title="ran"', '</script>', '<img src=x>'];
  expect(await texts('#tokens td:last-child')).toEqual(pieces);
  expect(await texts('#input .token')).toEqual(pieces);
  expect(await texts('#diagnostics li')).toEqual([expect.stringContaining('<img>')]);
  expect(await page.locator('body script, #tokens img, #diagnostics img, img[src=x]').count()).toBe(
    0,
  );

  // The start, inside a tag, after a tag, and in text.
  expect(await page.textContent('#state-count')).toBe('4 states');
  await page.locator('#picture').evaluate((image: HTMLImageElement) => image.decode());

  const [download] = await Promise.all([page.waitForEvent('download'), page.click('#download')]);
  expect(
    loadSync(readFileSync(await download.path()))
      .tokenize('<a>b')
      .at(1)!.type,
  ).toBe('TEXT');

  await page.setInputFiles('#file', {
    name: 'page.html',
    mimeType: 'text/html',
    buffer: Buffer.from(HOSTILE),
  });
  await page.locator('#race-note', { hasText: 'page.html' }).waitFor();
  expect(await texts('#race td:first-child')).toEqual([...LAYOUTS]);
  expect(await texts('#race td:nth-child(3)')).toEqual(
    LAYOUTS.map(() => expect.stringMatching(/^[1-9]\d* MB/)),
  );
  expect(errors).toEqual([]);
});

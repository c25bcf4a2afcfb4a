import { join } from 'node:path';
import { tags } from '@lezer/highlight';
import { build } from 'esbuild';
import type { Browser } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { compile } from 'wasmlex';
import { loadSync } from 'wasmlex/runtime';
import { PUBLISHED } from '../../../bench/inputs/published.js';
import css from '../../../examples/css.js';
import html from '../../../examples/html.js';
import javascript from '../../../examples/javascript.js';
import lua from '../../../examples/lua.js';
import python from '../../../examples/python.js';
import { textOf } from '../../examples/support.js';
import { hasChromium, launch, serve } from '../../support/browser.js';
import { ROOT } from '../../support/cli.js';
import { temporaryFolder, writeFiles } from '../../support/project.js';
import { expectSameTokens } from '../../support/same-tokens.js';

const TAGS = Object.keys(tags).filter((name) => typeof tags[name] === 'object');

/** Each file is cut to about this length, which makes two segments. The comment spans their seam. */
const LENGTH = 35_000;
const COMMENT = [32_000, 33_000];

describe.runIf(hasChromium)('CodeMirror in Chromium highlights as `tokenize` says', () => {
  const site = temporaryFolder({
    'index.html': '<!doctype html><body style="font-size: 6px"><script src="page.js"></script>',
  });
  let browser: Browser;

  beforeAll(async () => {
    const entryPoints = [join(ROOT, 'test/runtime/editors/page.ts')];
    await build({ entryPoints, bundle: true, outdir: site });
    browser = await launch();
  });
  afterAll(() => browser?.close());

  test.for([
    ['JavaScript', javascript, PUBLISHED.readableThree, '/*', '*/'],
    ['Python', python, PUBLISHED.gyp, "'''", "'''"],
    ['HTML', html, PUBLISHED.manual, '<!--', '-->'],
    ['CSS', css, PUBLISHED.bulma, '/*', '*/'],
    ['Lua', lua, PUBLISHED.bull, '--[=[', ']=]'],
  ] as const)('%s', async ([name, spec, file, opener, closer], context) => {
    const whole = textOf(file, context).replaceAll('\r', '');
    let text = whole.slice(0, whole.lastIndexOf('\n', LENGTH));
    const { wasm } = await compile(spec, { layout: 'table' });
    const lexer = loadSync(wasm);
    const styles = Object.fromEntries(lexer.types.map((type, i) => [type, TAGS[i % TAGS.length]]));
    writeFiles(site, { [name]: wasm });
    const page = await browser.newPage({ viewport: { width: 800, height: 2000 } });
    await page.goto(await serve(site));
    await page.evaluate((args) => globalThis.editor.open(...args), [name, text, styles]);

    async function check(from: number) {
      const tokens = [...lexer.tokenize(text, { keepSkipped: true })];
      const expected = Array<string>(text.length).fill('');
      for (const { type, start, end } of tokens) expected.fill(styles[type], start, end);
      for (const { index } of text.matchAll(/\n/g)) expected[index] = '';
      const shown = await page.evaluate((from) => globalThis.editor.read(from), from);
      expect(shown.text).toBe(text);
      expectSameTokens(shown.classes.split(','), expected.slice(from));
      return tokens;
    }

    async function type(at: number, keys: string) {
      await page.evaluate((at) => globalThis.editor.moveTo(at), at);
      await page.keyboard.type(keys);
      text = text.slice(0, at) + keys + text.slice(at);
      return check(COMMENT[0] - 1000);
    }

    await check(0);
    const start = text.indexOf('\n', COMMENT[0]) + 1;
    await type(start, opener);
    const end = text.indexOf('\n', COMMENT[1]);
    const comment = (await type(end, closer)).findLast((token) => token.start === start);
    expect(comment!.end).toBe(end + closer.length);
    await page.close();
  });
});

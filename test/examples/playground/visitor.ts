// Does in the playground what a visitor would, and reads what the page shows.

import { readFileSync } from 'node:fs';
import type { BrowserContext, Page } from 'playwright-core';
import { expect } from 'vitest';

export const PATIENT = { timeout: 60_000, interval: 25 };

/** Runs in the page. Pasting is quick at any size, and needs no access to the real clipboard. */
export function paste(editor: Element, text: string) {
  const event = new Event('paste', { bubbles: true, cancelable: true });
  editor.dispatchEvent(Object.assign(event, { clipboardData: { getData: () => text } }));
}

export class Visitor {
  /** What the page itself threw. */
  readonly errors: Error[] = [];

  private constructor(readonly page: Page) {
    page.setDefaultTimeout(PATIENT.timeout);
    page.on('pageerror', (error) => this.errors.push(error));
  }

  static async at(url: string, context: BrowserContext) {
    const visitor = new Visitor(await context.newPage());
    await visitor.page.goto(url);
    return visitor;
  }

  button(name: string) {
    return this.page.getByRole('button', { name, exact: true });
  }

  editor(name: 'Spec' | 'Input') {
    return this.page.getByRole('textbox', { name, exact: true });
  }

  texts(selector: string) {
    return this.page.locator(selector).allTextContents();
  }

  sees(selector: string, text: string | RegExp) {
    return expect.poll(() => this.page.textContent(selector), PATIENT).toMatch(text);
  }

  seesPicture() {
    return this.page
      .locator('#picture:visible')
      .evaluate((image: HTMLImageElement) => image.decode());
  }

  /** Replaces an editor's text. */
  async write(name: 'Spec' | 'Input', text: string) {
    await this.editor(name).press('ControlOrMeta+a');
    await this.editor(name).evaluate(paste, text);
  }

  /** Waits until the spec has compiled and the table is up to date. */
  async compiled() {
    await this.page.waitForSelector('body:not([data-state=busy]) #token-grid[aria-busy=false]');
    expect(await this.texts('#status, #diagnostics .error')).toEqual([
      expect.stringMatching(/^Compiled/),
    ]);
  }

  /** The diagnostics of a spec that is refused. */
  async refused() {
    await this.page.waitForSelector('body:not([data-state=busy])');
    expect(await this.page.textContent('#status')).toBe('The spec has errors');
    return this.texts('#diagnostics li');
  }

  /** The table's rows, each as "place type text". */
  rows(which = '') {
    return this.page
      .locator(`#tokens tr${which}`)
      .evaluateAll((rows) =>
        rows.map((row) => [...row.children].map((cell) => cell.textContent).join(' ')),
      );
  }

  async currentRow() {
    return (await this.rows('[aria-selected]'))[0];
  }

  async download(name: string) {
    const [download] = await Promise.all([
      this.page.waitForEvent('download'),
      this.button(name).click(),
    ]);
    expect(download.suggestedFilename()).toBe(name);
    return readFileSync(await download.path());
  }

  async share() {
    await this.button('Share').click();
    await this.page.waitForSelector('dialog[open]');
    const link = await this.page.inputValue('#link');
    await this.page.keyboard.press('Escape');
    return link;
  }
}

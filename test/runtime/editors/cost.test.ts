// What edits cost, counted in the text that is scanned and the memory that is held, never in time.

import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { TreeFragment } from '@lezer/common';
import { classHighlighter, highlightTree } from '@lezer/highlight';
import { expect, onTestFinished, test, vi } from 'vitest';
import openDocument from '../../../runtime/editors/document.js';
import toLezer from '../../../runtime/editors/lezer.js';
import { lexerOf } from '../support.js';
import { watched } from './support.js';

const plain = await lexerOf({
  indentation: { after: 'newline', indent: 'indent', dedent: 'dedent' },
  tokens: {
    newline: '\n',
    space: { match: / +/, skip: true },
    comment: { match: /\/\*[^]*?\*\//, skip: true },
    name: /[a-zé]+/,
    open: { match: '(', push: 'main' },
    close: { match: ')', pop: true },
    quote: { match: '"', push: 'string', more: true },
  },
  modes: { string: { body: { match: /[^"]/, more: true }, string: { match: '"', pop: true } } },
});

const CODE = 'one (two\n    "three" (é)\n  )\n';

/** Each has `one` at every multiple of its length. The last two leave few places to restart at. */
const UNITS = [
  ['code', CODE],
  ['one line', 'one '],
  ['strings built by `more`', `one "${'s'.repeat(200)}"`],
  ['blank lines', `one\n${' '.repeat(59)}\n`],
];

const textOf = (unit: string) => unit.repeat(Math.ceil(1_000_000 / unit.length));
const middleOf = (unit: string) => unit.length * Math.ceil(500_000 / unit.length) + 1;

test.each(UNITS)('a key scans little of a document made of %s', (_, unit) => {
  const { lexer, account } = watched(plain);
  const document = openDocument(lexer, textOf(unit));
  const at = middleOf(unit);
  for (let count = 0; count < 600; count++) {
    account.scanned = 0;
    expect(document.edit(at, at, 'x')).toEqual({ from: at - 1, to: at + count + 3 });
    expect(account.scanned).toBeLessThan(count === 0 ? 100_000 : 5000);
  }
});

test.each(UNITS)('a key scans little through Lezer, in a text made of %s', (_, unit) => {
  const { lexer, account } = watched(plain);
  const parser = toLezer(lexer, {});
  const at = middleOf(unit);
  let text = textOf(unit);
  let tree = parser.parse(text);
  for (let count = 0; count < 10; count++) {
    const change = { fromA: at, toA: at, fromB: at, toB: at + 1 };
    text = `${text.slice(0, at)}x${text.slice(at)}`;
    account.scanned = 0;
    tree = parser.parse(text, TreeFragment.applyChanges(TreeFragment.addTree(tree), [change]));
    expect(account.scanned).toBeLessThan(count === 0 ? 100_000 : 5000);
  }
});

test('closing a comment changes the tokens back to where it opens', () => {
  const text = `${CODE}/*${textOf(CODE)}`;
  const document = openDocument(plain, text, { keepSkipped: true });
  const { from, to } = document.edit(text.length, text.length, '*/');
  expect([from, to]).toEqual([CODE.length, text.length + 2]);
  expect(document.tokens(from + 1, to).at(0)).toMatchObject({ type: 'comment', end: to });
});

test('highlighting the end of a long text passes over the tokens before it', () => {
  const tree = toLezer(plain, { name: 'keyword' }).parse(textOf(CODE));
  const steps = vi.spyOn(Object.getPrototypeOf(tree.cursor()), 'nextSibling');
  onTestFinished(() => steps.mockRestore());
  const spans: number[] = [];
  highlightTree(tree, classHighlighter, (from) => spans.push(from), tree.length - 1000);
  expect(spans.length).toBeGreaterThan(0);
  expect(steps.mock.calls.length).toBeLessThan(20_000);
});

setFlagsFromString('--expose-gc');
const collectGarbage = runInNewContext('gc');

function heldBytes(): number {
  // The second collection frees the buffers of what the first one found.
  collectGarbage();
  collectGarbage();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

test('memory stays in proportion to the text over 100,000 edits', () => {
  const document = openDocument(plain, CODE.repeat(4000));
  const before = heldBytes();
  for (let count = 0; count < 100_000; count += 2) {
    const at = CODE.length * ((count * 7919) % 3999) + 1;
    // Now and then, a long text is pasted and deleted again.
    const inserted = count % 2000 === 0 ? `${count}`.padEnd(500_000, 'x') : 'x()';
    document.edit(at, at, inserted);
    document.edit(at, at + inserted.length, '');
  }
  expect(heldBytes() - before).toBeLessThan(20 * document.length);
  expect(document.tokens().kinds).toEqual(plain.tokenize(CODE.repeat(4000)).kinds);
});

test('what is left of a long paste does not keep all of it alive', () => {
  const document = openDocument(plain, '');
  const before = heldBytes();
  for (let count = 0; count < 40; count++) {
    const at = document.length;
    document.edit(at, at, `${count}`.padEnd(500_000, ` ${'x'.repeat(99)}`));
    document.edit(at + 10_000, document.length, '');
  }
  expect(heldBytes() - before).toBeLessThan(8 * document.length);
});

import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, it } from 'vitest';
import { LAYOUTS } from '../../src/plan/layout-names.js';
import { wasmlex } from '../support/cli.js';

const cwd = mkdtempSync(join(tmpdir(), 'wasmlex-'));
afterAll(() => rmSync(cwd, { recursive: true }));

const FILES = {
  'words.l': '%%\n[a-z]+ return WORD;\n[ \\n]+ ;\n',
  'broken.l': '%%\n[a-z return WORD;\n',
  'three.txt': 'one two three\n',
  'two.txt': 'four five',
  'odd.txt': 'one 2',
  'empty.txt': '',
  'calls.l': '%%\n[a-z]+/"(" return CALL;\n"(" return OPEN;\n',
  'calls.txt': 'abc('.repeat(100),
};
for (const [name, text] of Object.entries(FILES)) writeFileSync(join(cwd, name), text);

const bench = (...args) => wasmlex(['bench', ...args], { cwd });

describe('wasmlex bench', () => {
  it('reports on every layout, over all the files', () => {
    const { status, stdout, stderr } = bench(
      'words.l',
      'three.txt',
      'empty.txt',
      'two.txt',
      '--json',
    );
    expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
    const { layouts, winner, generalRun, ...totals } = JSON.parse(stdout);
    expect(totals).toEqual({ bytes: 23, tokens: 5, errors: 0 });
    expect(generalRun.matches).toBeLessThan(5);
    expect(layouts).toEqual(
      LAYOUTS.map((layout) => ({
        layout,
        megabytesPerSecond: expect.any(Number),
        tokensPerSecond: expect.any(Number),
        warmPassMs: expect.any(Number),
        firstPassMs: expect.any(Number),
        moduleBytes: expect.any(Number),
        gzippedBytes: expect.any(Number),
        compileMs: expect.any(Number),
      })),
    );
    const [fastest] = layouts.toSorted((a, b) => b.megabytesPerSecond - a.megabytesPerSecond);
    expect(winner).toBe(fastest.layout);
    expect(fastest.tokensPerSecond / (fastest.megabytesPerSecond * 1e6)).toBeCloseTo(5 / 23);
  });

  it('prints a table, and says when the input has errors', () => {
    const { status, stdout, stderr } = bench('words.l', 'odd.txt');
    expect(status).toBe(1);
    expect(stderr).toMatch(/^wasmlex: error tokens in the input: 1;/);
    expect(stdout).toMatch(/^5 bytes, 2 tokens\n\nlayout +MB\/s/);
    for (const layout of LAYOUTS)
      expect(stdout).toMatch(new RegExp(`^${layout}( +[\\d.]+){7}$`, 'm'));
    expect(stdout).toMatch(/\nFastest: --layout \w+\n$/);
  });

  it('names the rules that the general run takes, if that is much', () => {
    const { stdout } = bench('calls.l', 'calls.txt');
    expect(stdout).toMatch(
      /leaves 5\d% of the matches and 75% of the bytes to the slower general run/,
    );
    expect(stdout).toMatch(/^ +`\[a-z\]\+.* +100 matches +300 bytes$/m);
  });

  it.each([
    ['words.l', 'absent.txt', 2, /^wasmlex: cannot read absent.txt: .*\n$/],
    ['words.l', 'empty.txt', 2, /^wasmlex: there is nothing to measure.*\n$/],
    ['broken.l', 'two.txt', 1, /^broken.l:2:\d+: error/],
  ])('refuses %s with %s', (spec, file, status, message) => {
    expect(bench(spec, file)).toEqual({
      status,
      stdout: '',
      stderr: expect.stringMatching(message),
    });
  });
});

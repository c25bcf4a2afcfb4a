import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { format } from 'prettier';
import { describe, expect, test } from 'vitest';
import { compile, defineLexer } from 'wasmlex';
import { readInput } from '../../src/cli/commands/input.js';
import { MAIN, run } from '../support/cli.js';
import { command } from '../support/command.js';
import { project, temporaryFolder, writeFiles } from '../support/project.js';

const words = defineLexer({
  tokens: { space: { match: /\s+/, skip: true }, word: /\p{L}+/u, string: /"[^"]*"/, euro: '€' },
});
const cwd = temporaryFolder({
  'words.wasm': (await compile(words)).wasm,
  'a.txt': 'one two\n',
  'b.txt': '"three"',
});

const tokenize = (args: string[], input: string | Buffer = '') =>
  command(['tokenize', 'words.wasm', ...args], { cwd, input });
const start = (...args: string[]) =>
  spawn(process.execPath, [MAIN, 'tokenize', 'words.wasm', ...args], { cwd });
const parseLines = (output: string) => output.split(/(?<=\n)/).map((line) => JSON.parse(line));
const texts = async (args: string[], input: Buffer) =>
  parseLines((await tokenize(['--format=jsonl', ...args], input)).stdout).map(
    (token) => token.text,
  );

describe('formats', () => {
  test('table', async () => {
    expect(await tokenize([], 'né\n  "x"')).toEqual({
      status: 0,
      stdout: '1:1       word   "né"\n2:3       string "\\"x\\""\n',
      stderr: '',
    });
  });

  test('jsonl, with offsets in bytes', async () => {
    expect(
      parseLines((await tokenize(['--format=jsonl', '--keep-skipped'], 'né\r\nx')).stdout),
    ).toEqual([
      { type: 'word', text: 'né', start: 0, end: 3, line: 1, column: 1 },
      { type: 'space', text: '\r\n', start: 3, end: 5, line: 1, column: 3 },
      { type: 'word', text: 'x', start: 5, end: 6, line: 2, column: 1 },
    ]);
  });

  test('count adds up files and standard input', async () => {
    const { stdout } = await tokenize(['a.txt', '-', 'b.txt', '--format=count'], 'four');
    expect(stdout).toBe('word\t3\nstring\t1\ntotal\t4\n');
    expect((await tokenize(['--format=count'])).stdout).toBe('total\t0\n');
  });

  test('with several files, each token names its own', async () => {
    expect((await tokenize(['a.txt', 'b.txt'])).stdout).toMatch(
      /^a.txt:1:1 .*\na.txt:1:5 .*\nb.txt:1:1 /,
    );
    const tokens = parseLines((await tokenize(['a.txt', 'b.txt', '--format=jsonl'])).stdout);
    expect(tokens.map(({ file }) => file)).toEqual(['a.txt', 'a.txt', 'b.txt']);
  });

  test('control characters are escaped', async () => {
    const input = '"\x1b[2J\x07\x7f\x9b\u202e\u2028\u{e0041}"\x1b';
    const [table, jsonl] = [await tokenize([], input), await tokenize(['--format=jsonl'], input)];
    expect(table.stdout + table.stderr + jsonl.stdout).toMatch(/^[ -~\n]+$/);
    expect(parseLines(jsonl.stdout).map((token) => token.text)).toEqual([
      input.slice(0, -1),
      '\x1b',
    ]);
  });
});

describe('--modes', async () => {
  const brackets = {
    open: { match: '(', push: 'inner' },
    close: { match: ')', pop: true },
    hidden: { match: '<', push: 'main', skip: true },
    word: /\p{L}+/u,
  } as const;
  const spec = defineLexer({
    tokens: brackets,
    modes: { inner: { ...brackets, swap: { match: '!', mode: 'main' } } },
  });
  writeFiles(cwd, { 'nested.wasm': (await compile(spec)).wasm });
  const withModes = (input: string | Buffer, ...args: string[]) =>
    command(['tokenize', 'nested.wasm', '--modes', ...args], { cwd, input });

  test('shows the stack after each token', async () => {
    expect((await withModes('(<é)!))')).stdout.match(/".*/g)).toEqual([
      '"("  [main, inner]',
      '"é"  [main, inner, main]',
      '")"  [main, inner]',
      '"!"  [main, main]',
      '")"  [main]',
      '")"  [main]',
    ]);
    expect((await withModes('<', '--keep-skipped')).stdout).toContain('"<"  [main, main]');
    expect(await withModes('')).toEqual({ status: 0, stdout: '', stderr: '' });
  });

  test.each(['utf8', 'utf16le'] as const)(
    'keeps in step through a long file in %s',
    async (encoding) => {
      writeFiles(cwd, {
        'long.txt': Buffer.from(`\ufeff${'((ééééééééé)?)'.repeat(4000)}`, encoding),
      });
      const stack = ['main'];
      const tokens = parseLines((await withModes('', 'long.txt', '--format=jsonl')).stdout);
      const wrong = tokens.find(({ text, modes }) => {
        if (text === '(') stack.push('inner');
        if (text === ')') stack.pop();
        return String(modes) !== String(stack);
      });
      expect([tokens.length, wrong]).toEqual([24_000, undefined]);
    },
  );
});

describe('encodings', () => {
  const marked = Buffer.from('\ufeffné 𝒳', 'utf16le');

  test.each([
    ['UTF-8', Buffer.from('\ufeffné 𝒳')],
    ['UTF-16LE', marked],
    ['UTF-16BE', Buffer.from(marked).swap16()],
  ])('%s is known by its byte-order mark, whatever is stated', async (_, input) => {
    expect(await texts([], input)).toEqual(['né', '𝒳']);
    expect(await texts(['--encoding=latin1'], input)).toEqual(['né', '𝒳']);
  });

  test('--encoding decodes input with no mark', async () => {
    expect(await texts(['--encoding=windows-1252'], Buffer.of(0xe9, 0x80))).toEqual(['é', '€']);
    expect(await texts(['--encoding=utf-16le'], marked.subarray(2))).toEqual(['né', '𝒳']);
  });

  test('an error suggests --encoding if, and only if, bytes near it are not UTF-8', async () => {
    expect((await tokenize([], Buffer.of(0xe9))).stderr).toContain('use --encoding');
    expect((await tokenize([], Buffer.from('"caf\xe9 ', 'latin1'))).stderr).toMatch(
      /1:1: .*use --encoding/,
    );
    expect((await tokenize([], '"café ')).stderr).toMatch(/1:1: error token "\\""\n$/);
  });

  test('text that is shown garbled gets a warning, unless an encoding was stated', async () => {
    const input = Buffer.from('"caf\xe9"', 'latin1');
    expect(await tokenize([], input)).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(/^standard input: warning: .*--encoding\n$/),
    });
    for (const flag of ['--encoding=utf-8', '--encoding=latin1', '--format=count']) {
      expect((await tokenize([flag], input)).stderr).toBe('');
    }
    expect((await tokenize([], `"${'€'.repeat(100_000)}"`)).stderr).toBe('');
  });

  test('half a character at the end is not lost', async () => {
    expect(await texts([], marked.subarray(0, 7))).toEqual(['né', '\ufffd']);
  });

  test('a character may straddle two reads', async () => {
    const input = '𝒳'.repeat(50_000);
    writeFiles(cwd, { 'wide.txt': Buffer.from(`\ufeff${input}`, 'utf16le') });
    const chunks = [];
    for await (const chunk of readInput(join(cwd, 'wide.txt'))) chunks.push(chunk);
    expect(chunks.length).toBeGreaterThan(2);
    expect(chunks.join('')).toBe(input);
  });

  test('a mark may arrive byte by byte', async () => {
    const child = start('--format=count');
    for (const byte of marked.subarray(0, 3)) {
      child.stdin.write(Buffer.of(byte));
      await sleep(200);
    }
    child.stdin.end(marked.subarray(3));
    expect(await text(child.stdout)).toBe('word\t2\ntotal\t2\n');
  });
});

describe('streaming', () => {
  test('tokens come out while the input is still open', async () => {
    const child = start();
    child.stdin.write('a ');
    expect(String(await once(child.stdout, 'data'))).toContain('"a"');
    child.stdin.end();
    expect(await once(child, 'close')).toEqual([0, null]);
  });

  test('reading stops while the output is not read, and a closed pipe ends it silently', async () => {
    const child = start();
    const stderr = text(child.stderr);
    const chunk = `"${'a'.repeat(1021)}" `.repeat(64);
    let accepted = 0;
    const feed = () => child.stdin.write(chunk, (error) => error || (++accepted < 1000 && feed()));
    child.stdin.on('error', () => {});
    feed();
    await once(child.stdout, 'readable');
    await sleep(1000);
    expect(accepted).toBeLessThan(50);

    child.stdout.destroy();
    expect(await once(child, 'close')).toEqual([0, null]);
    expect(await stderr).toBe('');
  });
});

describe('exit statuses', () => {
  test('error tokens give 1, and the place of the first', async () => {
    expect(await tokenize(['--format=count'], 'a\n b ? !')).toEqual({
      status: 1,
      stdout: 'error\t2\nword\t2\ntotal\t4\n',
      stderr: 'standard input:2:4: error token "?", and 1 more\n',
    });
  });

  test('an unreadable file gives 2, and the others are still read', async () => {
    expect(await tokenize(['gone.txt', 'a.txt', '--format=count'])).toEqual({
      status: 2,
      stdout: 'word\t2\ntotal\t2\n',
      stderr: 'wasmlex: cannot read gone.txt: no such file or directory\n',
    });
  });

  writeFiles(cwd, {
    'foreign.wasm': Buffer.from('\0asm\x01\0\0\0'),
    'text.wasm': 'hello',
    'utf32.txt': Buffer.of(0xff, 0xfe, 0, 0, 0x61, 0, 0, 0),
  });

  test.each([
    ['foreign.wasm', /foreign.wasm: .*wasmlex/],
    ['text.wasm', /text.wasm: /],
    ['gone.wasm', /cannot read gone.wasm/],
    ['a.txt', /a.txt is not a spec/],
    ['a.wat', /a.wat is a compiled module: give the spec/],
    ['words.wasm .', /cannot read \.: .*directory/],
    ['words.wasm utf32.txt', /utf32.txt is UTF-32/],
    ['words.wasm --encoding=klingon', /unknown encoding 'klingon'/],
    ['words.wasm --format=xml', /Allowed choices are table, jsonl, count/],
    ['words.wasm --modes --format=count', /can't be used with --format count/],
    ['words.wasm --limit=depth=3', /Expected states or repeat or nesting/],
    ['words.wasm --limit=states=0', /above 0/],
  ])('tokenize %s gives 2 and one line', async (args, message) => {
    const { status, stdout, stderr } = await command(['tokenize', ...args.split(' ')], { cwd });
    expect([status, stdout]).toEqual([2, '']);
    expect(stderr).toMatch(message);
    expect(stderr).toMatch(/^.+\n$/);
  });
});

describe('a generated module', () => {
  const built = (output: string) => command(['build', 'a.l', '-o', output], { cwd });
  const tokensOf = (file: string) => command(['tokenize', file], { cwd, input: 'ab' });
  const TOKENS = { status: 0, stdout: '1:1       WORD  "ab"\n', stderr: '' };
  writeFiles(cwd, { 'a.l': '%%\n[a-z]+ return WORD;\n' });

  test.each(['made.js', 'made.mjs', 'made.cjs'])('%s gives its tokens', async (file) => {
    await built(file);
    expect(await tokensOf(file)).toEqual(TOKENS);
  });

  test('may have been formatted, and is not run', async () => {
    await built('made.js');
    const options = { parser: 'babel', singleQuote: true, endOfLine: 'crlf' } as const;
    const formatted = await format(readFileSync(join(cwd, 'made.js'), 'utf8'), options);
    writeFiles(cwd, { 'formatted.js': `throw new Error();\n${formatted}` });
    expect(await tokensOf('formatted.js')).toEqual(TOKENS);
  });

  test('is named as such by a command that needs the spec', async () => {
    await built('made.js');
    expect(await command(['check', 'made.js'], { cwd })).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('made.js is a generated module'),
    });
  });
});

describe('start-up', () => {
  writeFiles(cwd, {
    'log.mjs': `import { writeSync } from 'node:fs';
      export const load = (url, context, next) => (writeSync(2, url + '\\n'), next(url, context));`,
    'register.mjs': `(await import('node:module')).register('./log.mjs', import.meta.url);`,
  });

  /** The URLs of the modules that the command loads, one to a line. */
  const loadedBy = (args: string, folder = cwd) => {
    const logging = ['--import', join(cwd, 'register.mjs')];
    const result = run(process.execPath, [...logging, MAIN, ...args.split(' ')], { cwd: folder });
    expect(result.status).toBe(0);
    return result.stderr;
  };

  test.each(['--help', 'tokenize words.wasm a.txt'])(
    '%s loads no package but commander',
    (args) => {
      const packages = loadedBy(args).match(/(?<=node_modules\/)[^/]+(?!.*node_modules)/g);
      expect(new Set(packages)).toEqual(new Set(['commander']));
    },
  );

  test('check loads neither Binaryen nor the emitters', () => {
    const loaded = loadedBy('check a.l', project({ 'a.l': '%%\na return A;\n' }));
    expect(loaded).toContain('src/pipeline.js');
    expect(loaded).not.toMatch(/binaryen|src\/wasm\/emit/);
  });

  test('neither the command nor the spec loads the compiler for a spec that is in the cache', () => {
    const folder = project({
      'a.ts': `import { defineLexer } from 'wasmlex';
        export default defineLexer({ tokens: { a: 'a' } });`,
    });
    const COMPILER = /binaryen|src\/(?:pipeline|automata)/;
    expect(loadedBy('build a.ts -o a.wasm', folder)).toMatch(COMPILER);
    const second = loadedBy('tokenize a.ts', folder);
    expect(second).toContain('src/spec/define.js');
    expect(second).not.toMatch(COMPILER);
  });
});

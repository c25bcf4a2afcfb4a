// The installed command, in the kinds of project that people have.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { ROOT, run, succeed } from '../support/cli.js';
import { installInWorkspace } from '../support/installed.js';
import { temporaryFolder, writeFiles } from '../support/project.js';
import { typeErrors } from '../support/type-errors.js';
import { editEachPart, SPELLED, watchBuild } from '../support/watch.js';

const { main, project } = installInWorkspace();
const command = [process.execPath, main];
const wasmlex = (cwd: string, ...args: string[]) => run(process.execPath, [main, ...args], { cwd });
const spec = (tokens: string, before = '') =>
  `import { defineLexer } from 'wasmlex';${before}\nexport default defineLexer({ tokens: ${tokens} });`;

test('--version prints that of the package, unless it is the value of an option', () => {
  const { version } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  const cwd = project({ 'a.l': '%%\n.+ return ALL;\n' });
  expect(wasmlex(cwd, '--version')).toEqual({ status: 0, stdout: `${version}\n`, stderr: '' });
  expect(wasmlex(cwd, 'explain', 'a.l', '--trace', '--version').stdout).toContain(
    'ALL "--version"',
  );
});

describe('--watch', () => {
  test.each(['module', 'commonjs'])('follows every kind of file (%s)', async (type) => {
    const cwd = project({ ...SPELLED, 'package.json': JSON.stringify({ type }) });
    const outcome = watchBuild(cwd, 'spelled.ts', command);
    await editEachPart(cwd, (name) => outcome('Built out.wasm', name));
    writeFiles(cwd, {
      'other.ts': "export const aliased = 'c';",
      'tsconfig.json': '{ "compilerOptions": { "paths": { "~/part": ["./other.ts"] } } }',
    });
    await outcome('Built out.wasm', 'bbbbc');
  });

  test('recovers from a file of data that is missing or broken', async () => {
    const before = `import { readFileSync } from 'node:fs';
      import json from './data/a.json' with { type: 'json' };`;
    const cwd = project({
      'a.ts': spec("{ [json + readFileSync('lists/a.txt')]: 'x' }", before),
      'data/a.json': '"a',
    });
    const outcome = watchBuild(cwd, 'a.ts', command);
    await outcome('Did not build');
    writeFiles(cwd, { 'data/a.json': '"a"' });
    await outcome('lists/a.txt');
    writeFiles(cwd, { 'lists/a.txt': 'b' });
    await outcome('Built out.wasm', 'ab');
  });

  test('keeps nothing of a spec: its process ends, though it has set a timer', async () => {
    const before = 'setInterval(() => {}, 1000); console.log(`process ${process.pid}`);';
    const outcome = watchBuild(project({ 'a.ts': spec("{ a: 'a' }", before) }), 'a.ts', command);
    const pid = Number(/process (\d+)/.exec(await outcome('Built out.wasm', 'a'))![1]);
    // The signal 0 only asks whether the process exists.
    await vi.waitFor(() => expect(() => process.kill(pid, 0)).toThrow('ESRCH'), 30_000);
  });
});

test.each([
  ['that it extends', { extends: './tsconfig.app.json' }],
  ['that it refers to', { files: [], references: [{ path: './tsconfig.app.json' }] }],
])("imports follow the spec's nearest tsconfig.json, and one %s", (_, nearest) => {
  const mapping = (path: string) =>
    JSON.stringify({ compilerOptions: { paths: { '@/*': [path] } } });
  const cwd = project({
    'tsconfig.json': mapping('./*'),
    'name.ts': "export default 'far';",
    'web/tsconfig.json': JSON.stringify(nearest),
    'web/tsconfig.app.json': mapping('./src/*'),
    'web/src/name.ts': "export default 'near';",
    'web/src/lexers/a.ts': spec("{ [name]: 'a' }", "import name from '@/name';"),
  });
  expect(wasmlex(cwd, 'explain', 'web/src/lexers/a.ts', '--trace', 'a')).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('match: near "a"'),
  });
});

describe('a CommonJS module', () => {
  // wasmlex is not installed in this folder.
  const cwd = temporaryFolder({ 'package.json': '{}' });
  const specs = project({ 'words.ts': spec("{ word: /\\p{L}+/u, space: ' ' }") });
  succeed(process.execPath, [main, 'build', join(specs, 'words.ts'), '-o', 'words.cjs'], { cwd });

  test('is the lexer, under Jest with no configuration', () => {
    writeFiles(cwd, {
      'words.test.js': `const lexer = require('./words.cjs');
        test.each(['né là', Buffer.from('né là'), new TextEncoder().encode('né là')].map((it) => [it]))(
          'tokenizes', (input) => {
            expect([...lexer.tokenize(input)].map((token) => token.text)).toEqual(['né', ' ', 'là']);
          });`,
    });
    const { stdout } = run(join(ROOT, 'node_modules/.bin/jest'), ['--json'], { cwd });
    expect(JSON.parse(stdout)).toMatchObject({ success: true, numPassedTests: 3 });
  });

  test('has types, for require and for import', () => {
    const use = `const [first]: lexer.Token<lexer.TokenType>[] = [...lexer.tokenize('a')];
      export const right = first.type === 'word';
      export const wrong = first.type === 'wrod';`;
    writeFiles(cwd, {
      'a.cts': `import lexer = require('./words.cjs'); ${use}`,
      'b.mts': `import lexer, { type ModeName } from './words.cjs'; ${use}
        export const mode: ModeName = 'main';`,
    });
    const options = { skipLibCheck: false, lib: ['lib.es2022.d.ts'], types: [] };
    expect(typeErrors(cwd, ['a.cts', 'b.mts'], options)).toEqual([
      expect.stringMatching(/^a.cts:3: .*"wrod"/),
      expect.stringMatching(/^b.mts:3: .*"wrod"/),
    ]);
  });
});

test.each([
  [
    '500 CJK keywords',
    `const word = (i) => String.fromCodePoint(0x4e00 + i, 0x6000 + 7 * i);
    const definition = { tokens: { keyword: Array.from({ length: 500 }, (_, i) => word(i)), name: /\\p{L}+/u } };`,
    '丁怇',
  ],
  [
    '300 keywords in 64 modes',
    `const keyword = Array.from({ length: 300 }, (_, i) => (i * 2654435761).toString(36) + 'q');
    const rules = (i) => ({ keyword, name: /\\w+/, next: { match: ';', mode: 'm' + (i % 63) } });
    const modes = Object.fromEntries(Array.from({ length: 63 }, (_, i) => ['m' + i, rules(i + 1)]));
    const definition = { tokens: rules(0), modes };`,
    ';;;0q',
  ],
  [
    'counted repeats',
    'const definition = { tokens: { keyword: /[xy]{0,14}x[xy]{0,14}/ } };',
    'yxy',
  ],
])('%s compile in a small heap', (_, code, input) => {
  const cwd = project({
    'a.js': `import { defineLexer } from 'wasmlex';\n${code}\nexport default defineLexer(definition);`,
    'input.txt': input,
  });
  const args = ['--max-old-space-size=256', main, 'tokenize', 'a.js', 'input.txt'];
  expect(succeed(process.execPath, args, { cwd })).toMatch(/keyword +"[^"]+"\n$/);
});

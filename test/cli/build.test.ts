import {
  readdirSync,
  readFileSync,
  readlinkSync,
  renameSync,
  rmdirSync,
  rmSync,
  statSync,
  symlinkSync,
} from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { loadSync } from 'wasmlex/runtime';
import { replaceFiles } from '../../src/node/write.js';
import { ROOT, succeed, wasmlex } from '../support/cli.js';
import { command } from '../support/command.js';
import { project, temporaryFolder, writeFiles } from '../support/project.js';
import { typesOf, watchBuild } from '../support/watch.js';

const spec = (tokens: string, imports = '') =>
  `import { defineLexer } from 'wasmlex';${imports}\nexport default defineLexer({ tokens: ${tokens} });`;

test('builds a Lex file in UTF-16 with --rule-tokens, into a new folder', async () => {
  const cwd = project({ 'a.l': Buffer.from('\ufeff%%\r\na+ ;\r\nb ;', 'utf16le') });
  const result = await command(['build', 'a.l', '-o', 'new/er/out.wasm', '--rule-tokens'], { cwd });
  expect(result).toEqual({ status: 0, stdout: '', stderr: '' });
  expect(typesOf(join(cwd, 'new/er'))).toEqual(['error', 'rule1', 'rule2']);
});

test('numbers only the rules that need it with --rule-tokens-if-needed', async () => {
  const cwd = project({ 'a.l': '%%\na return A;\nb return f();' });
  const result = await command(['build', 'a.l', '-o', 'out.wasm', '--rule-tokens-if-needed'], {
    cwd,
  });
  expect(result).toEqual({ status: 0, stdout: '', stderr: '' });
  expect(typesOf(cwd)).toEqual(['error', 'A', 'rule2']);
});

test('writes the text format, and shows warnings', async () => {
  const cwd = project({ 'a.mjs': spec('{ a: /a*/ }') });
  const { status, stderr } = await command(['build', 'a.mjs', '-o', 'a.wat', '--layout=table'], {
    cwd,
  });
  expect(status).toBe(0);
  expect(stderr).toMatch(/^a\.mjs:2:\d+: warning: /);
  expect(readFileSync(join(cwd, 'a.wat'), 'utf8')).toMatch(/^\(module\b[^]*\(func \$takeTokens /);
});

describe.each(['module', 'commonjs'])('in a project of type %s, a failed build', (type) => {
  test.each([
    ['a refused pattern', spec('{ a: /(a+)\\1/ }'), /^a\.ts:2:\d+: error: .*backreference/i],
    ['a spec that it passes on', "export { default } from './b.js';", /^b\.ts:2:\d+: error: /],
    ['a syntax error', '\nconst a = ;', /^a\.ts:2:11: error: Syntax error: Unexpected ";"/],
    ['a throw', "\nthrow new Error('not today');", /^a\.ts:2:7: .*not today/],
    ['a throw in an import', "import './throws.js';", /^throws\.ts:2:\d+: .*not today/],
    ['a faulty RegExp', spec('{ a: /(a)/, b: /(a/u }'), /^a\.ts:2:53: .*Unterminated group/],
    ['a faulty RegExp in an import', "import './regexp.js';", /^regexp\.ts:1:18: /],
    ['a syntax error in JavaScript', "import './syntax.mjs';", /^syntax\.mjs:2:11: /],
    ['a missing import', "import './gone.js';", /a\.ts failed to run: .*gone/],
    [
      'a stray rejection',
      `Promise.reject(new Error('late'));${spec("{ a: 'a' }")}`,
      /uncaught error: late/,
    ],
    [
      'a getter that throws',
      spec("{ a: [{ get match() { throw new Error('not here'); } }] }"),
      /^a\.ts:2:\d+: .*not here/,
    ],
    [
      "a class's getter that throws",
      spec("{ a: new (class { get match() { throw new Error('not here'); } })() }"),
      /^a\.ts:2:\d+: .*not here/,
    ],
    ['an exit', 'process.exit(0);', /a\.ts failed to run: its process ended with status 0/],
    ['no spec', 'export default {};', /default export of a\.ts is not a spec/],
  ])('reports %s and leaves the output', async (_, source, message) => {
    const cwd = project({
      'package.json': JSON.stringify({ type }),
      'a.ts': source,
      'b.ts': spec('{ b: /(b+)\\1/ }'),
      'throws.ts': "type A = 1;\nthrow new Error('not today');",
      'regexp.ts': 'export const a = /[b-a]/;',
      'syntax.mjs': '\nconst a = ;',
      'out.wasm': 'earlier',
    });
    const { status, stderr } = await command(['build', 'a.ts', '-o', 'out.wasm'], { cwd });
    expect(stderr).toMatch(message);
    expect(stderr).not.toMatch(/^\s+at /m);
    expect(status).toBe(1);
    expect(readFileSync(join(cwd, 'out.wasm'), 'utf8')).toBe('earlier');
  });
});

test('a spec that never finishes is told so', async () => {
  const cwd = project({ 'a.mjs': 'await new Promise(() => {});' });
  const { status, stderr } = await command(['build', 'a.mjs', '-o', 'a.wasm'], { cwd });
  expect([status, stderr]).toEqual([1, expect.stringContaining('never settles')]);
});

test('what a spec prints goes to standard error, however it does so', () => {
  const logging = `import named, { log } from 'node:console';
    import { writeSync } from 'node:fs';
    console.timeStamp('start'); console.log('one'); log('two'); named.info('three');
    process.stdout.write('four\\n'); writeSync(1, 'five\\n');
    console.group(); console.table(['six']);`;
  const cwd = project({ 'a.ts': spec("{ a: 'a' }", logging) });
  expect(wasmlex(['check', 'a.ts', '--json'], { cwd })).toEqual({
    status: 0,
    stdout: '[]\n',
    stderr: expect.stringMatching(/^one\ntwo\nthree\nfour\nfive\n[^]*six/),
  });
});

test.each(['module', 'commonjs'])('an ending may be in capitals (%s)', async (type) => {
  const cwd = project({
    'package.json': JSON.stringify({ type }),
    'w.lexer.TS': spec('{ a: word as string, b: word }', "import { word } from './word.js';"),
    'word.ts': "export const word = 'a';",
    'broken.MJS': '\nconst a = ;',
  });
  const { status, stderr } = await command(['build', 'w.lexer.TS', '-o', 'OUT.WASM'], { cwd });
  expect([status, stderr]).toEqual([0, expect.stringMatching(/^w\.lexer\.TS:2:\d+: warning/)]);
  expect(readFileSync(join(cwd, 'OUT.WASM'), 'latin1')).toMatch(/^\0asm/);
  expect((await command(['check', 'broken.MJS'], { cwd })).stdout).toMatch(/^broken\.MJS:2:11: /);
});

test.each([
  ['words.js', 'words.ts', 'words.generated.js'],
  ['src/words.mjs', 'src/words.mts', 'src/words.generated.mjs'],
])(
  'an output %s beside %s gets a warning, and a name that has none',
  async (output, rival, name) => {
    const cwd = project({ 'a.l': '%%\na return A;\n', [rival]: '' });
    const { status, stderr } = await command(['build', 'a.l', '-o', output], { cwd });
    expect([status, stderr]).toEqual([0, expect.stringMatching(/^warning: .*\[hidden-output\]/)]);
    expect(stderr).toContain(`to mean ${rival},`);
    expect(stderr).toContain(`-o ${name}`);
    expect(await command(['build', 'a.l', '-o', name], { cwd })).toMatchObject({
      status: 0,
      stderr: '',
    });
  },
);

describe('an output that is a link', () => {
  const buildTo = async (target: string, files = {}) => {
    const cwd = project({ 'a.l': '%%\na return A;\n', ...files });
    symlinkSync(target, join(cwd, 'link.wasm'));
    const result = await command(['build', 'a.l', '-o', 'link.wasm'], { cwd });
    expect(readlinkSync(join(cwd, 'link.wasm'))).toBe(target);
    return { cwd, ...result };
  };

  test.each([{ 'public/out.wasm': 'stale' }, {}])('updates its target: %j', async (files) => {
    const { cwd } = await buildTo('public/out.wasm', files);
    expect(typesOf(join(cwd, 'public'))).toEqual(['error', 'A']);
  });

  test.each([
    ['link.wasm', 'too many symbolic links'],
    ['a.l', 'the spec is made from it'],
  ])('to %s is refused', async (target, message) => {
    expect(await buildTo(target)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(message),
    });
  });

  test('to a pipe is written into the pipe', async () => {
    const pipe = join(temporaryFolder(), 'pipe');
    succeed('mkfifo', [pipe]);
    const [bytes] = await Promise.all([readFile(pipe), buildTo(pipe)]);
    expect([loadSync(bytes).types, statSync(pipe).isFIFO()]).toEqual([['error', 'A'], true]);
  });
});

test('a TypeScript spec in UTF-16 is refused by name', async () => {
  const cwd = project({ 'a.ts': Buffer.from(`\ufeff${spec("{ a: 'a' }")}`, 'utf16le') });
  const { status, stderr } = await command(['build', 'a.ts', '-o', 'a.wasm'], { cwd });
  expect([status, stderr]).toEqual([2, 'wasmlex: a.ts is UTF-16: save it as UTF-8\n']);
});

test('--limit sets a budget', async () => {
  const cwd = project({ 'a.l': '%%\na{20} return A;\n' });
  const { status, stderr } = await command(['build', 'a.l', '-o', 'a.wasm', '--limit=repeat=9'], {
    cwd,
  });
  expect([status, stderr]).toEqual([1, expect.stringContaining('[limit-repeat]')]);
});

test.each([
  ['a.txt', 'expected .wasm, .wat, .js, .mjs or .cjs'],
  ['a.js', 'the spec is made from it'],
  ['folder.js', 'directory'],
])('refuses to write %s, and leaves nothing behind', async (output, message) => {
  const source = spec("{ a: 'a' }");
  const cwd = project({ 'a.js': source, 'folder.js/file': '' });
  const before = readdirSync(cwd);
  const { status, stderr } = await command(['build', 'a.js', '-o', output], { cwd });
  expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
  expect(readdirSync(cwd)).toEqual(before);
  expect(readFileSync(join(cwd, 'a.js'), 'utf8')).toBe(source);
});

test('writing under a working folder that has been removed fails, and does not hang', async () => {
  const folder = temporaryFolder();
  process.chdir(folder);
  onTestFinished(() => process.chdir(ROOT));
  rmdirSync(folder);
  await expect(replaceFiles(new Map([['a/b/out.js', '']]))).rejects.toThrow(
    'cannot write a/b/out.js',
  );
});

test.each(['module', 'commonjs'])(
  '--watch follows imports and survives errors (%s)',
  async (type) => {
    const rules = (name: string) => `export const rules = { ${name}: 'x' };`;
    const cwd = project({
      'package.json': JSON.stringify({ type }),
      'a.ts': spec('rules', "import { rules } from './parts/rules.js';"),
      'parts/rules.ts': 'export const = ;',
    });
    const outcome = watchBuild(cwd, 'a.ts');

    await outcome('Did not build');
    writeFiles(cwd, { 'parts/rules.ts': rules('first') });
    await outcome('Built out.wasm', 'first');
    writeFiles(cwd, { 'parts/rules.ts': 'export const = ;' });
    await outcome('Did not build', 'first');
    writeFiles(cwd, { 'parts/saved': rules('second') });
    renameSync(join(cwd, 'parts/saved'), join(cwd, 'parts/rules.ts'));
    await outcome('Built out.wasm', 'second');
    writeFiles(cwd, { 'a.ts': spec('rules', "import { rules } from './later.js';") });
    await outcome('Did not build', 'second');
    writeFiles(cwd, { 'later.ts': rules('third') });
    await outcome('Built out.wasm', 'third');
  },
);

test('--watch waits for a folder that is missing, or is removed and comes back', async () => {
  const cwd = project();
  const outcome = watchBuild(cwd, 'new/er/a.l');
  await outcome('Did not build');
  writeFiles(cwd, { 'new/er/a.l': '%%\na return FIRST;\n' });
  await outcome('Built out.wasm', 'FIRST');
  rmSync(join(cwd, 'new'), { recursive: true });
  await outcome('Did not build', 'FIRST');
  writeFiles(cwd, { 'new/er/a.l': '%%\na return SECOND;\n' });
  await outcome('Built out.wasm', 'SECOND');
});

test('--watch follows a link to its target, and a link that is redirected', async () => {
  const rules = (type: string) => `%%\na return ${type};\n`;
  const cwd = project({ 'one/a.l': rules('FIRST'), 'two/a.l': rules('THIRD') });
  symlinkSync('one', join(cwd, 'current'));
  symlinkSync('current/a.l', join(cwd, 'link.l'));
  const outcome = watchBuild(cwd, 'link.l');
  await outcome('Built out.wasm', 'FIRST');
  writeFiles(cwd, { 'one/a.l': rules('SECOND') });
  await outcome('Built out.wasm', 'SECOND');
  symlinkSync('two', join(cwd, 'next'));
  renameSync(join(cwd, 'next'), join(cwd, 'current'));
  await outcome('Built out.wasm', 'THIRD');
});

test('--watch refuses a file that can never be a spec', async () => {
  const { status, stderr } = await command(['build', 'a.txt', '-o', 'a.wasm', '--watch']);
  expect([status, stderr]).toEqual([
    2,
    expect.stringMatching(/^wasmlex: a.txt is not a spec.*\n$/),
  ]);
});

test('the command ends though the spec has left a timer running', () => {
  const cwd = project({ 'a.ts': spec("{ a: 'a' }", 'setInterval(() => {}, 1000);') });
  const input = 'a'.repeat(50_000);
  const { status, stdout } = wasmlex(['tokenize', 'a.ts'], { cwd, input });
  expect([status, stdout.match(/\n/g)!.length]).toEqual([0, input.length]);
});

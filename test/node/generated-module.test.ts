import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { parse } from 'acorn';
import { expect, test } from 'vitest';
import { compile } from 'wasmlex';
import { type Lexer, loadSync } from 'wasmlex/runtime';
import json from '../../examples/json.js';
import { bytesExpression, embeddedModule } from '../../src/node/embedding.js';
import { sizeWarnings } from '../../src/node/generated-module.js';
import { MAIN, ROOT, succeed } from '../support/cli.js';
import { project, temporaryFolder, writeFiles } from '../support/project.js';
import { typeErrors } from '../support/type-errors.js';

const ODD_NAMES = [
  '"',
  "'",
  '`${x}',
  '\\',
  '*/',
  '</script>',
  '\n',
  '\u2028',
  '\0',
  '𝒳',
  '__proto__',
  'constructor',
];

// No node_modules is above this folder.
const cwd = temporaryFolder({ 'package.json': '{ "type": "module" }' });
const specs = project({
  'odd.mjs': `import { defineLexer } from 'wasmlex';
    const rules = ${JSON.stringify(ODD_NAMES)}.map((name, i) => [name, 'abcdefghijkl'[i]]);
    export default defineLexer({ tokens: Object.fromEntries(rules) });`,
});
succeed(process.execPath, [MAIN, 'build', join(ROOT, 'examples/json.ts'), '-o', 'json.js'], {
  cwd,
});
succeed(process.execPath, [MAIN, 'build', join(specs, 'odd.mjs'), '-o', 'odd.mjs'], { cwd });
const generated = readFileSync(join(cwd, 'json.js'), 'utf8');

const evaluate = (file: string, expression: string) => {
  const code = `import lexer from './${file}'; console.log(JSON.stringify(${expression}))`;
  return JSON.parse(succeed(process.execPath, ['--input-type=module', '-e', code], { cwd }));
};

test('the JSON lexer is at most 19 KB gzipped', () => {
  expect(gzipSync(generated).length).toBeLessThanOrEqual(19_000);
});

test('it is ASCII, imports nothing and awaits nothing', () => {
  expect(generated).toMatch(/^[ -~\n]+$/);
  expect(
    JSON.stringify(parse(generated, { ecmaVersion: 2022, sourceType: 'module' }), (_, value) =>
      typeof value === 'bigint' ? '' : value,
    ),
  ).not.toMatch(/"(Import\w+|AwaitExpression)"/);
});

test('it runs where wasmlex is not installed', () => {
  expect(
    evaluate('json.js', `[...lexer.tokenize('[1, "é"]')].map((t) => t.type + t.text)`),
  ).toEqual(['[[', 'number1', ',,', 'string"é"', ']]']);
});

test("its runtime and the package's, which are bundled, do all that the source does", async () => {
  const tour = (lexer: Lexer) => {
    const text = '[1, "é"]\n'.repeat(20_000);
    const cursor = lexer.withValues({ number: Number }).cursor(text);
    const saved = (cursor.next(), cursor.save());
    // This displaces the cursor.
    const { errorCount, endState } = lexer.tokenize('?\n');
    cursor.pushMode('main');
    cursor.seek(4);
    cursor.restore(saved);
    const stream = lexer.stream({ state: endState, strict: true });
    const seen: unknown[] = [
      saved.offset,
      errorCount,
      endState,
      cursor.next(),
      cursor.mode,
      cursor,
      [cursor.peek(), cursor.peek(70_000), cursor.is('['), cursor.endLine, cursor.endColumn],
    ];
    const [, number] = lexer.withValues({ number: Number }).tokenize(Buffer.from('é1'));
    seen.push({ ...number }, number.endColumn, [...lexer.stream().end('1')]);
    seen.push(Array.from(lexer.batches(text), (batch) => batch.length));
    seen.push([...stream.write('tr'), ...stream.write('ue ?')]);
    try {
      stream.end();
    } catch (error) {
      seen.push({ ...(error as Error) }, String(error));
    }
    return seen;
  };
  const { wasm } = await compile(json);
  const expected = JSON.stringify(tour(loadSync(wasm)));
  expect(expected).toContain('"line":2,"column":6');
  writeFiles(cwd, {
    'json.wasm': wasm,
    'loaded.js': `import { load } from '${pathToFileURL(join(ROOT, 'dist/runtime/index.js'))}';
      export default await load(new URL('json.wasm', import.meta.url));`,
  });
  for (const file of ['json.js', 'loaded.js'])
    expect(evaluate(file, `(${tour})(lexer)`)).toEqual(JSON.parse(expected));
});

test('any token name is safe', () => {
  expect(evaluate('odd.mjs', `[...lexer.tokenize('abcdefghijkl')].map((t) => t.type)`)).toEqual(
    ODD_NAMES,
  );
  expect(readFileSync(join(cwd, 'odd.mjs'), 'utf8')).not.toContain('</script');
});

test('token types and modes are literal types', () => {
  writeFiles(cwd, {
    'use.ts': `import json, { type Token, type TokenType } from './json.js';
      import odd from './odd.mjs';
      const [first]: Token<TokenType>[] = [...json.tokenize('1', { mode: 'main' })];
      export const names: typeof odd.types = ${JSON.stringify(ODD_NAMES).replace('\u2028', '\\u2028')};
      export const right = [first.type === 'number', json.kind['{']];
      export const wrong = [first.type === 'nubmer', json.cursor('', { mode: 'mian' })];`,
  });
  expect(
    typeErrors(cwd, ['use.ts'], { skipLibCheck: false, lib: ['lib.es2022.d.ts'], types: [] }),
  ).toEqual([
    expect.stringMatching(/^use.ts:6: .*"nubmer"/),
    expect.stringMatching(/^use.ts:6: .*"mian"/),
  ]);
});

test("its declarations export the two unions and the runtime's public types", () => {
  const declared = readFileSync(join(cwd, 'json.d.ts'), 'utf8').match(
    /(?<=^export (?:type|interface) )\w+/gm,
  )!;
  const [, listed] = /export type \{(.*?)\}/s.exec(
    readFileSync(join(ROOT, 'runtime/index.ts'), 'utf8'),
  )!;
  expect(new Set(declared)).toEqual(new Set(['TokenType', 'ModeName', ...listed.match(/\w+/g)!]));
});

test('every pair of bytes survives embedding', () => {
  const pairs = Uint16Array.from({ length: 0x10000 }, (_, i) => i);
  const bytes = Buffer.concat([Buffer.from('\0asm wasmlex'), new Uint8Array(pairs.buffer)]);
  expect(Buffer.compare(embeddedModule(Buffer.from(bytesExpression(bytes)))!, bytes)).toBe(0);
  expect(Buffer.compare(new Function(`return ${bytesExpression(bytes)}`)(), bytes)).toBe(0);
  const withoutBuffer = new Function('globalThis', `return ${bytesExpression(bytes)}`)({});
  expect(Buffer.compare(withoutBuffer, bytes)).toBe(0);
});

test("an earlier release's literal is read, and a spec's own hexadecimal is not", () => {
  const earlier = embeddedModule(Buffer.from('f("?1`1r1l@3~\\\\")'))!;
  expect([...earlier]).toEqual([0, 97, 115, 109, 1, 255, 29]);
  expect(embeddedModule(Buffer.from("const magic = '0061736d01000000';"))).toBeUndefined();
});

test('a module too large to compile on a main thread gets a warning', () => {
  expect(sizeWarnings(new Uint8Array(8 << 20))).toEqual([]);
  expect(sizeWarnings(new Uint8Array((8 << 20) + 1))).toMatchObject([{ code: 'large-module' }]);
});

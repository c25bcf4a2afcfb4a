// The installed plugins, in a pnpm workspace.

import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as vite from 'vite';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { succeed } from '../support/cli.js';
import { installInWorkspace } from '../support/installed.js';
import { temporaryFolder, writeFiles } from '../support/project.js';
import { editEachPart, PARTS, SPELLED } from '../support/watch.js';
import { BUNDLERS } from './bundlers.js';

const specOf = (type: string) =>
  `import { defineLexer } from 'wasmlex';
  export default defineLexer({ tokens: { ${type}: 'x' as string } });`;

const LEX = '%%\nx return LEX;\n';

const { load, project } = installInWorkspace({
  specs: (wasmlex) => ({
    'package.json': JSON.stringify({
      name: 'specs',
      type: 'module',
      exports: { './shared': './src/shared.ts' },
      dependencies: { wasmlex },
    }),
    'src/shared.ts': specOf('shared'),
  }),
  // This package can't import the runtime, since it does not depend on wasmlex.
  grammars: () => ({ 'package.json': '{ "name": "grammars" }', 'a.l': LEX }),
});

/** An app that prints the first token type of each lexer. */
const appOf = (...imports: string[]) =>
  `${imports.map((name, i) => `import lexer${i} from '${name}';`).join('\n')}
  console.log([${imports.map((_, i) => `lexer${i}`)}].map((lexer) => lexer.types[1]).join());`;

/** Runs a bundle where wasmlex is not installed. It must be too small to hold the compiler. */
function runBundle(root: string, file = 'app.js', ending = 'mjs'): string {
  const app = readFileSync(join(root, 'out', file));
  expect(app.length).toBeLessThan(200_000);
  return succeed(process.execPath, [`app.${ending}`], {
    cwd: temporaryFolder({ [`app.${ending}`]: app }),
  });
}

const eventually = (check: () => unknown) => vi.waitFor(check, { timeout: 60_000, interval: 200 });

describe.each(Object.entries(BUNDLERS))('%s', async (name, bundlerWith) => {
  const { build, watch } = bundlerWith(
    await load(`wasmlex/${name === 'rspack' ? 'webpack' : name}`),
  );

  test('builds an app that holds the lexers and not the compiler', async () => {
    const root = project({
      'app.js': `import words from './lexers/words.lexer.ts?wasmlex';
        import digits from './digits.l';
        console.log([...words.tokenize('if x'), ...digits.tokenize('12')].map((t) => t.type).join());`,
      'lexers/words.lexer.ts': `import { defineLexer, literals } from 'wasmlex';
        import { keywords } from './keywords.js';
        export default defineLexer({ tokens: { ...literals(keywords), name: /[a-z]+/, space: ' ' } });`,
      'lexers/keywords.ts': `export const keywords: string[] = ['if'];`,
      'digits.l': '%%\n[0-9]+ return DIGITS;\n"1" return ONE;\n',
    });
    expect(await build(root)).toEqual({
      errors: [],
      warnings: [expect.stringMatching(/digits\.l:3:1: [^]*never/)],
    });
    expect(runBundle(root)).toBe('if,space,name,DIGITS\n');
  });

  test('fails with every error and its place, and shows a repeated one once', async () => {
    const { errors } = await build(
      project({
        'app.js': appOf('./broken.lxx'),
        'broken.lxx': '%%\na{first} return A;\nb{second} return B;\nc return f();\nd return g();\n',
      }),
    );
    const text = errors.join('\n');
    expect(text).toMatch(/broken\.lxx:2:2: .*first[^]*broken\.lxx:3:2: .*second/);
    expect(text.match(/must be computed|also at: .*/g)).toEqual([
      'must be computed',
      'also at: 5:3',
    ]);
  });

  test.each(['./gone.ts?wasmlex', 'gone/a.ts?wasmlex'])('names the missing %s', async (id) => {
    const { errors, warnings } = await build(project({ 'app.js': appOf(id) }));
    expect([...errors, ...warnings]).toEqual([expect.stringContaining('gone')]);
  });

  test('finds lexers through aliases, and in other packages of the workspace', async () => {
    const root = project({
      'app.js': appOf('@src/a.l?wasmlex', 'whole?wasmlex', 'specs/shared?wasmlex', 'grammars/a.l'),
      'src/a.l': LEX.replace('LEX', 'prefix'),
      'src/b.l': LEX.replace('LEX', 'whole'),
    });
    const alias = { '@src': join(root, 'src'), whole: join(root, 'src/b.l') };
    expect(await build(root, alias)).toEqual({ errors: [], warnings: [] });
    expect(runBundle(root)).toBe('prefix,whole,shared,LEX\n');
  });

  test('leaves a Lex file that is asked for as text', async () => {
    // Rollup makes only one module of a file.
    const file = name === 'rollup' ? './b.l' : './a.l';
    const root = project({
      'app.js': `import text from '${file}' with { type: 'text' };
        ${appOf('./a.l')} console.log(text);`,
      'a.l': LEX,
      'b.l': LEX,
    });
    expect(await build(root)).toEqual({ errors: [], warnings: [] });
    expect(runBundle(root)).toBe(`LEX\n${LEX}\n`);
  });

  if (/pack|vite/.test(name))
    test('leaves a Lex file that is asked for as a URL', async () => {
      const root = project({
        'app.js': `${appOf('./a.l')} console.log(new URL('./a.l', import.meta.url).href);`,
        // Vite would put a small file into the URL itself.
        'a.l': LEX + '\n'.repeat(5000),
      });
      expect(await build(root)).toEqual({ errors: [], warnings: [] });
      const files = readdirSync(join(root, 'out'), { recursive: true, encoding: 'utf8' });
      const asset = files.find((file) => file.endsWith('.l'))!;
      expect(readFileSync(join(root, 'out', asset), 'utf8')).toContain(LEX);
      expect(runBundle(root, 'app.js', name === 'vite' ? 'mjs' : 'cjs')).toMatch(
        new RegExp(`^LEX\nfile:.*/${asset}\n$`),
      );
    });

  test('in watch mode, follows a JSON and a CommonJS file that the spec imports', async () => {
    const root = project({ ...SPELLED, 'app.js': appOf('./spelled.ts?wasmlex') });
    onTestFinished(await watch(root));
    // Each bundle is run only once, since running it blocks the bundler, which shares this thread.
    const outputs = new Map<string, string>();
    const prints = (type: string) =>
      eventually(() => {
        const bundle = readFileSync(join(root, 'out/app.js'), 'utf8');
        if (!outputs.has(bundle)) outputs.set(bundle, runBundle(root));
        expect(outputs.get(bundle)).toBe(`${type}\n`);
      });
    await prints('aaaaa');
    writeFiles(root, PARTS.json('b'));
    await prints('baaaa');
    writeFiles(root, PARTS.commonJs('b'));
    await prints('bbaaa');
  });
});

describe('only in Vite', async () => {
  const wasmlex = await load('wasmlex/vite');

  async function serve(root: string) {
    const server = await vite.createServer({
      root,
      logLevel: 'silent',
      plugins: [wasmlex({ layout: 'table' })],
      server: { middlewareMode: true, ws: false, preTransformRequests: false },
    });
    onTestFinished(() => server.close());
    return server;
  }

  test('the server follows every kind of file that a spec reads', async () => {
    const root = project(SPELLED);
    const server = await serve(root);
    const types = async () => (await server.ssrLoadModule('/spelled.ts?wasmlex')).default.types;
    await editEachPart(root, (type) =>
      eventually(async () => expect((await types())[1]).toBe(type)),
    );
  });

  test('the server gives text for every form of import that asks for it', async () => {
    const declaration = "import text from './a.l' with { type: 'text' };";
    const root = project({
      'app.ts': `${declaration}
        import raw from './a.l?raw';
        export { default as exported } from "./a.l"with{"type":"text",};
        const late = await import('./a.l', {
          with: { type: 'text' },
        });
        export const texts: string[] = [text, raw, late.default];
        export const quoted = "${declaration}";`,
      'a.l': LEX,
    });
    const app = await (await serve(root)).ssrLoadModule('/app.ts');
    expect([app.exported, ...app.texts, app.quoted]).toEqual([LEX, LEX, LEX, LEX, declaration]);
  });

  test('the server compiles a spec in node_modules, and does not prebundle it', async () => {
    const root = project({
      'app.js': appOf('published/a.ts?wasmlex'),
      'node_modules/published/package.json': '{ "name": "published", "type": "module" }',
      'node_modules/published/a.ts': specOf('published'),
    });
    const server = await serve(root);
    const [, url] = /from "(.*?)"/.exec((await server.transformRequest('/app.js'))!.code)!;
    expect(url).toMatch(/^\/node_modules\/published\/a\.ts\?/);
    expect((await server.transformRequest(url))!.code).toContain('loadSync');
  });

  test('a build for a server holds the runtime and the adapters, unless told not to', async () => {
    const root = project({
      'app.js': `import toNearley from 'wasmlex/nearley';
        import { LexError } from 'wasmlex/runtime';
        import lexer from './a.l';
        console.log(toNearley(lexer).reset('x').next().type);
        try { lexer.tokenize('?', { strict: true }); } catch (error) { console.log(error instanceof LexError); }`,
      'a.l': LEX,
    });
    const build = (ssr = {}) =>
      vite.build({
        root,
        logLevel: 'silent',
        plugins: [wasmlex()],
        ssr,
        build: { ssr: 'app.js', outDir: 'out' },
      });
    await build();
    expect(runBundle(root)).toBe('LEX\ntrue\n');
    await build({ external: ['wasmlex'] });
    expect(readFileSync(join(root, 'out/app.js'), 'utf8')).toContain('from "wasmlex/runtime"');
  });

  test('a worker holds the lexer and not the compiler', async () => {
    const root = project({
      'app.js': "new Worker(new URL('./worker.js', import.meta.url), { type: 'module' });",
      'worker.js': appOf('./a.ts?wasmlex', 'grammars/a.l'),
      'a.ts': specOf('inside'),
    });
    expect(await BUNDLERS.vite(wasmlex).build(root)).toEqual({ errors: [], warnings: [] });
    const [worker, ...others] = readdirSync(join(root, 'out/assets'));
    expect([runBundle(root, `assets/${worker}`), others]).toEqual(['inside,LEX\n', []]);
  });
});

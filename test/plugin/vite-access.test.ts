// Which specs Vite's dev server runs. Beside each spec lies a plain script, whose status shows what
// Vite itself would do.

import { existsSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { createServer, type InlineConfig } from 'vite';
import { expect, onTestFinished, test } from 'vitest';
import wasmlex from '../../src/plugin/vite.js';
import { project } from '../support/project.js';

const KINDS = [
  ['plain.js', ''],
  ['spec.js', '?wasmlex'],
  ['rules.l', '?import'],
];

const filesIn = (folder: string) => ({
  [`${folder}/plain.js`]: 'export default 1;',
  [`${folder}/rules.l`]: '%%\nx return PRIVATE;\n',
  [`${folder}/spec.js`]: `import { writeFileSync } from 'node:fs';
    import { parseLex } from 'wasmlex';
    writeFileSync(new URL('ran', import.meta.url), '');
    export default parseLex('%%\\nx return X;');`,
});

/** Serves the folder `app` of a new project, in which `app/linked` leads to `outside`. */
async function serve(fs = {}, config: InlineConfig = {}) {
  const top = project({
    ...Object.assign({}, ...['app/open', 'app/secret', 'app-old', 'outside'].map(filesIn)),
    'app/main.js': `import '../outside/plain.js';
      import '../outside/spec.js?wasmlex';
      import '../outside/rules.l';`,
  });
  const root = join(top, 'app');
  symlinkSync(join(top, 'outside'), join(root, 'linked'));
  symlinkSync(join(root, 'secret'), join(root, 'exposed'));
  const server = await createServer({
    root,
    logLevel: 'silent',
    plugins: [wasmlex({ layout: 'table' })],
    optimizeDeps: { noDiscovery: true },
    server: {
      host: '127.0.0.1',
      port: 0,
      ws: false,
      watch: null,
      preTransformRequests: false,
      fs: { allow: [root], deny: ['**/secret/**'], ...fs },
    },
    ...config,
  });
  onTestFinished(() => server.close());
  await server.listen();
  /** The status of a request, or `lexer` if it gave one. */
  const answerTo = async (path: string) => {
    const url = server.resolvedUrls!.local[0] + path;
    const response = await fetch(url, { headers: { connection: 'close' } });
    return (await response.text()).includes('loadSync') ? 'lexer' : response.status;
  };
  return {
    server,
    answerTo,
    /** The answers for the plain script, the spec and the Lex file in a folder. */
    answers: (folder: string) =>
      Promise.all(KINDS.map((kind) => answerTo(`@fs${join(top, folder)}/${kind.join('')}`))),
    ran: (folder: string) => existsSync(join(top, folder, 'ran')),
  };
}

const SERVED = [200, 'lexer', 'lexer'];

test('only what server.fs allows is served and run', async () => {
  const { answers, ran } = await serve();
  for (const folder of ['outside', 'app-old', 'app/secret'])
    expect([folder, await answers(folder), ran(folder)]).toEqual([folder, [403, 403, 403], false]);
  // Vite hands out any linked file as static text, but the plugin won't run one.
  for (const link of ['app/linked', 'app/exposed'])
    expect([link, await answers(link), ran(link)]).toEqual([link, [200, 200, 200], false]);
  expect([await answers('app/open'), ran('app/open')]).toEqual([SERVED, true]);
});

test('a file outside is served once the app has imported it', async () => {
  const { answerTo, answers } = await serve();
  expect(await answerTo('main.js')).toBe(200);
  expect(await answers('outside')).toEqual(SERVED);
});

test('without `strict`, every file is served', async () => {
  const { answers } = await serve({ strict: false });
  expect(await answers('outside')).toEqual(SERVED);
});

test('under `preserveSymlinks` a link is allowed, unless its target is denied', async () => {
  const { answers, ran } = await serve({}, { resolve: { preserveSymlinks: true } });
  expect(await answers('app/linked')).toEqual(SERVED);
  expect(await answers('app/exposed')).not.toContain('lexer');
  expect(ran('app/secret')).toBe(false);
});

test("the server's own code may load any spec", async () => {
  const { server } = await serve();
  const { default: lexer } = await server.ssrLoadModule('/linked/rules.l');
  expect(lexer.types).toContain('PRIVATE');
});

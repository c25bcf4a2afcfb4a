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
  const statusOf = async (path: string) =>
    (await fetch(server.resolvedUrls!.local[0] + path, { headers: { connection: 'close' } }))
      .status;
  return {
    server,
    statusOf,
    /** The status of the plain script, the spec and the Lex file in a folder. */
    statuses: (folder: string) =>
      Promise.all(KINDS.map((kind) => statusOf(`@fs${join(top, folder)}/${kind.join('')}`))),
    ran: (folder: string) => existsSync(join(top, folder, 'ran')),
  };
}

test('only what server.fs allows is served and run', async () => {
  const { statuses, ran } = await serve();
  for (const folder of ['outside', 'app-old', 'app/secret'])
    expect([folder, await statuses(folder), ran(folder)]).toEqual([folder, [403, 403, 403], false]);
  // Vite hands out a linked file as static text. The plugin still won't run one.
  for (const link of ['app/linked', 'app/exposed'])
    expect([(await statuses(link)).slice(1), ran(link)]).toEqual([[403, 403], false]);
  expect([await statuses('app/open'), ran('app/open')]).toEqual([[200, 200, 200], true]);
});

test('a file outside is served once the app has imported it', async () => {
  const { statusOf, statuses } = await serve();
  expect(await statusOf('main.js')).toBe(200);
  expect(await statuses('outside')).toEqual([200, 200, 200]);
});

test('without `strict`, every file is served', async () => {
  const { statuses } = await serve({ strict: false });
  expect(await statuses('outside')).toEqual([200, 200, 200]);
});

test('under `preserveSymlinks` a link is allowed, unless its target is denied', async () => {
  const { statuses, ran } = await serve({}, { resolve: { preserveSymlinks: true } });
  expect(await statuses('app/linked')).toEqual([200, 200, 200]);
  expect([(await statuses('app/exposed')).slice(1), ran('app/secret')]).toEqual([
    [403, 403],
    false,
  ]);
});

test("the server's own code may load any spec", async () => {
  const { server } = await serve();
  const { default: lexer } = await server.ssrLoadModule('/linked/rules.l');
  expect(lexer.types).toContain('PRIVATE');
});

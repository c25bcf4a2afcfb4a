// Serves the benchmark's page on the loopback address, and has a browser run it.

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, rm } from 'node:fs/promises';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { build } from 'esbuild';
import type { Speeds } from '../harness/contest.js';
import { ROOT } from '../harness/host.js';
import type { Browser } from './browsers.js';
import type { Outcome } from './page.js';

/** The files that the server offers, by path. */
export type Site = ReadonlyMap<string, Uint8Array | string>;

const PATIENCE_MS = 180_000;

/** These headers isolate the page from other origins, which gives it a clock of microseconds. */
const ISOLATION = {
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Embedder-Policy': 'require-corp',
};
const MEDIA_TYPES: Record<string, string> = { '/': 'text/html', '/page.js': 'text/javascript' };

export async function visit(browser: Browser, command: string, files: Site): Promise<Speeds> {
  const server = serve(new Map([...files, ...(await pageFiles())]));
  await once(server, 'listening');
  const page = new URL(`http://127.0.0.1:${(server.address() as AddressInfo).port}/`);
  const profile = await mkdtemp(join(tmpdir(), 'wasmlex-bench-'));
  const child = spawn(command, browser.prepare(profile, page), {
    stdio: 'ignore',
    timeout: PATIENCE_MS,
  });
  const exited = once(child, 'exit');
  try {
    const [outcome]: Outcome[] = await Promise.race([
      once(server, 'outcome'),
      exited.then(() => [{ error: 'it ended, or ran out of time, without a result' }]),
    ]);
    if ('error' in outcome) throw new Error(`${browser.name}: ${outcome.error}`);
    return outcome.speeds;
  } finally {
    child.kill();
    await exited;
    server.close().closeAllConnections();
    // The browser's helpers may still be writing, and `rmSync` would not look again when it retries.
    await rm(profile, { recursive: true, maxRetries: 10 });
  }
}

async function pageFiles(): Promise<Site> {
  const { outputFiles } = await build({
    entryPoints: [join(ROOT, 'bench/browser/page.ts')],
    bundle: true,
    format: 'esm',
    external: ['node:*'],
    write: false,
  });
  return new Map([
    ['/', '<!doctype html><meta charset="utf-8"><script type="module" src="/page.js"></script>'],
    ['/page.js', outputFiles[0].text],
  ]);
}

/** The server emits `outcome` when the page posts one. */
function serve(site: Site): Server {
  const server = createServer(async (request, response) => {
    const path = request.url!;
    if (path === '/outcome') server.emit('outcome', await json(request));
    const headers = {
      ...ISOLATION,
      'Content-Type': MEDIA_TYPES[path] ?? 'application/octet-stream',
    };
    response.writeHead(site.has(path) ? 200 : 404, headers).end(site.get(path));
  });
  return server.listen(0, '127.0.0.1');
}

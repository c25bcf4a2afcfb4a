import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname, join } from 'node:path';
import { chromium } from 'playwright-core';
import { onTestFinished } from 'vitest';
import { firefoxPreferences } from '../../bench/browser/browsers.js';
import { findProgram, needs } from './tools.js';

const executablePath = findProgram('chromium', 'chromium-browser', 'google-chrome');
export const hasChromium = executablePath !== undefined || needs('chromium');
const firefoxPath = findProgram('firefox-esr', 'firefox');

const TYPES = {
  '.html': 'text/html',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.wasm': 'application/wasm',
};
const POLICY = "script-src 'self' 'wasm-unsafe-eval'";

export function launch() {
  if (!executablePath) throw new Error('Chromium is not installed.');
  return chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] });
}

export function hasFirefox(): boolean {
  return firefoxPath !== undefined || needs('firefox-esr');
}

/**
 * A Firefox that talks only to the server at `url`. Puppeteer drives it, over WebDriver BiDi, since
 * Playwright needs a build of its own.
 */
export async function launchFirefox(url: string) {
  if (!firefoxPath) throw new Error('Firefox is not installed.');
  const { launch } = await import('puppeteer-core');
  const extraPrefsFirefox = firefoxPreferences(new URL(url));
  return launch({ browser: 'firefox', executablePath: firefoxPath, extraPrefsFirefox });
}

/** Serves a folder under POLICY until the test ends, and returns its URL. */
export async function serve(folder: string): Promise<string> {
  const { url, close } = await startServer(folder, {
    'content-security-policy': POLICY,
    // These two give a page SharedArrayBuffer.
    'cross-origin-opener-policy': 'same-origin',
    'cross-origin-embedder-policy': 'require-corp',
  });
  onTestFinished(close);
  return url;
}

/** Serves a folder on the loopback address. `requests` gathers the paths that are asked for. */
export async function startServer(folder: string, headers: Record<string, string> = {}) {
  const requests: string[] = [];
  const server = createServer(async (request, response) => {
    const path = new URL(request.url!, 'http://localhost').pathname.replace(/\/$/, '/index.html');
    requests.push(path);
    const body = await readFile(join(folder, path)).catch(() => undefined);
    response.writeHead(body ? 200 : 404, {
      'content-type': (body && TYPES[extname(path)]) ?? 'text/plain',
      ...headers,
    });
    response.end(body ?? 'Not found');
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;
  return { url, requests, close: () => void server.close().closeAllConnections() };
}

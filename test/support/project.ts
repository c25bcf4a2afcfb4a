import { mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { ROOT } from './cli.js';

export type Files = Record<string, string | Uint8Array>;

const folders: string[] = [];

export function removeTemporaryFolders(): void {
  for (const folder of folders.splice(0)) rmSync(folder, { recursive: true, force: true });
}

export function writeFiles(folder: string, files: Files): void {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
}

/** A folder outside the checkout, removed when the test file ends. */
export function temporaryFolder(files: Files = {}): string {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'wasmlex-')));
  folders.push(folder);
  writeFiles(folder, files);
  return folder;
}

/** An ES-module project in which the built wasmlex, and `packages` of ours, are installed. */
export function project(files: Files = {}, packages: readonly string[] = []): string {
  const folder = temporaryFolder({ 'package.json': '{ "type": "module" }', ...files });
  for (const name of ['wasmlex', ...packages]) {
    const link = join(folder, 'node_modules', name);
    mkdirSync(dirname(link), { recursive: true });
    symlinkSync(name === 'wasmlex' ? ROOT : join(ROOT, 'node_modules', name), link, 'junction');
  }
  return folder;
}

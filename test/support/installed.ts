// Packs the built package, and installs the tarball as a user's package manager would.

import { cpSync, existsSync, mkdtempSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { ROOT, succeed } from './cli.js';
import { type Files, temporaryFolder, writeFiles } from './project.js';

const manifest = { ...JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8')), scripts: {} };

/** The environment for npm. What `npm test` tells its children would point them at this checkout. */
export const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^npm_(?!config_)|^npm_config_local_prefix$/.test(name),
  ),
);

/** A folder with these files of the checkout. */
function copyOf(files: string[], folder = temporaryFolder()): string {
  for (const file of files.filter((file) => existsSync(join(ROOT, file)))) {
    cpSync(join(ROOT, file), join(folder, file), { recursive: true });
  }
  return folder;
}

/** A new folder with the files that a clone would have, and any that are not committed yet. */
export function clone(): string {
  const files = succeed('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard']);
  return copyOf(files.split('\0').filter(Boolean), join(temporaryFolder(), 'wasmlex'));
}

/** The path of a new tarball. */
function pack(): string {
  // Packing the checkout itself would run `prepare`, and rebuild dist/ under the other tests.
  const copy = copyOf([...manifest.files, 'README.md']);
  writeFiles(copy, { 'package.json': JSON.stringify(manifest) });
  return join(copy, succeed('npm', ['pack', '--silent'], { cwd: copy, env }).trim());
}

/** Overrides that make pnpm link the package's dependencies from this checkout. */
export function linkedDependencies(except: string[] = []) {
  const names = Object.keys(manifest.dependencies).filter((name) => !except.includes(name));
  return Object.fromEntries(
    names.map((name) => [name, `link:${join(ROOT, 'node_modules', name)}`]),
  );
}

/**
 * Makes a pnpm workspace, whose package `app` depends on the tarball and on each of `packages`.
 * Under pnpm, a package sees only what it declares. The tarball's own dependencies are linked from
 * this checkout, so nothing is downloaded.
 */
export function installInWorkspace(packages: Record<string, (tarball: string) => Files> = {}) {
  const tarball = `file:${pack()}`;
  const siblings = Object.keys(packages).map((name) => [name, 'workspace:*']);
  const workspace = temporaryFolder({
    'package.json': '{}',
    'pnpm-workspace.yaml': JSON.stringify({
      packages: ['*'],
      overrides: linkedDependencies(),
    }),
    'app/package.json': JSON.stringify({
      dependencies: { wasmlex: tarball, ...Object.fromEntries(siblings) },
    }),
  });
  for (const [name, files] of Object.entries(packages)) {
    writeFiles(join(workspace, name), files(tarball));
  }
  const flags = ['--offline', '--no-frozen-lockfile', '--store-dir', join(workspace, '.store')];
  succeed(join(ROOT, 'node_modules/.bin/pnpm'), ['install', ...flags], { cwd: workspace, env });

  const app = join(workspace, 'app');
  const { resolve } = createRequire(join(app, 'package.json'));
  return {
    /** The script of the installed command. */
    main: join(app, 'node_modules/wasmlex', manifest.bin.wasmlex),
    /** The default export of an installed entry, such as `wasmlex/vite`. */
    load: async (entry: string) => (await import(pathToFileURL(resolve(entry)).href)).default,
    /** A new ES-module project inside `app`, which so has its dependencies. */
    project(files: Files = {}): string {
      const folder = mkdtempSync(join(app, 'project-'));
      writeFiles(folder, { 'package.json': '{ "type": "module" }', ...files });
      return folder;
    },
  };
}

// Builds the peers that are written in C, and runs the native ones. A peer is another tool's
// scanner for the same rules, here re2c's or flex's.

import { existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Grammar } from '../../src/grammar/grammar.js';
import { collect, type Entrant } from '../harness/contest.js';
import { cacheFolder, ROOT, run, sha256, versionOf } from '../harness/host.js';
import { flexSource, re2cSource } from './sources.js';

export interface Recipe {
  /** The commands that must be installed. */
  readonly needs: readonly string[];
  source(grammar: Grammar): string;
  /** The commands, with their arguments, that turn the file `rules` into the file `linked`. */
  readonly steps: readonly (readonly string[])[];
}

const PEERS = join(ROOT, 'bench', 'peers');
const [HEADER, DRIVER] = ['scan.h', 'driver.c'].map((name) => join(PEERS, name));

const COMPILE = ['-O3', `-I${PEERS}`, '-o', 'linked', 'scanner.c'];
const RUN_RE2C = ['re2c', '-b', '--conditions', '-o', 'scanner.c', 'rules'];
const RUN_GCC = ['gcc', ...COMPILE, DRIVER];
const LINK_WASM = '-Wl,--no-entry,--export-all';

export const RE2C: Recipe = {
  needs: ['re2c', 'gcc'],
  source: re2cSource,
  steps: [RUN_RE2C, RUN_GCC],
};

export const RE2C_WASM: Recipe = {
  needs: ['re2c', 'clang', 'wasm-ld'],
  source: re2cSource,
  steps: [RUN_RE2C, ['clang', '--target=wasm32', '-nostdlib', LINK_WASM, ...COMPILE]],
};

export const FLEX: Recipe = {
  needs: ['flex', 'gcc'],
  source: flexSource,
  steps: [['flex', '-Cf', '-o', 'scanner.c', 'rules'], RUN_GCC],
};

/** The path of the program or module, cached under the hash of all that goes into it. */
export function buildPeer(recipe: Recipe, grammar: Grammar): string {
  const source = recipe.source(grammar);
  const shared = [HEADER, DRIVER].map((path) => readFileSync(path, 'utf8'));
  const key = sha256(JSON.stringify([source, shared, recipe.steps, recipe.needs.map(versionOf)]));
  const folder = cacheFolder('peers', key.slice(0, 16));
  const path = join(folder, 'scanner');
  if (!existsSync(path)) {
    writeFileSync(join(folder, 'rules'), source);
    for (const [command, ...args] of recipe.steps) run(command, args, folder);
    renameSync(join(folder, 'linked'), path);
  }
  return path;
}

/** Runs a native scanner. It times itself, so starting it and reading the file are not counted. */
export function nativePeer(program: string, file: string): Entrant {
  return {
    tokens: () =>
      collect((add) => {
        const words = new Uint32Array(new Uint8Array(run(program, [file])).buffer);
        for (let i = 0; i < words.length; i += 3) add(words[i], words[i + 1], words[i + 2]);
      }),
    timer: (milliseconds) => Number(run(program, [file, String(milliseconds)]).toString()),
  };
}

// Builds the peers that are written in C, and runs the native ones. A peer is another tool's
// scanner for the same rules, here re2c's or flex's.

import { existsSync, mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Grammar } from '../../src/grammar/grammar.js';
import type { Entrant } from '../harness/contest.js';
import { cacheFolder, ROOT, run, sha256, versionOf } from '../harness/host.js';
import { flexSource, re2cSource } from './sources.js';

export interface Recipe {
  /** The commands that must be installed. */
  readonly needs: readonly string[];
  source(grammar: Grammar): string;
  /** The commands, with their arguments, that turn the file `rules` into the file `linked`. */
  readonly steps: readonly (readonly string[])[];
  /** Whether the steps also read the file `training`, to profile the scanner on it. */
  readonly profiled?: boolean;
}

const SHARED_FILES = ['scan.h', 'driver.c'];

const COMPILE = ['-O3', '-o', 'linked', 'scanner.c'];
const RUN_GCC = ['gcc', ...COMPILE, 'driver.c'];
const LINK_WASM = '-Wl,--no-entry,--export-all';

/** With `-b`, re2c tests classes of bytes in bitmaps. With `-g`, it also jumps through tables. */
type Re2cFlag = '-b' | '-g';

function runRe2c(flag: Re2cFlag): string[] {
  return ['re2c', flag, '--conditions', '-o', 'scanner.c', 'rules'];
}

function nativeRe2c(flag: Re2cFlag): Recipe {
  return { needs: ['re2c', 'gcc'], source: re2cSource, steps: [runRe2c(flag), RUN_GCC] };
}

/** gcc's profile-guided optimisation: build with counters, run, and build again by their counts. */
function profiledRe2c(flag: Re2cFlag): Recipe {
  const steps = [
    runRe2c(flag),
    [...RUN_GCC, '-fprofile-generate'],
    ['./linked', 'training', '0'],
    [...RUN_GCC, '-fprofile-use', '-Werror=missing-profile'],
  ];
  return { ...nativeRe2c(flag), steps, profiled: true };
}

export const RE2C = nativeRe2c('-b');

/** The native builds of re2c, by their names in the tables. The fastest on a file is its rival. */
export const RE2C_BUILDS: Readonly<Record<string, Recipe>> = {
  re2c: RE2C,
  're2c-g': nativeRe2c('-g'),
  're2c-pgo': profiledRe2c('-b'),
  're2c-g-pgo': profiledRe2c('-g'),
};

export const RE2C_WASM: Recipe = {
  needs: ['re2c', 'clang', 'wasm-ld'],
  source: re2cSource,
  steps: [runRe2c('-b'), ['clang', '--target=wasm32', '-nostdlib', LINK_WASM, ...COMPILE]],
};

export const FLEX: Recipe = {
  needs: ['flex', 'gcc'],
  source: flexSource,
  steps: [['flex', '-Cf', '-o', 'scanner.c', 'rules'], RUN_GCC],
};

/**
 * The path of the program or module, cached under the hash of all that goes into it. Only a profiled
 * recipe needs `training`.
 */
export function buildPeer(recipe: Recipe, grammar: Grammar, training?: Uint8Array): string {
  const files: Record<string, Uint8Array | string> = { rules: recipe.source(grammar) };
  for (const name of SHARED_FILES) files[name] = readFileSync(join(ROOT, 'bench', 'peers', name));
  if (recipe.profiled) {
    if (!training) throw new Error('A profiled build needs an input to be trained on.');
    files.training = training;
  }
  const parts = [Object.values(files).map(sha256), recipe.steps, recipe.needs.map(versionOf)];
  const path = join(cacheFolder('peers'), sha256(JSON.stringify(parts)).slice(0, 16));
  if (existsSync(path)) return path;

  const folder = mkdtempSync(`${path}-`);
  for (const [name, contents] of Object.entries(files)) writeFileSync(join(folder, name), contents);
  for (const [command, ...args] of recipe.steps) run(command, args, folder);
  renameSync(join(folder, 'linked'), path);
  rmSync(folder, { recursive: true });
  return path;
}

/** Runs a native scanner. It times itself, so starting it and reading the file are not counted. */
export function nativePeer(program: string, file: string): Entrant {
  return {
    tokens() {
      const words = new Uint32Array(new Uint8Array(run(program, [file])).buffer);
      const length = words.length / 3;
      const field = (offset: number): Uint32Array =>
        new Uint32Array(length).map((_, i) => words[3 * i + offset]);
      return [{ length, kinds: new Uint16Array(field(0)), starts: field(1), ends: field(2) }];
    },
    timer: (milliseconds) => Number(run(program, [file, String(milliseconds)]).toString()),
  };
}

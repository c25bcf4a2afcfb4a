// Drives `wasmlex build --watch`.

import { spawn } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, vi } from 'vitest';
import { loadSync } from 'wasmlex/runtime';
import { MAIN } from './cli.js';
import { type Files, writeFiles } from './project.js';

export const typesOf = (cwd: string) => loadSync(readFileSync(join(cwd, 'out.wasm'))).types;

/**
 * Starts `--watch`. The result awaits a message, and perhaps the first token type in the output. It
 * resolves to all that was printed since the last message.
 */
export function watchBuild(cwd: string, file: string, command = [process.execPath, MAIN]) {
  const [program, ...args] = [...command, 'build', file, '-o', 'out.wasm', '--watch'];
  const child = spawn(program, args, { cwd });
  onTestFinished(() => void child.kill());
  let log = '';
  child.stderr.on('data', (chunk) => (log += chunk));
  return async (message: string, tokenType?: string): Promise<string> => {
    const check = () => {
      expect(log).toContain(message);
      if (tokenType) expect(typesOf(cwd)[1]).toBe(tokenType);
    };
    await vi.waitFor(check, { timeout: 60_000 });
    const printed = log;
    log = '';
    return printed;
  };
}

/** For each way in which a file can reach SPELLED's spec, that file when it holds `word`. */
export const PARTS: Record<string, (word: string) => Files> = {
  json: (word) => ({ 'part.json': JSON.stringify(word) }),
  commonJs: (word) => ({ 'part.cjs': `module.exports = '${word}' + require('./inner.json');` }),
  required: (word) => ({ 'inner.json': JSON.stringify(word) }),
  text: (word) => ({ 'part.txt': word }),
  aliased: (word) => ({ 'parts/part.ts': `export const aliased: string = '${word}';` }),
};

/** A project whose spec has one token type, made of the words of PARTS: at first `aaaaa`. */
export const SPELLED: Files = {
  ...Object.assign({}, ...Object.values(PARTS).map((part) => part('a'))),
  'tsconfig.json': '{ "compilerOptions": { "paths": { "~/*": ["./parts/*"] } } }',
  'spelled.ts': `import { readFileSync } from 'node:fs';
    import { defineLexer } from 'wasmlex';
    import json from './part.json' with { type: 'json' };
    import commonJs from './part.cjs';
    import { aliased } from '~/part';
    const text = readFileSync(new URL('part.txt', import.meta.url), 'utf8');
    export default defineLexer({ tokens: { [json + commonJs + text + aliased]: 'x' } });`,
};

/** Edits each part of SPELLED in turn, and has `expectType` await the type that this gives. */
export async function editEachPart(cwd: string, expectType: (type: string) => Promise<unknown>) {
  await expectType('aaaaa');
  for (const [i, part] of Object.values(PARTS).entries()) {
    writeFiles(cwd, part('b'));
    await expectType('b'.repeat(i + 1).padEnd(5, 'a'));
  }
}

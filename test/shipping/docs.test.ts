// Runs the samples of the README and the docs, page by page, in a project of their own.
//
// - A ts, js or lex block is a file. If its first line is a comment with a file name, others can
//   import it by that name. Each is run, and compiled if it is a spec.
// - In an sh block, the lines that begin with `npx wasmlex`, or pipe an `echo` into it, are run.
// - A `text output` block is what the block before it prints.

import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { format } from 'node:util';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { compile, parseLex } from 'wasmlex';
import { isSpec } from '../../src/grammar/spec.js';
import { MAIN, ROOT, succeed } from '../support/cli.js';
import { blocksOf, linksOf, PAGES, read } from '../support/markdown.js';
import { project, writeFiles } from '../support/project.js';
import { typeErrors } from '../support/type-errors.js';

const LIBRARIES = ['moo', 'nearley', 'chevrotain', '@codemirror', '@lezer', '@types', 'vite'];

async function runModule(path: string): Promise<string> {
  let printed = '';
  const log = vi
    .spyOn(console, 'log')
    .mockImplementation((...values) => (printed += `${format(...values)}\n`));
  try {
    const { default: exported } = await import(path);
    if (isSpec(exported)) await compile(exported);
  } finally {
    log.mockRestore();
  }
  return printed;
}

function runCommands(script: string, cwd: string): string {
  // Such a block is meant for a clone. package.test.ts runs the README's.
  if (script.startsWith('npm ci')) return '';
  const commands = script.match(/^(?:echo .* \| )?npx wasmlex .*/gm) ?? [];
  const run = (command: string) =>
    succeed('sh', ['-c', command.replace('npx wasmlex', '"$$0" "$$1"'), process.execPath, MAIN], {
      cwd,
    });
  return commands.map(run).join('');
}

async function runPage(page: string, cwd: string): Promise<void> {
  process.chdir(cwd);
  onTestFinished(() => process.chdir(ROOT));
  for (const { language, code, file, output } of blocksOf(page)) {
    let printed = '';
    if (file) writeFiles(cwd, { [file]: code });
    if (language === 'sh') printed = runCommands(code, cwd);
    else if (language === 'lex') await compile(parseLex(code, { file }));
    else if (file && !file.endsWith('.d.ts')) printed = await runModule(join(cwd, file));
    if (output !== undefined) expect(printed).toBe(output);
  }
}

describe('the samples', () => {
  const top = project({}, LIBRARIES);
  const pages = PAGES.filter((page) => blocksOf(page).some(({ file }) => file));

  test.each(pages)('of %s run', (page) => {
    writeFiles(top, { [`${page}/package.json`]: '{ "type": "module" }' });
    return runPage(page, join(top, page));
  });

  // They import the modules that were generated above. One program checks them all, which is faster.
  test('pass tsc', () => {
    const typed = pages.flatMap((page) =>
      blocksOf(page).flatMap(({ language, file }) => (language === 'ts' ? join(page, file!) : [])),
    );
    expect(typeErrors(top, typed)).toEqual([]);
  });
});

test.each(PAGES)('the links of %s lead somewhere', (page) => {
  expect(linksOf(page).filter((target) => !existsSync(join(ROOT, target)))).toEqual([]);
});

test('the README lists every page', () => {
  expect(PAGES.slice(1).filter((page) => !read('README.md').includes(`](${page}) `))).toEqual([]);
});

test('the API page names every export of the main entry', () => {
  const lists = read('src/index.ts').match(/(?<=\{)[^}]*/g)!;
  const names = lists.flatMap((list) => list.replaceAll('type ', '').match(/\w+/g)!);
  expect(names).toContain('compile');
  expect(names.filter((name) => !read('docs/api.md').includes(`\`${name}\``))).toEqual([]);
});

test("the declarations shown for a plugin's imports catch a misspelt type", () => {
  const files = blocksOf('docs/shipping.md').filter(({ file }) =>
    /\.(?:lexer|d)\.ts$/.test(file ?? ''),
  );
  const cwd = project({
    ...Object.fromEntries(files.map(({ file, code }) => [file, code])),
    'app.ts': `import words from './words.lexer.ts?wasmlex';
      import tiny from './tiny.l';
      export const kinds = [tiny.kind.anything, words.kind.word, words.kind.wrod];`,
  });
  expect(typeErrors(cwd, ['lexers.d.ts', 'app.ts'])).toEqual([expect.stringContaining("'wrod'")]);
});

// Runs the samples of the README and the docs, page by page, in a project of their own.
//
// - A ts, js or lex block is a file. If its first line is a comment with a file name, others can
//   import it by that name. Each is run, and compiled if it is a spec.
// - In an sh block, the lines that begin with `npx wasmlex`, or pipe an `echo` into it, are run.
// - A `text output` block is what the block before it prints.

import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { format } from 'node:util';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { compile, parseLex } from 'wasmlex';
import { isSpec } from '../../src/grammar/spec.js';
import { MAIN, ROOT, succeed } from '../support/cli.js';
import { project, writeFiles } from '../support/project.js';
import { typeErrors } from '../support/type-errors.js';

const PAGES = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const EXTENSIONS = { ts: 'ts', js: 'js', lex: 'l' };
const LIBRARIES = ['moo', 'nearley', 'chevrotain', '@codemirror', '@lezer', '@types', 'vite'];

const read = (page: string) => readFileSync(join(ROOT, page), 'utf8');

function blocksOf(page: string) {
  const blocks = [...read(page).matchAll(/^( *)```(.*)\n([^]*?)^\1```$/gm)];
  return blocks.map(([, , language, code], i) => {
    const name = /^(?:\/\/|\/\*) ([\w.-]+\.(?:ts|js|l))(?: \*\/)?\n/.exec(code)?.[1];
    const file =
      language in EXTENSIONS ? (name ?? `sample-${i + 1}.${EXTENSIONS[language]}`) : undefined;
    const output = blocks[i + 1]?.[2] === 'text output' ? blocks[i + 1][3] : undefined;
    return { language, code, file, output };
  });
}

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

describe.each(PAGES)('%s', (page) => {
  const blocks = blocksOf(page);

  if (blocks.some(({ file }) => file)) {
    test('its samples run, and pass tsc', async () => {
      const cwd = project({}, LIBRARIES);
      await runPage(page, cwd);
      const typed = blocks.filter(({ language }) => language === 'ts').map(({ file }) => file!);
      expect(typed.length > 0 ? typeErrors(cwd, typed) : []).toEqual([]);
    });
  }

  test('its links lead somewhere', () => {
    const prose = read(page).replace(/```[^]*?```|`.*?`/g, '');
    const targets = prose.match(/(?<=\]\()(?!https?:)[^#)]+/g) ?? [];
    expect(targets.filter((target) => !existsSync(join(ROOT, dirname(page), target)))).toEqual([]);
  });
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

test("the README's command tokenizes a real file", () => {
  const [command] = /npx wasmlex tokenize [^#\n]*/.exec(read('README.md'))!;
  expect(runCommands(command, ROOT)).toMatch(/^2:3 +string +"\\"name\\""$/m);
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

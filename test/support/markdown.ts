// Reads the README and the pages of docs/.

import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './cli.js';

export const PAGES = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const EXTENSIONS = { ts: 'ts', js: 'js', lex: 'l' };

export const read = (page: string) => readFileSync(join(ROOT, page), 'utf8');

/** The blocks of code, each with the file that it stands for and the output shown after it. */
export function blocksOf(page: string) {
  const blocks = [...read(page).matchAll(/^( *)```(.*)\n([^]*?)^\1```$/gm)];
  return blocks.map(([, , language, code], i) => {
    const name = /^(?:\/\/|\/\*) ([\w.-]+\.(?:ts|m?js|l))(?: \*\/)?\n/.exec(code)?.[1];
    const file =
      language in EXTENSIONS ? (name ?? `sample-${i + 1}.${EXTENSIONS[language]}`) : undefined;
    const output = blocks[i + 1]?.[2] === 'text output' ? blocks[i + 1][3] : undefined;
    return { language, code, file, output };
  });
}

/** The files that a page links to, as paths from the root of the package. */
export function linksOf(page: string): string[] {
  const prose = read(page).replace(/```[^]*?```|`.*?`/g, '');
  const targets = prose.match(/(?<=\]\()(?!https?:)[^#)]+/g) ?? [];
  return targets.map((target) => join(page, '..', target));
}

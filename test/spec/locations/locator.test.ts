import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { project } from '../../support/project.js';
import { faultsOf } from '../../analysis/support.js';

const NAME = 'name: /[a-z]+/';
const define = (tokens: string) => `export default defineLexer({ tokens: { ${tokens} } });`;

/** The text from the place of the spec's only fault onwards. */
async function textAtFault(source: string): Promise<string | undefined> {
  const folder = project({
    'a.ts': `import { defineLexer, literals, startOfInput } from 'wasmlex';\n${source}`,
  });
  const [{ location }] = await faultsOf((await import(join(folder, 'a.ts'))).default);
  if (!location) return undefined;
  const lines = readFileSync(location.file, 'utf8').split(/\r?\n/);
  return lines[location.line - 1].slice(location.column - 1);
}

test.each([
  ['a rule', define(`${NAME}, /* key: */ key: 'if'`), "key: 'if'"],
  ['a spelling', define(`${NAME}, key: { match: ['+', 'if'] }`), "'if']"],
  ['a word of literals', define(`${NAME},\r\n'🦊': '🦊', ...literals(['+', 'if'])`), "'if'])"],
  [
    'a constant',
    `const WORDS = ['if'] as const;\n${define(`${NAME}, ...literals(WORDS)`)}`,
    "'if']",
  ],
  ['a computed list', define(`${NAME}, ...literals('+ if'.split(' '))`), '...literals('],
  ['a previous token', define(`${NAME}, x: { match: '+', after: ['name', 'y'] }`), "'y']"],
  [
    'a word with options',
    define(`${NAME}, ...literals(['+', 'if'], { after: [startOfInput] })`),
    "'if'],",
  ],
  ['the group of a closer', define(`x: { match: /(a)/, until: /b(a)+/ }`), '(a)+/'],
  ['a part of a RegExp', define(String.raw`twice: /(a+)b\1/`), String.raw`\1/`],
])('finds %s', async (_, source, text) => {
  expect((await textAtFault(source))?.slice(0, text.length)).toBe(text);
});

test('gives no place where code has changed the definition', async () => {
  const source = `const tokens = { ${NAME}, key: '+' };
    tokens.key = 'if';
    export default defineLexer({ tokens });`;
  expect(await textAtFault(source)).toBeUndefined();
});

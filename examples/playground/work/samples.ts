// The samples are found by their files: the specs in samples/, and the project's example languages.
// The input for a spec named json.ts or json.l is samples/json.txt.

import tinyInput from '../../tiny/gcd.tny?raw';
import tiny from '../../tiny/tiny.l?raw';
import type { Work } from './work.js';

export interface Sample extends Work {
  readonly name: string;
  readonly group: string;
}

type Files = Record<string, string>;

const own: Files = import.meta.glob('../samples/*', {
  query: '?raw',
  import: 'default',
  eager: true,
});
const examples: Files = import.meta.glob('../../*.ts', {
  query: '?raw',
  import: 'default',
  eager: true,
});

/** Some examples are programs that use the runtime. A language is a spec and nothing more. */
function isLanguage(text: string): boolean {
  return (
    /^export default defineLexer/m.test(text) && !/^import .*'(?!wasmlex')[^']*';$/m.test(text)
  );
}

function samplesAmong(
  files: Files,
  group: string,
  isWanted: (spec: string, path: string) => boolean,
): Sample[] {
  return Object.entries(files)
    .filter(([path, spec]) => isWanted(spec, path))
    .map(([path, spec]) => {
      const name = path.slice(path.lastIndexOf('/') + 1);
      const input = own[`../samples/${name.replace(/\.\w+$/, '.txt')}`] ?? '';
      return { name, group, spec, input, ruleTokens: false };
    });
}

/** A new visitor sees the first. */
export const SAMPLES: readonly Sample[] = [
  ...samplesAmong(own, 'First steps', (_, path) => path.endsWith('.ts')),
  ...samplesAmong(examples, 'Languages', isLanguage),
  ...samplesAmong(own, 'Lex files', (_, path) => path.endsWith('.l')),
  { name: 'tiny.l', group: 'Lex files', spec: tiny, input: tinyInput, ruleTokens: false },
];

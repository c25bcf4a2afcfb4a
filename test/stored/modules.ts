// What users stored with an earlier version must keep working. Each folder has specs, and the
// modules that its format version made of them. Never change or rebuild those.

import { readFileSync } from 'node:fs';
import { parseLex, type Spec } from 'wasmlex';
import template from './1/template.js';
import declared from './2/declared.js';
import twins from './2/twins.js';
import additions from './3/additions.js';
import declared3 from './3/declared.js';
import twins3 from './3/twins.js';

const read = (path: string) => readFileSync(new URL(path, import.meta.url));

const stored = (name: string, spec: Spec, layouts: string[]) =>
  [name, spec, layouts.map((layout) => read(`${name}.${layout}.wasm`))] as const;

export const STORED = [
  stored('1/template', template, ['code', 'lanes']),
  stored('1/words', parseLex(read('1/words.l').toString()), ['table', 'switch']),
  stored('2/declared', declared, ['code', 'table']),
  stored('2/twins', twins, ['code', 'lanes']),
  stored('2/words', parseLex(read('2/words.l').toString()), ['switch', 'lanes']),
  stored('3/additions', additions, ['code', 'table']),
  stored('3/declared', declared3, ['switch']),
  stored('3/twins', twins3, ['code', 'lanes']),
];

// prettier-ignore
export const PIECES = [
  'If', 'if', 'else', 'café', '𝒳', '🦊', '1.5', '.', '(', ')', '{', '}', '"', 'r#"', '"#', '/', '/a/',
  '/*', '*/', '?', ' ', ' ', '\n', '\n  ', '\r\n',
];

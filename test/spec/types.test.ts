// Each sample is a module of its own, and one run of the TypeScript compiler checks them all.

import { fileURLToPath } from 'node:url';
import ts from 'typescript';
import { beforeAll, expect, test } from 'vitest';

const PRELUDE = `
  import { defineLexer, endOfInput, fallback, literals, type Rules, startOfInput } from '../../src/spec/define.js';
  import type { Spec } from '../../src/grammar/spec.js';
  type Same<A, B> = [A, B] extends [B, A] ? true : false;
  declare function names<Type extends string, Mode extends string>(spec: Spec<Type, Mode>): {
    are<T, M>(...proof: Same<[Type, Mode], [T, M]> extends true ? [] : [never]): void;
  };
`;

// prettier-ignore
const SAMPLES: [name: string, code: string, error?: string][] = [
  ['token types and modes are inferred', `names(defineLexer({
    tokens: { a: /a/, ...literals(['if', '(']), b: ['b', { match: [/c/, 'd'], push: 'inner' }] },
    modes: { inner: { c: { match: 'c', mode: 'other' } }, other: { ...literals(['0']), end: { match: endOfInput, mode: 'main' } } },
  })).are<'a' | 'if' | '(' | 'b' | 'c' | '0' | 'end', 'main' | 'inner' | 'other'>();`],
  ['a spec without modes has main', `names(defineLexer({ tokens: { a: { match: 'a', push: 'main' } } })).are<'a', 'main'>();`],
  ['words from elsewhere may be any type', `names(defineLexer({ tokens: { a: /a/, ...literals('x y'.split(' ')) } })).are<string, 'main'>();`],
  ['rules may be shared', `const shared = { space: { match: / /, skip: true } };
    names(defineLexer({ tokens: shared, modes: { m: { ...shared, b: 'b' } } })).are<'space' | 'b', 'main' | 'm'>();`],
  ['the check of names can fail', `names(defineLexer({ tokens: { a: /a/ } })).are<string, 'main'>();`, 'Expected 1 arguments'],
  ['a misspelt mode', `defineLexer({ tokens: { a: { match: 'a', push: 'strnig' } }, modes: { string: { b: 'b' } } });`, `Did you mean '"string"'?`],
  ['a misspelt mode within a mode', `defineLexer({ tokens: {}, modes: { string: { b: [{ match: 'b', mode: 'mian' }] } } });`, '"mian"'],
  ['a mode in a spec that has none', `defineLexer({ tokens: { a: { match: 'a', mode: 'other' } } });`, '"other"'],
  ['a misspelt field', `defineLexer({ tokens: { a: { match: 'a', skp: true } } });`, "'skp'"],
  ['a misspelt field within a mode', `defineLexer({ tokens: {}, modes: { m: { a: { match: 'a', skp: true } } } });`, "'skp'"],
  ['a rule of the wrong type', `defineLexer({ tokens: { a: 1 } });`, "'number'"],
  ['an unknown way of matching', `defineLexer({ tokens: {}, matching: 'frist' });`, '"frist"'],
  ['a previous token may be of any mode', `names(defineLexer({
    indentation: { after: 'line', indent: 'in', dedent: 'out' },
    tokens: { line: { match: 'a', notAfter: ['line', 'b', '(', 'error', startOfInput] }, ...literals(['('], { after: ['b'], push: 'm' }) },
    modes: { m: { b: { match: fallback, after: ['line'] }, c: { match: /(c)/, until: /(c)/ } } },
  })).are<'line' | '(' | 'b' | 'c' | 'in' | 'out', 'main' | 'm'>();`],
  ['a misspelt previous token', `defineLexer({ tokens: { name: 'a', b: { match: 'b', after: ['nmae'] } } });`, '"nmae"'],
  ['a misspelt previous token within a mode', `defineLexer({ tokens: { name: 'a' }, modes: { m: { b: [{ match: 'b', notAfter: ['nmae'] }] } } });`, '"nmae"'],
  ['a misspelt previous token of words', `defineLexer({ tokens: { name: 'a', ...literals(['b'], { after: ['nmae'] }) } });`, '"nmae"'],
  ['a misspelt mode of words', `defineLexer({ tokens: { ...literals(['b'], { push: 'mian' }) } });`, '"mian"'],
  ['a closer of words', `literals(['b'], { until: 'c' });`, "'until'"],
  ['a misspelt end of a line', `defineLexer({ tokens: { line: 'a' }, indentation: { after: 'lien', indent: 'i', dedent: 'd' } });`, '"lien"'],
  ['`split` and `unclosed` name new types', `names(defineLexer({
    tokens: { a: [{ match: /(a)(b)(c)/, split: ['key', null, 'value'] }, 'x'], b: { match: 'b', after: ['key', 'open'], push: 'm', pushAfter: 'a' } },
    modes: { m: { c: { match: '<', until: '>', unclosed: 'open' }, d: { match: /(d)/, split: ['inner'] } } },
  })).are<'a' | 'b' | 'c' | 'd' | 'key' | 'value' | 'open' | 'inner', 'main' | 'm'>();`],
  ['a misspelt type of a group', `defineLexer({ tokens: { a: { match: /(a)/, split: ['key'] }, b: { match: 'b', after: ['kye'] } } });`, '"kye"'],
  ['a misspelt type to wait for', `defineLexer({ tokens: { line: 'a', b: { match: 'b', push: 'main', pushAfter: 'lien' } } });`, '"lien"'],
  ['a mode may be a list of rule sets', `const closers = { close: { match: /(\\))/, split: ['sign'], pop: true }, open: { match: '(', push: 'm' } } as const satisfies Rules;
    names(defineLexer({ tokens: [{ a: 'a' }, literals(['if'], { after: ['sign'] })], modes: { m: [{ b: { match: 'b', after: ['a'] } }, closers] } }))
      .are<'a' | 'if' | 'b' | 'close' | 'sign' | 'open', 'main' | 'm'>();`],
  ['a misspelt mode in a list of rule sets', `defineLexer({ tokens: [{ a: 'a' }, { b: { match: 'b', push: 'mian' } }] });`, '"mian"'],
  ['a misspelt field in a list of rule sets', `defineLexer({ tokens: {}, modes: { m: [{ a: { match: 'a', skp: true } }] } });`, "'skp'"],
  ['a misspelt mode in a set that is written apart', `const set = { a: { match: 'a', push: 'mian' } } as const satisfies Rules; defineLexer({ tokens: [set] });`, '"mian"'],
  ['a misspelt field in a set that is written apart', `({ a: { match: 'a', skp: true } }) as const satisfies Rules;`, "'skp'"],
  ['rules that are made by code may have any type', `declare const made: Record<string, RegExp>; declare const set: Rules;
    names(defineLexer({ tokens: made, modes: { m: [made] } })).are<string, 'main' | 'm'>();
    names(defineLexer({ tokens: [set, { a: 'a' }], modes: { m: set } })).are<string, 'main' | 'm'>();
    names(defineLexer({ tokens: set, modes: {} as Record<string, Rules> })).are<string, string>();`],
  ['a function may be generic in its rules', `function specOf<T extends Record<string, RegExp>>(tokens: T) { return defineLexer({ tokens, modes: { m: tokens } }); }
    names(specOf({ a: /a/ })).are<'a', 'main' | 'm'>();`],
  ['an unknown encoding', `defineLexer({ tokens: {}, encoding: 'latin1' });`, '"latin1"'],
];

const pathOf = (name: string) =>
  fileURLToPath(
    new URL(`sample${SAMPLES.findIndex(([other]) => other === name)}.ts`, import.meta.url),
  );

let program: ts.Program;

beforeAll(() => {
  const options = {
    strict: true,
    module: ts.ModuleKind.NodeNext,
    lib: ['lib.es2023.d.ts'],
    types: [],
  };
  const files = new Map(SAMPLES.map(([name, code]) => [pathOf(name), PRELUDE + code]));
  const host = ts.createCompilerHost(options);
  host.readFile = (path) => files.get(path) ?? ts.sys.readFile(path);
  program = ts.createProgram([...files.keys()], options, host);
});

test.each(SAMPLES)('%s', (name, _, error) => {
  const messages = program
    .getSemanticDiagnostics(program.getSourceFile(pathOf(name)))
    .map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, '\n'));
  expect(messages).toEqual(error ? [expect.stringContaining(error)] : []);
});

import { ensureSyntaxTree, StreamLanguage } from '@codemirror/language';
import { EditorState } from '@codemirror/state';
import { expect, test } from 'vitest';
import { defineLexer, endOfInput } from 'wasmlex';
import toCodeMirror from '../../../runtime/adapters/codemirror.js';
import { lexerFor, withoutHooks } from './lexer-for.js';

const STYLES = { name: 'variableName', comment: 'comment', directive: 'meta' };
const common = { space: { match: /\s+/, skip: true }, name: /[a-z]+/ };

const nesting = defineLexer({
  tokens: {
    ...common,
    comment: { match: '/*', push: 'inside', skip: true },
    directive: { match: '#', mode: 'line' },
  },
  modes: {
    inside: {
      comment: [{ match: '/*', push: 'inside' }, { match: '*/', pop: true }, /[^]/],
      unclosed: { match: endOfInput, pop: true },
    },
    line: { directive: /.+/, space: { match: '\n', mode: 'main' } },
  },
});

const joining = defineLexer({
  tokens: { ...common, open: { match: '/*', push: 'comment', more: true } },
  modes: { comment: { comment: { match: '*/', pop: true }, body: { match: /[^]/, more: true } } },
});

async function editor(spec, doc: string, modeStyles?: Record<string, string>) {
  const language = StreamLanguage.define(toCodeMirror(await lexerFor(spec), STYLES, modeStyles));
  return EditorState.create({ doc, extensions: [language] });
}

function highlights(state: EditorState) {
  const found: string[] = [];
  ensureSyntaxTree(state, state.doc.length, 60_000)!.iterate({
    enter: ({ type, from, to }) =>
      void (type.isTop || found.push(`${type.name} ${state.sliceDoc(from, to)}`)),
  });
  return found;
}

test('the mode stack carries over lines, blank ones too', async () => {
  expect(highlights(await editor(nesting, 'a /* b /*\n\nc */ d\n*/ é'))).toEqual([
    'variableName a',
    'comment /* b /*',
    'comment c */ d',
    'comment */',
    'invalid é',
  ]);
});

test('a rule may match the line break', async () => {
  expect(highlights(await editor(nesting, '#if a\nb'))).toEqual(['meta #if a', 'variableName b']);
});

test('text left pending by more takes the style of its mode', async () => {
  expect(highlights(await editor(joining, 'a /* b\nc\nd */ e'))).toEqual([
    'variableName a',
    'comment /* b',
    'comment c',
    'comment d */',
    'variableName e',
  ]);
});

test('modes may have styles apart from those of the types', async () => {
  const styled = async (modeStyles) => highlights(await editor(joining, '/* a\nb */', modeStyles));
  expect(await styled({ comment: 'string' })).toEqual(['string /* a', 'comment b */']);
  // Text that is left pending at the end of the input is an error.
  expect(await styled({})).toEqual(['invalid /* a', 'comment b */']);
});

test('an edit resumes from a saved state', async () => {
  const before = await editor(nesting, `/*\n${'a\n'.repeat(1000)}b`);
  expect(highlights(before).at(-1)).toBe('comment b');
  const after = before.update({ changes: { from: 1803, insert: '*/' } }).state;
  expect(highlights(after).slice(900, 903)).toEqual(['comment a', 'comment */', 'variableName a']);
});

test('a byte-order mark does not stall the editor', async () => {
  expect(highlights(await editor(nesting, '\ufeff\na'))).toEqual(['variableName a']);
});

const asking = await lexerFor(
  defineLexer({
    indentation: { after: 'newline', indent: 'indent', dedent: 'dedent' },
    tokens: {
      directive: /^#.*/,
      newline: { match: '\n', notAfter: ['newline', 'name'] },
      ...common,
      regex: { match: /\/[^/*]+\//, notAfter: ['name'] },
      operator: ['/', '#', ':'],
      open: { match: '/*', push: 'comment', more: true },
      end: { match: endOfInput },
      heading: { match: /=\n( *)/, split: ['space'], push: 'comment' },
    },
    modes: {
      comment: {
        comment: { match: '*/', pop: true, skip: true },
        body: { match: /[^]/, more: true },
      },
    },
  }),
);

const treeOf = (lexer, text: string) =>
  StreamLanguage.define(toCodeMirror(lexer, { ...STYLES, regex: 'regexp', operator: 'operator' }))
    .parser.parse(text)
    .toString();

test.each([
  ['this release', asking],
  ['the first release', withoutHooks(asking)],
])('only the first line begins the input, with a lexer of %s', (_, lexer) => {
  expect(treeOf(lexer, '#a\n#b')).toBe('Document(meta,operator,variableName)');
});

test('no line ends the input', () => {
  expect(treeOf(asking, 'a\n/ b /')).toBe('Document(variableName,operator,variableName,operator)');
});

test('a skipped comment of two lines is not the previous token', () => {
  expect(treeOf(asking, 'a /*\n*/ / b / c')).toBe(
    'Document(variableName,comment,comment,operator,variableName,operator,variableName)',
  );
});

test('a match that is split changes the mode, though its last token is empty', () => {
  expect(treeOf(asking, '=\na')).toBe('Document(comment,comment)');
});

test('indentation stays open from line to line', () => {
  const parser = toCodeMirror(asking, {});
  const state = parser.startState();
  for (const string of [':', '  :', '  :'])
    for (const stream = { string, pos: 0 }; stream.pos < string.length;)
      parser.token(stream, state);
  const [first] = asking.tokenize(':', { state: state.line!.endState });
  expect(first.type).toBe('dedent');
});

import { type ChangedRange, parseMixed, type Parser, type Tree, TreeFragment } from '@lezer/common';
import { classHighlighter, highlightTree } from '@lezer/highlight';
import { parser as html } from '@lezer/html';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { literals } from 'wasmlex';
import type { Lexer } from 'wasmlex/runtime';
import toLezer from '../../../runtime/editors/lezer.js';
import { fuzz } from '../../support/fuzz.js';
import { expectSameTokens } from '../../support/same-tokens.js';
import { lexerOf } from '../support.js';
import { applied, builds, KINDS, lexerIn, sessionsOf, watched, withoutPieces } from './support.js';

type Node = [type: string, from: number, to: number];

function nodesOf(tree: Tree, shift = 0): Node[] {
  const nodes: Node[] = [];
  for (const cursor = tree.cursor(); cursor.next();)
    nodes.push([cursor.name, cursor.from + shift, cursor.to + shift]);
  return nodes;
}

function tokensOf(lexer: Lexer, text: string): Node[] {
  const { kinds, starts, ends } = lexer.tokenize(text, { keepSkipped: true });
  return Array.from(kinds, (kind, i) => [lexer.types[kind], starts[i], ends[i]]);
}

function parseUpTo(parser: Parser, text: string, fragments: readonly TreeFragment[], to: number) {
  const parse = parser.startParse(text, fragments);
  parse.stopAt(to);
  for (;;) {
    const tree = parse.advance();
    if (tree) return tree;
    // Another scan takes the lexer's instance away between two steps.
    parser.parse('a b');
  }
}

function highlightsOf(tree: Tree, text: string, from?: number, to?: number) {
  const found: string[] = [];
  const add = (start, end, classes) => found.push(`${classes}: ${text.slice(start, end)}`);
  highlightTree(tree, classHighlighter, add, from, to);
  return found;
}

const replacing = (fromA: number, toA: number, length: number, shift = 0): ChangedRange => ({
  fromA,
  toA,
  fromB: fromA + shift,
  toB: fromA + shift + length,
});

test.each(KINDS)('random edits through fragments, under %s', async (_, specs, texts, runs) => {
  const property = fc.asyncProperty(specs, builds, sessionsOf(texts), async (spec, way, it) => {
    const { lexer, account } = watched(await lexerIn(way, spec));
    const parser = toLezer(lexer, {});
    it.rewind();
    let text = it.textOf(it.below(8000));
    let fragments: readonly TreeFragment[] = [];
    for (let count = 0; count < 50; count++) {
      // As in CodeMirror, a parse is sometimes stopped early, and may follow several edits.
      const stop = it.below(4) === 0 ? it.below(text.length + 1) : undefined;
      const expected = tokensOf(lexer, text);
      const tree = parseUpTo(parser, text, fragments, stop ?? Infinity);
      const nodes = nodesOf(tree);
      expect(tree.length).toBeGreaterThanOrEqual(stop ?? text.length);
      if (stop !== undefined)
        expected.length = Math.max(nodes.length, expected.findLastIndex((t) => t[1] < stop) + 1);
      expectSameTokens(nodes, expected);
      fragments = TreeFragment.addTree(tree, fragments, stop !== undefined);
      for (let edits = it.below(3); edits >= 0; edits--) {
        const edit = it.editOf(text, [...tree.positions, ...account.offsets.slice(-20)]);
        const change = replacing(edit.start, edit.end, edit.inserted.length);
        fragments = TreeFragment.applyChanges(fragments, [change], 1);
        text = applied(text, edit);
      }
    }
  });
  await fc.assert(property, { ...fuzz(runs / 2), endOnFailure: true });
});

const lexer = await lexerOf({
  tokens: {
    space: { match: /\s+/, skip: true },
    comment: { match: /\/\*[^]*?\*\//, skip: true },
    ...literals(['*', '/', '...', '!', '"', 'a b', 'constructor']),
    name: /[a-z]+/,
  },
});
const STYLES = { comment: 'comment', name: 'variableName' };

test.each([
  ['this release', lexer],
  ['an earlier release', withoutPieces(lexer)],
])('a token may be longer than a buffer of nodes, with a lexer of %s', (_, lexer) => {
  const text = `x /*${'\n'.repeat(70_000)}*/ ${`y /*${' '.repeat(900)}*/`.repeat(200)}`;
  const tree = toLezer(lexer, STYLES).parse(text);
  expectSameTokens(nodesOf(tree), tokensOf(lexer, text));
  expect([tree.resolve(500).name, tree.resolveInner(500).name]).toEqual(['comment', 'comment']);
  expect(highlightsOf(tree, text, 70_004, 70_008)).toEqual([
    'tok-comment: */',
    'tok-variableName: y',
  ]);
});

test('a type may have any name, and a style is as in StreamLanguage', () => {
  const styles = {
    '*': 'operator',
    '/': 'variableName.definition',
    '...': 'punctuation strong',
    '!': 'tag',
    '"': 'string-2',
    'a b': 'keyword',
  };
  const text = '* / ... ! " a b constructor x ?';
  expect(highlightsOf(toLezer(lexer, styles).parse(text), text)).toEqual([
    'tok-operator: *',
    'tok-variableName tok-definition: /',
    'tok-punctuation tok-strong: ...',
    'tok-typeName: !',
    'tok-string2: "',
    'tok-keyword: a b',
    'tok-invalid: ?',
  ]);
});

test.each(['keywrod', 'definition', 'string.keyword', 'toString'])(
  'the style %s is refused',
  (name) => {
    expect(() => toLezer(lexer, { name })).toThrow(RangeError);
  },
);

test("another parser's fragments are not reused", () => {
  const fragments = TreeFragment.addTree(toLezer(lexer, STYLES).parse('x'));
  const tree = toLezer(lexer, { name: 'keyword' }).parse('x', fragments);
  expect(highlightsOf(tree, 'x')).toEqual(['tok-keyword: x']);
});

test('several ranges are scanned as one text, whatever the ranges of the fragments were', () => {
  const text = 'one /* two */ three * four\n'.repeat(150);
  const bounds = fc.array(fc.noBias(fc.nat(text.length)), { minLength: 2, maxLength: 6 });
  const parser = toLezer(lexer, STYLES);
  let fragments: readonly TreeFragment[] = [];
  const property = fc.property(bounds, (offsets) => {
    const sorted = [...new Set(offsets)].sort((a, b) => a - b);
    const ranges = sorted.flatMap((to, i) => (i % 2 ? [{ from: sorted[i - 1], to }] : []));
    fc.pre(ranges.length > 0);
    const positions = ranges.flatMap(({ from, to }) =>
      Array.from({ length: to - from }, (_, i) => from + i),
    );
    const expected = tokensOf(lexer, positions.map((at) => text[at]).join('')).map(
      ([type, from, to]): Node => [type, positions[from], positions[to - 1] + 1],
    );
    const tree = parser.parse(text, fragments, ranges);
    const [{ from }] = ranges;
    expectSameTokens(nodesOf(tree, from), expected);
    fragments = [new TreeFragment(from, from + tree.length, tree, -from, true, true)];
  });
  fc.assert(property, fuzz(300));
});

test('it is the inner parser of parseMixed', () => {
  const inner = toLezer(lexer, STYLES);
  const wrap = parseMixed(({ name }) => (name === 'ScriptText' ? { parser: inner } : null));
  const page = html.configure({ wrap });
  const before = `<p>x</p><script>${'x\n'.repeat(40_000)}y */ z</script>`;
  const at = before.indexOf('y');
  const text = applied(before, { start: at, end: at, inserted: '/* ' });
  const fragments = TreeFragment.addTree(page.parse(before));
  const tree = page.parse(text, TreeFragment.applyChanges(fragments, [replacing(at, at, 3)]));
  expect(highlightsOf(tree, text, at - 2, at + 11)).toEqual([
    'tok-variableName: x',
    'tok-comment: /* y */',
    'tok-variableName: z',
    'tok-punctuation: </',
  ]);
});

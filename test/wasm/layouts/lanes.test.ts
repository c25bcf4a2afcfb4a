// The lanes at their real size, and `code` with its stop maps. The other property tests run the lanes
// in tiny blocks, and have too little input for a map.

import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { compile, defineLexer, literals, type Spec } from 'wasmlex';
import { html, words } from '../../../bench/inputs/languages.js';
import c from '../../../examples/c.js';
import go from '../../../examples/go.js';
import javascript from '../../../examples/javascript.js';
import json from '../../../examples/json.js';
import python from '../../../examples/python.js';
import rust from '../../../examples/rust.js';
import { firstDifference } from '../../../src/measure/race.js';
import { planSpec } from '../../../src/pipeline.js';
import { isTaken, NUMBER_MASK } from '../../../src/plan/lanes/codes.js';
import type { LanesPlan } from '../../../src/plan/lanes/lanes.js';
import { planModule } from '../../../src/plan/plan.js';
import { emit } from '../../../src/wasm/emit.js';
import { LAYOUTS } from '../../../src/plan/layout-names.js';
import { buildLanes } from '../../support/builds.js';
import { fuzz } from '../../support/fuzz.js';
import { texts } from '../../support/random-inputs.js';
import { specs } from '../../support/random-specs.js';
import { expectSameTokens } from '../../support/same-tokens.js';
import { loadTiny, loadWarm } from '../../support/tiny.js';

const { seed } = fuzz(1);

/** At least `length` characters of pieces in random order. */
function shuffled(pieces: readonly string[], length = 400_000, state = seed): string {
  let text = '';
  while (text.length < length) {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    text += pieces[Math.floor((state / 2 ** 32) * pieces.length)];
  }
  return text;
}

/** Some hundred KB in stretches, from a part of a lane to two blocks long, each with its own mix. */
function changingMixes(pieces: fc.Arbitrary<string>): fc.Arbitrary<string> {
  const stretch = fc.tuple(
    fc.array(pieces, { minLength: 1, maxLength: 30, size: 'max' }),
    fc.constantFrom(500, 10_000, 30_000, 70_000),
    fc.nat(),
  );
  const stretches = fc.array(stretch, { minLength: 12, maxLength: 12 });
  return fc.noShrink(fc.noBias(stretches.map((all) => all.map((it) => shuffled(...it)).join(''))));
}

/** Lanes that scan every block, whether that pays or not, and one byte at a time. */
function eager(plan: LanesPlan): LanesPlan {
  return { ...plan, pairs: undefined, costs: { ...plan.costs, breakEven: -(2 ** 31) } };
}

/** Gives a function that checks every layout against `table` on an input. */
async function comparerOf(spec: Spec) {
  const { automaton, plan } = await planSpec(spec, { layout: 'lanes' });
  const lexers = new Map();
  for (const layout of LAYOUTS) {
    const wasm = await emit(
      automaton,
      layout === 'lanes' ? plan : planModule(automaton, { layout }),
    );
    lexers.set(layout, loadWarm(wasm));
    if (layout === 'code') lexers.set('code in small windows', loadTiny(wasm, 2111));
  }
  const lanes = plan.lanes && eager(plan.lanes);
  lexers.set('eager lanes', loadWarm(await emit(automaton, { ...plan, lanes })));

  return (input: string, asBytes: boolean, keepSkipped: boolean) => {
    const text = asBytes ? Buffer.from(input) : input;
    const expected = lexers.get('table').tokenize(text, { keepSkipped });
    for (const [name, lexer] of lexers) {
      const found = lexer.tokenize(text, { keepSkipped });
      expect(firstDifference([expected], [found]), name).toBeUndefined();
      expect(found.endState.mode, name).toBe(expected.endState.mode);
    }
    // A cursor reads the context that was stored with each token.
    const modesUnder = (name: string) => {
      const cursor = lexers.get(name).cursor(text, { keepSkipped });
      const modes: string[] = [];
      while (cursor.next()) modes.push(cursor.mode);
      return modes;
    };
    if (automaton.grammar.modes.length > 1)
      expectSameTokens(modesUnder('eager lanes'), modesUnder('table'));
  };
}

const symbols = Array.from({ length: 1100 }, (_, i) => `#${i.toString(7)};`);
const nested = defineLexer({
  tokens: { word: /\w+/, space: { match: / +/, skip: true }, open: { match: '<', push: 'tag' } },
  modes: { tag: { text: { match: /[^>]+/, more: true }, close: { match: '>', pop: true } } },
});
const quoting = defineLexer({
  tokens: { word: /\w+/, sign: /[,;]/, open: { match: '"', more: true, mode: 'string' } },
  modes: {
    string: { text: { match: /[^"\n]/, more: true }, string: { match: /["\n]/, mode: 'main' } },
  },
});
const asserting = defineLexer({
  tokens: { first: /^\w+/m, last: /\w+$/m, if: /if\b/, call: /\w+(?= *\()/, other: /[^]/ },
});
const closing = defineLexer({
  tokens: {
    comment: { match: '/*', until: '*/', skip: true },
    data: { match: '<[', until: ']]>' },
    raw: { match: /r(#*)"/, until: /"(#*)/ },
    word: /[a-z]+/,
    other: /[^]/,
  },
});

/** Tokens of each language that `code` would mispredict, and that the lanes are meant to take. */
const ORDINARY = {
  javascript: ['a.b(c);', 'if (x) {y++}', 'f(/"/);', 'f(a) / 2;', 'x = a ? 1 : [];', ' ', '\n'],
  python: ['f(a,\n b)', 'x = 1\n', 'if a:\n  b\n', '[1, {}]', '# "\n', "'a'", ' + '],
  go: ['x++\n', 'return\n', 'if a {\n', '}\n', 'f(a,\n', '"a"', ' ', '// "\n', 'else\n'],
  rust: ['fn f', '(a: u8)', '{', '}', ' let x = ', '1;', '\n', '&mut ', '<T>'],
  closing: ['a', 'bc', ',', '/* a * b **/', '<[a]]]>', '+', ' '],
};

describe('every layout gives the same tokens as the mix of them changes', () => {
  test.each<[string, Spec, string[]]>([
    ['JSON', json, ['"a, b"', '"é🦊"', ':', ',', '[', ']', '1.5e3', ' ', 'null', '"', '1.', '\0']],
    ['C', c, ['int', ' ', 'x', '..', '.', '/* " */', '"/*"', '1e+', '->', ';', '\n', '$', 'é']],
    ['JavaScript', javascript, [...ORDINARY.javascript, ...'(){}/`é:', 'return', '`a${{b}}c`']],
    ['Python', python, [...ORDINARY.python, ...'()\n', '"""', '\n   x', '\\\n']],
    ['Go', go, [...ORDINARY.go, '\n', '`', '/*\n*/', 'é']],
    ['Rust', rust, [...ORDINARY.rust, '/* /* */ */', '/*', '*/', 'r#"a"#', '1..2', "'a"]],
    ['HTML', html, ['some text', 'é', '<p>', '</p>', '<a b="c &amp; d" e>', '"', '<!-- " -->']],
    ['closers', closing, [...ORDINARY.closing, '/*', '*/', '<[', ']', '>', 'r#"', '"#', 'é']],
    ['more kinds than have a code', defineLexer({ tokens: literals(symbols) }), symbols],
    ['`more`', nested, ['ab cd ', 'e ', '<a b>', '<', '>']],
    ['`more` and no stack', quoting, ['ab', ',', ';', '"a b"', '"', '\n']],
    ['words', words, [...' aéя語𝒳🦊1.']],
    ['assertions', asserting, ['if', 'a', ' ', '\n', '\r', '(', '-', '\u2028']],
  ])('%s', async (_, spec, pieces) => {
    const compare = await comparerOf(spec);
    const inputs = changingMixes(fc.constantFrom(...pieces));
    let round = 0;
    const property = fc.property(inputs, (input) =>
      compare(input, round % 3 === 0, ++round % 2 === 0),
    );
    fc.assert(property, fuzz(2));
  });

  test('random specs', async () => {
    const inputs = changingMixes(texts.filter((text) => text !== ''));
    const property = fc.asyncProperty(
      specs,
      inputs,
      fc.boolean(),
      fc.boolean(),
      async (spec, ...trial) => (await comparerOf(spec))(...trial),
    );
    await fc.assert(property, { ...fuzz(5), endOnFailure: true });
  });
});

/** Gives a function for the share of tokens that the lanes take, found by having them say `error`. */
async function meterOf(spec: Spec, edit = (plan: LanesPlan) => plan) {
  const wasm = await buildLanes(spec, (planned) => {
    const plan = edit(planned);
    const { moves, outcomes } = plan;
    if (outcomes) {
      const lists = outcomes.lists.map((list) => list.map((it) => it && { ...it, kind: 0 }));
      return { ...plan, outcomes: { ...outcomes, lists } };
    }
    const asError = (code: number) => (isTaken(code) ? (code & ~NUMBER_MASK) | 1 : code);
    const rows = moves.rows.map((row) => ({ ...row, codes: row.codes.map(asError) }));
    return { ...plan, moves: { ...moves, rows } };
  });
  const lexer = loadWarm(wasm);
  return (input: string) => {
    const { kinds } = lexer.tokenize(input);
    return kinds.filter((kind) => kind === lexer.kind.error).length / kinds.length;
  };
}

describe('the lanes take the tokens', () => {
  test.each<[string, Spec, string[]]>([
    ['of JavaScript', javascript, ORDINARY.javascript],
    ['of Python', python, ORDINARY.python],
    ['of Go', go, ORDINARY.go],
    ['of Rust', rust, ORDINARY.rust],
    ['that have closers', closing, ORDINARY.closing],
    ['that are put together by `more`', quoting, ['ab,', ';', '"a,b"', '"c\n']],
    ['where half of them begin inside a string', json, ['"some text",', '12,', '[],']],
    ['where many of them begin inside a number', json, ['1.5,', '22.5,', '[],']],
    ['in words past ASCII', words, [...'é語я 、、']],
  ])('%s', async (_, spec, pieces) => {
    expect((await meterOf(spec))(shuffled(pieces))).toBeGreaterThan(0.8);
  });

  test('after an interpolation', async () => {
    const spec = defineLexer({
      tokens: {
        other: /[^{}`]/,
        open: { match: '{', push: 'main' },
        close: { match: '}', pop: true },
        quote: { match: '`', push: 'template' },
      },
      modes: {
        template: {
          text: /[^`$]+/,
          open: { match: '${', push: 'main' },
          quote: { match: '`', pop: true },
        },
      },
    });
    const pieces = [
      ...Array(100)
        .fill([...'abcd', '{e}'])
        .flat(),
      '`a${b}c`',
    ];
    expect((await meterOf(spec, eager))(shuffled(pieces))).toBeGreaterThan(0.8);
  });

  test('in the mode that a scan stays in', async () => {
    const spec = defineLexer({
      tokens: { word: /[a-z]+/, rest: { match: '!', mode: 'rest' } },
      modes: { rest: { sign: /[^]/ } },
    });
    expect((await meterOf(spec))(`!${shuffled([...'<a1'], 900_000)}`)).toBeGreaterThan(0.85);
  });
});

test('the lanes leave to `code` what it scans faster', async () => {
  const share = await meterOf(json);
  const long = `"${'a'.repeat(200)}",`;
  expect(share(long.repeat(5000)), 'long tokens').toBeLessThan(0.1);
  expect(share('1,'.repeat(500)), 'a short input').toBe(0);
  expect(share(long.repeat(1000) + '1,'.repeat(500_000)), 'short tokens again').toBeGreaterThan(
    0.85,
  );

  // The same tokens, six bytes long on average, in an order that is easy to predict and one that is not.
  const tokens = [
    '"abcdefghijklmn"',
    'true',
    'false',
    'null',
    '[',
    ']',
    '{',
    '}',
    ':',
    '"opqrstuvwxyzabcdefghijklm"',
  ];
  expect(share(tokens.join('').repeat(20_000)), 'regular').toBeLessThan(0.1);
  expect(share(shuffled(tokens, 1_200_000)), 'irregular').toBeGreaterThan(0.8);
});

test('the lanes leave to `code` text in which they meet many traps', async () => {
  const share = await meterOf(asserting);
  expect(share(shuffled([...'+-*/,;']))).toBeGreaterThan(0.8);
  expect(share(shuffled([...'+-*/,;', 'a  (', 'b  '], 2_000_000))).toBeLessThan(0.1);
});

test('a window that has grown past 4 MB gives the same tokens', async () => {
  const lengths = [1, 7, 8, 55, 56, 57, 63, 64, 65, 130];
  const names = shuffled(
    lengths.map((length) => `${'a'.repeat(length)} b c `),
    2 ** 22,
  );
  // The comment is never closed, so the window has to hold all that follows.
  const input = `${names.slice(0, 200_000)}/* ${names}`;
  const [table, code] = [await compile(c, { layout: 'table' }), await compile(c)];
  const batchesOf = ({ wasm }) => loadWarm(wasm).batches(input);
  expect(input.length).toBeGreaterThan(2 ** 22);
  expect(firstDifference(batchesOf(table), batchesOf(code))).toBeUndefined();
});

test('an error token may end exactly where the input does', async () => {
  const lexer = loadWarm((await compile(json, { layout: 'lanes' })).wasm);
  expect(Array.from(lexer.tokenize('1🦊'), ({ type }) => type)).toEqual(['number', 'error']);
});

test('a spec that gains nothing is told so, and gets `code`', async () => {
  const spec = defineLexer({ tokens: { a: /a(?=b+c)/ } });
  const { wasm, diagnostics } = await compile(spec, { layout: 'lanes' });
  expect(diagnostics.map(({ code }) => code)).toContain('lanes-unused');
  expect(wasm).toEqual((await compile(spec)).wasm);
});

import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { endOfInput, parseLex, type Spec } from 'wasmlex';
import { analyse } from '../../../src/pipeline.js';
import {
  compare,
  type Comparison,
  type Difference,
} from '../../../src/analysis/diff/equivalence.js';
import { fuzz } from '../../support/fuzz.js';
import { grammarOf, type LooseDefinition } from '../../support/grammar-of.js';
import { texts } from '../../support/random-inputs.js';
import { definitions, lexFiles } from '../../support/random-specs.js';
import { referenceScan, spansOf } from '../../support/reference.js';
import { allTexts, lexerOf, specOf } from '../support.js';

const lex = (rules: string) => parseLex(`%option stack\n%x X\n%%\n${rules}\n`);

/** Any difference that is found is confirmed by the compiled lexers. */
async function diff(left: Spec, right: Spec, states = 2000): Promise<Comparison> {
  const result = compare([await analyse(left), await analyse(right)], states);
  if (result.verdict === 'differ') await confirm(result, [left, right]);
  return result;
}

async function confirm({ input: { codes, encoding }, tokens }: Difference, specs: Spec[]) {
  const encode = (part: readonly number[]) =>
    encoding === 'bytes' ? Uint8Array.from(part) : String.fromCodePoint(...part);
  const offsetOf = (index: number) => encode(codes.slice(0, index)).length;
  expect(tokens[0]).not.toEqual(tokens[1]);
  for (const [side, spec] of specs.entries()) {
    expect(spansOf((await lexerOf(spec)).tokenize(encode(codes)))).toEqual(
      tokens[side].map(({ type, start, end }) => ({
        type,
        start: offsetOf(start),
        end: offsetOf(end),
      })),
    );
  }
}

const outcomeOf = (result: Comparison) =>
  result.verdict === 'differ' ? String.fromCodePoint(...result.input.codes) : result.verdict;

const nested = (inner: string | RegExp) =>
  specOf(
    { open: { match: '(', push: 'inner' } },
    {
      modes: {
        inner: { open: { match: '(', push: 'inner' }, close: { match: ')', pop: true }, x: inner },
      },
    },
  );

describe('equal specs', () => {
  test.each([
    ['rules in another order', specOf({ a: /a+/, b: 'b' }), specOf({ b: /b/, a: /aa*/ })],
    [
      'skipped text that is cut differently',
      specOf({ a: 'a', space: { match: / +/, skip: true } }),
      specOf({ a: 'a', blank: { match: ' ', skip: true } }),
    ],
    ['a lazy comment', specOf({ c: /\/\*[^]*?\*\// }), specOf({ c: /\/\*([^*]|\*+[^*/])*\*+\// })],
    ['a lookahead in a repeat', specOf({ c: /<(?:(?!->)[^])*->/ }), specOf({ c: /<[^]*?->/ })],
    ['a backreference', specOf({ s: /([ab]).*?\1/ }), specOf({ s: [/a.*?a/, /b.*?b/] })],
    [
      'first match with a boundary, and longest match',
      specOf({ do: /do(?![a-z])/, name: /[a-z]+/ }, { matching: 'first' }),
      specOf({ do: 'do', name: /[a-z]+/ }),
    ],
    ['an idle assertion', specOf({ w: /\w+\b/ }), specOf({ w: /\w+/ })],
    ['an unmatched character and a rule `error`', specOf({ error: 'a' }), specOf({ error: 'b' })],
    ['stacks that move in step', nested(/x+/), nested(/x+(?!x)/)],
    [
      'a mode with `more`, and one RegExp',
      specOf({ s: /"[^"]*"/, error: /"[^"]*/ }),
      specOf(
        { open: { match: '"', more: true, mode: 'in' } },
        { modes: { in: { on: { match: /[^"]/, more: true }, s: { match: '"', mode: 'main' } } } },
      ),
    ],
    [
      'trailing context and lookahead',
      lex('a/bc  return A;'),
      specOf({ A: /a(?=bc)/ }, { encoding: 'bytes' }),
    ],
  ])('%s', async (_, left, right) => {
    expect(await diff(left, right)).toEqual({ verdict: 'equal' });
  });
});

test('a rewrite that leaves the minimal DFA as it was is proved with no search', async () => {
  expect(await diff(nested(/x{1,500}/), nested(/xx{0,499}/), 1)).toEqual({ verdict: 'equal' });
});

describe('a shortest difference', () => {
  test.each([
    ['a', specOf({ x: 'a' }), specOf({ y: 'a' })],
    ['aa', specOf({ x: /a+/ }), specOf({ x: 'a' })],
    ['a'.repeat(41), specOf({ x: /a+/ }), specOf({ x: /a{1,40}/ })],
    ['', specOf({ x: 'a' }), specOf({ x: 'a', end: { match: endOfInput } })],
    ['(xx', nested(/x+/), nested('x')],
    ['abbc', specOf({ x: /a(?=b+c)/ }), specOf({ x: /a(?=bc)/ })],
    ['==', specOf({ x: /=|==/ }, { matching: 'first' }), specOf({ x: /=|==/ })],
    ['🦊', specOf({ x: /[^🦊]/u }), specOf({ x: /[^]/ })],
  ])('%j', async (input, left, right) => {
    const result = await diff(left, right);
    expect(outcomeOf(result)).toBe(input);
    expect(result).toMatchObject({ shortest: true });
  });

  test('between encodings may be a byte that is not UTF-8', async () => {
    const result = await diff(specOf({ x: /\xe9/ }), specOf({ x: /\xe9/ }, { encoding: 'bytes' }));
    expect(result).toMatchObject({ input: { codes: [0xe9], encoding: 'bytes' } });
  });
});

describe('it does not say "equal"', () => {
  test('when its budget runs out', async () => {
    const [left, right] = [specOf({ x: /a+/ }), specOf({ x: /a{1,500}/ })];
    expect(await diff(left, right, 5)).toMatchObject({ verdict: 'undecided' });
  });

  test('and blames the budget, not the stack, if the proof ran out of it', async () => {
    expect(await diff(nested(/x+/), nested(/x{1,500}/), 5)).toMatchObject({
      reason: expect.stringContaining('--limit states'),
    });
  });

  test('of stacks that do not move in step', async () => {
    const [left, right] = [specOf({ x: { match: 'a', push: 'main' } }), specOf({ x: 'a' })];
    expect(await diff(left, right)).toMatchObject({ verdict: 'undecided' });
  });
});

describe('on random pairs, the reference scanner bears out the verdict', () => {
  const SHORT_TEXTS = allTexts('abc\n', 3);
  const someTexts = fc.array(texts, { minLength: 5, maxLength: 5 });

  async function judge(pairs: fc.Arbitrary<Spec[]>, runs: number) {
    const verdicts = new Set<string>();
    const property = fc.asyncProperty(pairs, someTexts, async ([left, right], inputs) => {
      const result = await diff(left, right, 500);
      verdicts.add(result.verdict);
      let alike = result.verdict === 'equal' ? [...SHORT_TEXTS, ...inputs] : [];
      if (result.verdict === 'differ' && result.shortest) {
        alike = SHORT_TEXTS.filter(({ length }) => length < result.input.codes.length);
      }
      const [ours, theirs] = [left, right]
        .map(grammarOf)
        .map((grammar) => alike.map((input) => referenceScan(grammar, input).tokens));
      expect(ours).toEqual(theirs);
    });
    await fc.assert(property, { ...fuzz(runs), endOnFailure: true });
    expect([...verdicts]).toEqual(expect.arrayContaining(['equal', 'differ']));
  }

  /** Takes an item out, and perhaps puts it back at the end. */
  function disturb<Item>(items: Item[], index: number, keep: boolean): Item[] {
    const at = index % items.length;
    return [...items.filter((_, i) => i !== at), ...(keep ? [items[at]] : [])];
  }

  test('definitions', async () => {
    const pairs = fc.tuple(definitions, fc.nat(), fc.boolean()).map(([whole, index, keep]) => {
      const { tokens, ...rest }: LooseDefinition = whole;
      const disturbed = Object.fromEntries(disturb(Object.entries(tokens), index, keep));
      return [specOf(tokens, rest), specOf(disturbed, rest)];
    });
    await judge(pairs, 25);
  });

  test('Lex files', async () => {
    const pairs = fc.tuple(lexFiles, fc.nat(), fc.boolean()).map(([text, index, keep]) => {
      const [head, rules] = text.trimEnd().split('%%\n');
      const disturbed = disturb(rules.split('\n'), index, keep).join('\n');
      return [parseLex(text), parseLex(`${head}%%\n${disturbed}\n`)];
    });
    await judge(pairs, 25);
  });
});

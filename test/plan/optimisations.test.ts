// The general run gives the right tokens whatever a layout fails to do, so agreement alone does not
// show that an optimisation runs. These tests count what the general run takes, or spoil one part of
// a plan and look for the damage.

import { describe, expect, test } from 'vitest';
import { defineLexer, fallback, literals, parseLex, type Spec } from 'wasmlex';
import { NO_RULE } from '../../src/automata/dfa.js';
import { planAsText } from '../../src/explain/plan.js';
import { countGeneralRun } from '../../src/measure/general-run.js';
import { planSpec } from '../../src/pipeline.js';
import { type Block, targetsOf } from '../../src/plan/code/blocks.js';
import type { Plan } from '../../src/plan/plan.js';
import { LAYOUTS } from '../../src/plan/layout-names.js';
import { buildEdited } from '../support/builds.js';
import { loadTiny } from '../support/tiny.js';

const space = { match: / +/, skip: true };
const name = /[a-z_]\w*/i;
const plain = { ...literals(['if', 'else']), name, ...literals([',', ';']), space };

const count = (spec: Spec, phrase: string, layout = 'code' as const) =>
  countGeneralRun(spec, [Buffer.from(phrase.repeat(500))], { layout });

describe('the general run takes only the last matches', () => {
  test.each(LAYOUTS)('in the layout %s', async (layout) => {
    const { matches } = await count(defineLexer({ tokens: plain }), 'if some, else;', layout);
    expect(matches).toBeLessThan(4);
  });

  const comment = { end: { match: '*/', pop: true }, any: { match: /[^]/, more: true } };
  const codes = Array.from({ length: 700 }, (_, i) => `#${i.toString(3)};${i}`);
  // prettier-ignore
  test.each<[string, object, string, object?]>([
    ['a closer', { tag: { match: '<', until: '>' } }, '<é a>'],
    ['a closer at the start of a line', { pod: { match: '=', until: /^=cut/m } }, '=a\nb=cut\n=cut'],
    ['a delimiter', { raw: { match: /r(#*)"/, until: /"(#*)/ } }, 'r##"a"#"##r"b"'],
    ['a closer that begins with its group', { text: { match: /(["'])/, until: /(x)/ } }, `"a'"'é'`],
    ['a fallback', { tag: /<\w+>/, text: { match: fallback } }, '<a>é < <b c'],
    ['a fallback that changes the mode', { open: '<', text: { match: fallback, mode: 'main' } }, 'a b<'],
    ['a long lookahead', { call: /\w+(?=\s*\()/, name, open: '(', space }, 'f          (g          x '],
    ['an attempt that fails after a loop', { key: /\w+:/, space }, 'some key: '],
    ['a comment by characters', { open: { match: '/*', push: 'comment', more: true } }, '/* é * */', { comment }],
    ['a split', { pair: { match: /(\w+)=([^;]*);/, split: ['key', 'value'] } }, 'a=é b;cd=;'],
    ['an unclosed type', { tag: { match: '<', until: '>', unclosed: 'open' } }, '<é a>'],
    ['more states than have code', { code: codes }, codes.slice(-9).join('')],
  ])('with %s', async (_, tokens, phrase, modes = {}) => {
    const { shares } = await count(defineLexer({ tokens, modes }), phrase);
    expect(shares.bytes).toBeLessThan(0.01);
  });
});

test('what the general run takes is counted by rule', async () => {
  const spec = parseLex('%%\n[a-z]+/"(" return CALL;\n"(" return OPEN;\n[0-9]+ return NUMBER;\n');
  const { rules, shares } = await count(spec, '1abc(');
  expect(rules[0]).toMatchObject({ matches: 500, bytes: 1500 });
  expect(rules[0].name).toContain('[a-z]+');
  expect(shares.bytes).toBeCloseTo(0.6);
});

/** The types of the tokens in a module whose plan was edited. */
async function typesWith(spec: Spec, phrase: string, edit: (plan: Plan) => Plan) {
  const lexer = loadTiny(await buildEdited(spec, { layout: 'code' }, edit), 5003);
  return Array.from(lexer.tokenize(phrase.repeat(3000)), ({ type }) => type);
}

const withBlocks = (edit: (block: Block) => Block) => (plan: Plan) => ({
  ...plan,
  blocks: plan.blocks!.map(edit),
});

test.each([
  ['plain', {}],
  ['with indentation', { indentation: { after: ';', indent: 'in', dedent: 'out' } }],
])('the stop map finds the end of a name, in a spec %s', async (_, options) => {
  const spec = defineLexer({ tokens: { ...plain, string: /"[^"]*"/ }, ...options });
  // This map takes a comma for a part of a name.
  const spoil = (plan: Plan): Plan => ({
    ...plan,
    stopMap: { ...plan.stopMap!, bytes: [[0x2c, 0x7a]] },
  });
  const commasWith = async (edit: (plan: Plan) => Plan) =>
    (await typesWith(spec, 'ab,"c"', edit)).filter((type) => type === ',').length;
  expect(await commasWith((plan) => plan)).toBe(3000);
  expect(await commasWith(spoil)).toBeLessThan(2000);
});

test('shortcuts take a token of one byte and a lone space', async () => {
  const spoil = withBlocks((block) => {
    const steps = block.steps?.map((step) =>
      step.type.startsWith('act') ? { type: 'act', rule: NO_RULE } : step,
    );
    return block.family === undefined ? block : { ...block, steps };
  });
  const types = await typesWith(defineLexer({ tokens: plain }), 'a, b', spoil);
  expect(types.join()).toContain('name,error,error,name');
});

test('a run of one-character matches is skipped as a loop', async () => {
  const spec = defineLexer({ tokens: { end: ';', any: { match: /[^]/, more: true } } });
  const { plan } = await planSpec(spec, { layout: 'code' });
  expect(plan.blocks!.map(({ steps }) => steps?.map(({ type }) => type))).toContainEqual([
    'skip',
    'act',
  ]);
});

test.each<[RegExp | object, string]>([
  [/\d+/, '"first":{"by":"word","range":[48,57]}'],
  [/#[a-z-]+/i, '"first":{"by":"word","range":[97,122],"anyCase":true}'],
  [/\/\*[^]*?\*\//, '"first":{"by":"pair","pair":{"first":42,"second":47,"distance":1}}'],
  [/a.* took=/, '"pair":{"first":32,"second":61,"distance":5}'],
  [
    { match: '<!--', until: '-->' },
    '"first":{"by":"pair","pair":{"first":45,"second":45,"distance":1}}',
  ],
  [[/-?(?:0|[1-9]\d*)/, '++', '<<', '>>'], '"type":"no pair"'],
])('the plan of %s has %s', async (rule, part) => {
  const { plan } = await planSpec(defineLexer({ tokens: { rule, name } }), { layout: 'code' });
  expect(JSON.stringify(plan.blocks)).toContain(part);
});

test('the first branch after a string is outside the cycle of its escapes', async () => {
  const spec = defineLexer({ tokens: { string: /"(?:[^"\\]|\\.)*"/ } });
  const blocks = (await planSpec(spec, { layout: 'code' })).plan.blocks!;
  const { next } = blocks.find(({ steps }) =>
    steps?.some((it) => it.type === 'skip' && it.offset),
  )!;
  expect(blocks.filter((block) => targetsOf(block).includes(next!))).toHaveLength(1);
});

describe('the keyword hash', () => {
  test('gives the keywords their types', async () => {
    const spec = defineLexer({ tokens: plain });
    const without = (plan: Plan): Plan => ({
      ...plan,
      actions: { ...plan.actions, keywords: undefined },
    });
    expect(await typesWith(spec, 'if ', (plan) => plan)).toContain('if');
    expect(await typesWith(spec, 'if ', without)).not.toContain('if');
  });

  test.each<[unknown, number, RegExp?]>([
    [['if', 'else'], 2],
    [{ match: ['if', 'else'], ignoreCase: true }, 2],
    [/if|else/i, 2],
    [/u?int(?:8|16)?/, 6],
    [/(?:if|else)\b/, 2],
    [/(?:if|else)(?!\w)/, 2],
    [/if|else|\+\+/, 2],
    // The name does not go on with a digit, so after `if1` the lookup would give the wrong type.
    [/(?:if|else)\b/, 0, /[a-z]+/],
    [/[ab]{12}/, 0],
    ['+', 0, /[^]/],
  ])('takes from %s %i words', async (keyword, words, host = name) => {
    const { plan } = await planSpec(defineLexer({ tokens: { keyword, host } }), { layout: 'code' });
    expect(plan.actions.keywords?.count ?? 0).toBe(words);
  });
});

test('the printed plan says which splits have no code, and what delimiters cost', async () => {
  const tokens = {
    pair: { match: /(\d+)=(\d+)/, split: ['key', 'value'] },
    word: { match: /(a)(?=a*b)|(a)/, split: ['before', 'other'] },
    open: { match: /<(\w+)/, push: 'main', remember: true },
  } as const;
  const { automaton, plan } = await planSpec(defineLexer({ tokens }), { layout: 'code' });
  const text = planAsText(automaton, plan);
  expect(text).toContain('pair (split)');
  expect(text).toMatch(/word +always: its split has no code, as an assertion decides/);
  expect(text).toMatch(/every rule +from a rule with `remember`/);
});

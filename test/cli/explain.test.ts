import { describe, expect, test } from 'vitest';
import { classLabel } from '../../src/text/class-label.js';
import type { Diagram } from '../../src/explain/diagram.js';
import { readRegExp } from '../../src/spec/regexp.js';
import { DEFAULT_LIMITS } from '../../src/grammar/limits.js';
import { allTexts } from '../analysis/support.js';
import { command } from '../support/command.js';
import { importSpecsInProcess } from '../support/import-in-process.js';
import { project } from '../support/project.js';

importSpecsInProcess();

const ODD_NAME = '</text><script>"&amp;\\N\x1b\n';
const ODD_NAME_SHOWN = String.raw`</text><script>"&amp;\N\x1B\n`;
const oddDefinition = {
  tokens: { [ODD_NAME]: { match: '<&"\\\x07', push: '<m>' } },
  modes: { '<m>': { a: 'a' } },
};

const cwd = project({
  'number.l': '%%\n[0-9]+("."[0-9]+)?  return NUMBER;\n"."  return DOT;\n',
  'cut.l': '%%\n[a-z]+! { yyless(1); return CUT; }\n[a-z]+ return WORD;\n',
  'quiet.l': '%%\na  ;\nb  yymore();\n',
  'odd.js': `import { defineLexer } from 'wasmlex';
    export default defineLexer(${JSON.stringify(oddDefinition)});`,
});
const explain = (...args: string[]) => command(['explain', ...args], { cwd });
const stageOf = async (regex: string, stage: string): Promise<Diagram> =>
  JSON.parse((await explain('--regex', regex, '--stage', stage, '--format', 'json')).stdout);

test('shows the three stages as tables', async () => {
  expect((await explain('--regex', '(a|b)*ac')).stdout)
    .toBe(`Thompson NFA: 8 states; main starts in 0
state  accepts  moves
0               ε → 1
1               ε → 5   ε → 3
2      match
3               a → 4
4               c → 2
5               ε → 6   ε → 7
6               a → 1
7               b → 1

Subset construction: 4 states; main starts in 0
state  NFA states     accepts  moves
0      {0,1,3,5,6,7}           a → 1   b → 2
1      {1,3,4,5,6,7}           a → 1   b → 2   c → 3
2      {1,3,5,6,7}             a → 1   b → 2
3      {2}            match

Minimal DFA: 3 states; main starts in 0
state  DFA states  accepts  moves
0      {0,2}                a → 1   b → 0
1      {1}                  a → 1   b → 0   c → 2
2      {3}         match
`);
});

test.each(['nfa', 'dfa', 'min'])('the JSON of stage %s accepts what RegExp does', async (stage) => {
  const regex = '(a|bc)*[ab]?|c{2,3}';
  const { starts, states } = await stageOf(regex, stage);
  const accepts = (id: number, text: string): boolean =>
    (text === '' && states[id].accept !== undefined) ||
    states[id].edges.some(({ ranges, to }) => {
      const code = text.charCodeAt(0);
      if (!ranges) return accepts(to, text);
      return (
        ranges.some(([low, high]) => low <= code && code <= high) && accepts(to, text.slice(1))
      );
    });
  const texts = allTexts('abc', 5);
  expect(texts.filter((text) => accepts(starts[0].state, text))).toEqual(
    texts.filter((text) => new RegExp(`^(?:${regex})$`).test(text)),
  );
});

test('a Lex rule without a token says what it does, once', async () => {
  const { states }: Diagram = JSON.parse((await explain('quiet.l', '--format', 'json')).stdout);
  expect(states.map(({ accept }) => accept)).toEqual([undefined, '(skip)', '(skip) (more)']);
});

test('a state that ends both a token and a probe says both', async () => {
  const offers = async (stage: string) =>
    (await stageOf('a(?=bc)', stage)).states.flatMap(({ accept }) => accept ?? []);
  expect((await offers('dfa')).sort()).toEqual(['match', 'probe matches']);
  expect(await offers('min')).toEqual(['match, or probe matches']);
});

test('an expression may have flags, and its start may accept', async () => {
  expect((await stageOf('/a*/i', 'min')).states).toMatchObject([
    { accept: 'match', edges: [{ label: '[Aa]', to: 0 }] },
  ]);
});

test.each([
  ['[0-9a-f]', '[0-9a-f]'],
  ['[^"\\\\]', '[^"\\\\]'],
  ['[-\\]^]', '[\\-\\]\\^]'],
  ['[^]', 'any'],
  ['\\.', '[.]'],
  ['\\s', '\\s'],
  ['\\S', '\\S'],
  ['[^\\s<]', '[^\\s<]'],
  ['\\p{L}', expect.stringMatching(/^\[A-Za-z.{1,10} … \d+ more\]$/)],
])('the class %s has a readable label', (source, label) => {
  const options = { encoding: 'utf8', ignoreCase: false, limits: DEFAULT_LIMITS } as const;
  const reading = readRegExp({ source, flags: 'u' }, options);
  const set = 'pattern' in reading && 'set' in reading.pattern ? reading.pattern.set : [];
  expect(classLabel(set, 'utf8')).toEqual(label);
});

describe('--trace', () => {
  test('shows each last match and each backing up', async () => {
    expect((await explain('number.l', '--trace', '1.x')).stdout).toBe(`At 0, in mode "main":
  at  read  state  last match
  0         0
  1   "1"   2      NUMBER to 1
  2   "."   3      NUMBER to 1
  3   "x"   dead
  back up from 2 to 1; match: NUMBER "1"
At 1, in mode "main":
  at  read  state  last match
  1         0
  2   "."   1      DOT to 2
  3   "x"   dead
  match: DOT "."
At 2, in mode "main":
  at  read  state  last match
  2         0
  3   "x"   dead
  no match: error "x"
`);
  });

  test('simulates an NFA whose DFA is past the budget', async () => {
    const args = ['--regex', '[ab]*a[ab]{30}', '--trace', 'a'.repeat(31)];
    expect((await explain(...args)).stderr).toContain('[limit-states]');
    expect((await explain(...args, '--stage', 'nfa')).stdout).toMatch(
      /\{(\d+,){30,}\d+\}.*\n.*accepted\n$/,
    );
  });

  test('takes the empty string', async () => {
    expect((await explain('--regex', 'a*', '--trace', '')).stdout).toContain('"" is accepted');
    expect((await explain('--regex', 'a+', '--trace', '')).stdout).toContain('"" is rejected');
  });
});

describe('pictures', () => {
  const ENTITIES = { lt: '<', gt: '>', amp: '&', quot: '"', '#45': '-' };
  const textsIn = (svg: string) =>
    Array.from(svg.matchAll(/<text[^>]*>([^<]*)<\/text>/g), ([, text]) =>
      text.replace(/&(.+?);/g, (_, name) => ENTITIES[name]),
    );

  test('show the sets of the subset construction, and the states that were merged', async () => {
    const draw = async (stage: string) =>
      textsIn((await explain('--regex', '(a|b)*ac', '--format', 'svg', '--stage', stage)).stdout);
    expect(await draw('dfa')).toContain('{1,3,4,5,6,7}');
    expect(await draw('min')).toContain('{0,2}');
  });

  test('of a large automaton are cut, and say so', async () => {
    const { stdout, stderr } = await explain('--regex', 'a{500}', '--format', 'svg');
    const notice = 'Only the first 120 of 501 states are drawn.';
    expect(textsIn(stdout)).toContain(notice);
    expect(stderr).toContain(notice);
  });

  test.each(['nfa', 'dfa', 'min'])(
    'and all else keep names and patterns as text: %s',
    async (stage) => {
      const show = async (...args: string[]) =>
        (await explain('odd.js', '--stage', stage, ...args)).stdout;
      const [text, json] = [await show('--format=text'), await show('--format=json')];
      const [dot, svg] = [await show('--format=dot'), await show('--format=svg')];
      const trace = await show('--trace', '<&"\\\x07');
      const accept = `${ODD_NAME_SHOWN} (push <m>)`;
      expect(text).toContain(accept);
      expect(trace).toContain(accept);
      expect(JSON.parse(json).states).toContainEqual(
        expect.objectContaining({ accept: `${ODD_NAME} (push <m>)` }),
      );
      // Graphviz made the picture from the DOT text, so this shows that it reads that as meant.
      expect(textsIn(svg)).toEqual(
        expect.arrayContaining([accept, '<m>', '<', '&', '"', '\\', '\\x07']),
      );
      expect(svg).not.toContain('<script');
      expect(text + json + dot + svg + trace).not.toMatch(/(?!\n)\p{Cc}/u);
    },
  );
});

test.each([
  [[], 2, /either a spec or --regex/],
  [['number.l', '--regex', 'a'], 2, /either a spec or --regex/],
  [['number.l', '--trace', 'a', '--format', 'svg'], 2, /--trace prints text/],
  [['--regex', 'a('], 1, /^error: In the expression, there is a syntax error at offset 2/],
  [['--regex', '(a+)\\1'], 1, /\[backreference\]/],
])('refuses %j', async (args, status, message) => {
  expect(await explain(...args)).toEqual({
    status,
    stdout: '',
    stderr: expect.stringMatching(message),
  });
});

describe('--stage plan', () => {
  test('says which rule is left to the general run, and why', async () => {
    const { stdout } = await explain('cut.l', '--stage', 'plan');
    expect(stdout).toMatch(/^Plan for the layout code/);
    expect(stdout).toMatch(/^ +"\[a-z\]\+!" +always, as it has `yyless`/m);
  });

  test.each(['code', 'table', 'switch', 'lanes'])('is JSON for the layout %s', async (layout) => {
    const args = ['number.l', '--stage', 'plan', '--layout', layout, '--format', 'json'];
    const plan = JSON.parse((await explain(...args)).stdout);
    expect(plan).toMatchObject({ stage: 'plan', layout });
    expect(plan.memory.registers[0]).toMatchObject({
      name: 'start',
      lifetime: 'scan',
      isAddress: true,
    });
  });

  test('shows odd names as text', async () => {
    expect((await explain('odd.js', '--stage', 'plan')).stdout).not.toContain('\x1b');
  });

  test.each([
    [['--regex', 'a', '--stage', 'plan'], 'takes a spec'],
    [['number.l', '--stage', 'plan', '--format', 'svg'], 'has no picture'],
    [['number.l', '--stage', 'plan', '--trace', '1'], "--trace can't"],
    [['number.l', '--layout', 'code'], 'needs --stage plan'],
  ])('refuses %j', async (args, message) => {
    expect(await explain(...args)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(message),
    });
  });
});

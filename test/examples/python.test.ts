import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { describe, expect, test } from 'vitest';
import python from '../../examples/python.js';
import { fuzz } from '../support/fuzz.js';
import { needs } from '../support/tools.js';
import { expectSpans, lexerOf, type Span } from './support.js';

const lexer = await lexerOf(python);

/** Debian's own, where there is one, and not whichever a version manager has put first. */
const PYTHON = existsSync('/usr/bin/python3') ? '/usr/bin/python3' : 'python3';
const JUDGE = fileURLToPath(new URL('python-tokens.py', import.meta.url));

/** The types that `tokenize` has too, in capitals. To it, all punctuation is `OP`. */
const NAMED = new Set('name number string comment nl newline indent dedent error'.split(' '));

/** Runs the judge, compares the tokens of each source that it prints, and returns their number. */
function expectCPythonsTokens(args: string[], input?: string): number {
  const output = execFileSync(PYTHON, [JUDGE, ...args], { input, maxBuffer: Infinity });
  let count = 0;
  for (const line of output.toString().trimEnd().split('\n')) {
    const { source, tokens }: { source: string; tokens: Span[] } = JSON.parse(line);
    const expected = tokens
      // The end has a token, and so has a last line with only a comment and no line break.
      .filter(([type, start, end]) => type !== 'ENDMARKER' && !(type === 'NL' && start === end))
      // An INDENT holds the white space, where an `indent` is empty and stands after it.
      .map(([type, start, end]): Span => [type, type === 'INDENT' ? end : start, end]);
    const found = [...lexer.tokenize(source, { keepSkipped: true })]
      .filter(({ type }) => type !== 'space')
      .map(({ type, start, end }): Span => [
        NAMED.has(type) ? type.toUpperCase() : 'OP',
        start,
        end,
      ]);
    expectSpans(source, found, expected);
    count += found.length;
  }
  return count;
}

describe.runIf(needs('python3'))(
  "the Python example gives the tokens of CPython's tokenize",
  () => {
    test('on the corners of the language', () => {
      const sources = [
        'if a:\n\tb\n\n  # c\n\tif d:\n\t\te\nf',
        'if a:\r\n  b = (1,\r\n2) + \\\r\n3\r\n  c # d',
        '\n\n# a\nif b:\n  c\n  # d',
        'if a:\n  b\n\f\nc\n',
        `a = rb'\\'' + F"{b!r}" + '''c''d\n\\'''' + """""" + '' 'e\\\nf' + bar'g'\n`,
        '0x_fF + 0o17 + 0b1_0 + 1_0.e-1_0j + .5 + 00 + 09.5 + 09j + 1..real + 1e5\n',
        'def π(a, *b) -> ...: 𐐀 **= (c := a @ b) // 2 != {1: [\n]}\n',
      ];
      expect(expectCPythonsTokens([], JSON.stringify(sources))).toBeGreaterThan(100);
    });

    test('on a twentieth of the standard library, or with FUZZ_SCALE=20 on all of it', () => {
      const step = Math.ceil(20 / fuzz(1).numRuns);
      expect(expectCPythonsTokens([String(step)])).toBeGreaterThan(20_000);
    });
  },
);

test('a line that fits no open level is an error', () => {
  const types = Array.from(lexer.tokenize('a\n    b\n  c'), ({ type }) => type).join(' ');
  expect(types).toBe('name newline indent name newline dedent error name newline');
});

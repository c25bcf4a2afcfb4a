// The shell example against the parser of shfmt. Both say where each comment, quote, expansion,
// redirection, `case` and here-document lies.

import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import shell from '../../examples/shell.js';
import { fuzz } from '../support/fuzz.js';
import { needs } from '../support/tools.js';
import { expectSpans, lexerOf, type Span } from './support.js';

const lexer = await lexerOf(shell);

/** The type of shfmt's node for each of the example's tokens that is one, or that begins one. */
const WHOLE = {
  singleQuoted: 'SglQuoted',
  variable: 'ParamExp',
  backquoted: 'CmdSubst',
  comment: 'Comment',
};
const OPENING = {
  quoteStart: 'DblQuoted',
  parameterStart: 'ParamExp',
  commandStart: 'CmdSubst',
  arithmeticStart: 'ArithmExp',
  case: 'CaseClause',
};
const CLOSING = ['quoteEnd', 'parameterEnd', 'commandEnd', 'arithmeticEnd', 'esac'];

const inOrder = (spans: Span[]) => spans.sort((a, b) => a[1] - b[1] || a[0].localeCompare(b[0]));

function spansByExample(source: Buffer): Span[] {
  const spans: Span[] = [];
  const open: [type: string, start: number][] = [];
  const bodies: number[] = [];
  for (const { type: own, text, start, end } of lexer.tokenize(source)) {
    const type = own === 'keyword' ? text : own;
    if (type in WHOLE) spans.push([WHOLE[type], start, end]);
    if (type in OPENING) open.push([OPENING[type], start]);
    if (CLOSING.includes(type)) spans.push([...open.pop()!, end]);
    if (type === 'error') spans.push([type, start, end]);
    if (type === 'hereStart' || type === 'redirection') {
      const operator = start + text.search(/\D/);
      spans.push(['Redirect', operator, operator]);
    }
    if (type === 'newline') bodies.push(end);
    // shfmt has no node for an empty body, and ends the others before the last line break.
    if (type === 'hereEnd' && bodies.at(-1) !== start) {
      const last = text.endsWith('\n') ? end - 1 : end;
      spans.push(['Hdoc', last, last]);
    }
    if (type === 'hereEnd') bodies.push(end);
  }
  return inOrder(spans);
}

/** Undefined if shfmt finds an error. */
function spansByShfmt(source: Buffer): Span[] | undefined {
  const { status, stdout } = spawnSync('shfmt', ['-ln', 'posix', '--to-json'], {
    input: source,
    maxBuffer: Infinity,
  });
  if (status !== 0) return undefined;
  const compared = [...Object.values(WHOLE), ...Object.values(OPENING)];
  const spans: Span[] = [];
  for (const pending = [[JSON.parse(stdout.toString()), false]]; pending.length > 0;) {
    const [node, isQuoted] = pending.pop()!;
    // In "${a:-'b'}" the single quotes are text, as POSIX and dash have it. shfmt gives them a node.
    if (node.Type === 'SglQuoted' && isQuoted) continue;
    const type = node.Hash ? 'Comment' : node.Type;
    // After a backslash, shfmt counts the line break as a part of the comment.
    const end = node.End?.Offset - Number(type === 'Comment' && node.Text?.endsWith('\n') === true);
    if (compared.includes(type)) spans.push([type, node.Pos.Offset, end]);
    if (node.Backquotes) continue;
    const isRedirect = node.OpPos && node.Word;
    if (isRedirect) spans.push(['Redirect', node.OpPos.Offset, node.OpPos.Offset]);
    if (node.Hdoc) spans.push(['Hdoc', node.Hdoc.End.Offset, node.Hdoc.End.Offset]);
    // The example has the delimiter of a here-document in one token with its operator.
    const opensDocument =
      isRedirect && source.toString('latin1', node.OpPos.Offset, node.OpPos.Offset + 2) === '<<';
    const hasPattern =
      node.Param && '#%'.includes(String.fromCharCode(source[node.Param.End.Offset]));
    const quotes = type === 'DblQuoted' || (isQuoted && type !== 'CmdSubst' && !hasPattern);
    for (const [key, child] of Object.entries(node)) {
      if (typeof child === 'object' && !(opensDocument && key === 'Word'))
        pending.push([child, quotes || key === 'Hdoc']);
    }
  }
  return inOrder(spans);
}

/** Debian's programs and the scripts of its packages, where they are written for /bin/sh. */
function scriptsOfThisMachine(): Buffer[] {
  return ['/usr/bin', '/usr/sbin', '/var/lib/dpkg/info']
    .flatMap((folder) => readdirSync(folder, { withFileTypes: true }))
    .filter((entry) => entry.isFile())
    .map(({ parentPath, name }) => join(parentPath, name))
    .filter((file) => statSync(file).size < 200_000)
    .map((file) => readFileSync(file))
    .filter((text) => /^#! ?\/bin\/sh\b/.test(text.toString('latin1', 0, 20)));
}

test('a here-document has tokens of its own, and its line goes on', () => {
  const tokens = lexer.tokenize("cat <<-A <<'B' | wc # c\n\t$x $(y)\n\tA\n$z\nB\n");
  expect(Array.from(tokens, ({ type }) => type).join(' ')).toBe(
    'word hereStart hereStart operator word comment newline text variable text commandStart word commandEnd text hereEnd text hereEnd',
  );
});

describe.runIf(needs('shfmt'))('it agrees with shfmt', () => {
  test.each([
    'cat <<A <<-"B C" <<\\D | x # it\'s\nAB $v \\$w\n A\nA\n\t$no\n\tB C\n`no\nD\nls',
    'cat <<É\n$(cat <<É\n"$a"\nÉ\n) \\\nÉ\nÉ\n',
    'a=$(case $x in (a) b;; c|d) (e);; esac) $(g # )\n) "$(h ")")" # i',
    'echo "${a:-"}"} ${b#\\}}" ${c:-\'}\'} $(( (1 + $d) << 2 )) $# a#b "`x \\`y\\``" $ 2>&1 <f',
    `echo "\${a='b'} \${c#'}'}"`,
    'for x in case esac; do echo case esac; done; { case a in a) ;; esac; }',
  ])('on %j', (text) => {
    const source = Buffer.from(text);
    expectSpans(source, spansByExample(source), spansByShfmt(source)!);
  });

  test("on a tenth of this machine's scripts, or with FUZZ_SCALE=10 on all", () => {
    const step = Math.ceil(10 / fuzz(1).numRuns);
    const judged = scriptsOfThisMachine()
      .filter((_, index) => index % step === 0)
      .map((source) => ({ source, expected: spansByShfmt(source) }))
      .filter(({ expected }) => expected);
    expect(judged.length).toBeGreaterThan(10);
    for (const { source, expected } of judged)
      expectSpans(source, spansByExample(source), expected!);
  });
});

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { compile, parseLex } from 'wasmlex';
import { loadSync } from 'wasmlex/runtime';
import { expect, test } from 'vitest';
import { analyse } from '../../src/pipeline.js';
import { ROOT, run } from '../support/cli.js';
import { lines } from './support.js';

const script = (name: string, input?: string) =>
  run(process.execPath, ['--import', 'tsx', `examples/${name}.ts`], { input });

const readExample = (name: string) =>
  parseLex(readFileSync(join(ROOT, `examples/${name}.l`), 'utf8'));

test.each(['tiny/tiny', 'filters/number-lines', 'filters/to-hex', 'filters/a-lines'])(
  '%s.l has no warnings',
  async (name) => {
    const { diagnostics } = await analyse(readExample(name));
    expect(diagnostics.filter(({ severity }) => severity !== 'note')).toEqual([]);
  },
);

test("TINY's tokens", async () => {
  const lexer = loadSync((await compile(readExample('tiny/tiny'))).wasm);
  const input = 'if then else end repeat until read write iffy +-*/=<();:= x1 {a{b} } : größe';
  expect(Array.from(lexer.tokenize(input), ({ type }) => type).join(' ')).toBe(
    'IF THEN ELSE END REPEAT UNTIL READ WRITE ID + - * / = < ( ) ; ASSIGN ID NUM error error ID',
  );
});

test('the listing puts tokens under their lines', () => {
  const { status, stdout } = script('tiny/list');
  expect(status).toBe(0);
  expect(stdout).toContain(
    lines("   2:   by Euclid's remainders }", '   3: read α; read β;', '      READ   read'),
  );
  expect(stdout.endsWith(lines('  11: write α', '      WRITE  write', '      ID     α'))).toBe(
    true,
  );
});

test.each([
  ['number-lines', 'one\n\nthré', '   1 one\n   2 \n   3 thré', ''],
  ['to-hex', '7 and 255, 18446744073709551616\n', '7 and ff, 10000000000000000\n', 'changes: 2\n'],
  ['a-lines', 'ab\nbab\n\nba\r\na\nb\nba', 'ab\nba\r\na\nba', ''],
])('the filter %s', (name, input, stdout, stderr) => {
  expect(script(`filters/${name}`, input)).toEqual({ status: 0, stdout, stderr });
});

// The judge is built from rustc_lexer, as Debian 12's packages rust-src and librust-unicode-xid-dev
// have it. They may be installed, or unpacked into .cache/debian as .ci/run does.

import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import fc from 'fast-check';
import { beforeAll, describe, expect, test } from 'vitest';
import rust from '../../examples/rust.js';
import { fuzz } from '../support/fuzz.js';
import { temporaryFolder } from '../support/project.js';
import { debianPath, needs, needsPaths } from '../support/tools.js';
import { expectSpansOfProgram, lexerOf, mixtures, sampleOfFiles, type Span } from './support.js';

const lexer = await lexerOf(rust);

const RUST = debianPath('usr/src/rustc-1.63.0');
const UNICODE_XID = debianPath('usr/share/cargo/registry/unicode-xid-0.2.4');

function buildJudge(): string {
  const folder = temporaryFolder();
  const rustc = (name: string, type: string, source: string, ...crates: string[]) => {
    const externs = crates.flatMap((crate) => ['--extern', crate]);
    const options = ['--edition=2021', '--cap-lints=allow', '-L.', ...externs];
    execFileSync('rustc', [...options, `--crate-name=${name}`, `--crate-type=${type}`, source], {
      cwd: folder,
    });
  };
  // Debian lacks this crate. It only decides which of two errors rustc_lexer gives for an emoji.
  writeFileSync(join(folder, 'emoji.rs'), 'pub fn is_emoji(_: char) -> bool { false }');
  rustc('unic_emoji_char', 'lib', 'emoji.rs');
  rustc('unicode_xid', 'lib', join(UNICODE_XID, 'src/lib.rs'));
  const source = join(RUST, 'compiler/rustc_lexer/src/lib.rs');
  rustc('rustc_lexer', 'lib', source, 'unic_emoji_char', 'unicode_xid');
  rustc('judge', 'bin', fileURLToPath(new URL('rust-tokens.rs', import.meta.url)), 'rustc_lexer');
  return join(folder, 'judge');
}

const NAMED = new Set('name lifetime integer float character string error'.split(' '));

/** rustc_lexer takes a keyword as a name, and punctuation a character at a time. */
function spansByExample(source: Buffer): Span[] {
  return [...lexer.tokenize(source)].flatMap(({ type, text, start, end }): Span[] => {
    if (NAMED.has(type)) return [[type, start, end]];
    if (/^\w/.test(text)) return [['name', start, end]];
    return Array.from(text, (_, i) => ['punctuation', start + i, start + i + 1]);
  });
}

describe.runIf(needs('rustc') && needsPaths(RUST, UNICODE_XID))(
  'the Rust example gives the tokens of rustc_lexer',
  () => {
    let judge: string;
    beforeAll(() => void (judge = buildJudge()));

    const compare = (sources: string[]) => expectSpansOfProgram(judge, sources, spansByExample);

    test('on the corners of the language', () => {
      const sources = [
        'a /* b /* c /**/ */ // */ d /*/ */ e /***/ f // /* g\nh',
        'r"\\" r#"a"b"# br##"a"#\n"## r#"a"## r#fn "a\\"\n" b"\\\\"',
        "&'a 'a' 'static: b'\\'' '\\u{1_f980}' '\\x41' 'é' 'é <'_> '\"'",
        '1..2 1.max(2) 1._a 1. 1.e3 1.0e-3f32 1e_3 1f32 0xe+1 0b1_u8 0o7 a.0.1 1.é',
        '#!/usr/bin/env a\nb',
        '#! [a]\u0085\u200e𐐀',
      ];
      expect(compare(sources)).toBe(sources.length);
    });

    test('on any text in which it finds no error', () => {
      const pieces = [
        ...'   \n.+-*/#"\'\\_01abeé',
        ...['//', '/*', '*/', '/* */', ' r"', ' r#"', ' br##"', '"#', '"## ', " 'a", '0x', '1.'],
      ];
      const sources = fc.sample(mixtures(pieces), fuzz(5000));
      expect(compare(sources)).toBeGreaterThan(sources.length / 10);
    });

    test('on a sample of the standard library', () => {
      const sources = sampleOfFiles(join(RUST, 'library'), '.rs');
      expect(sources.length).toBeGreaterThan(20);
      expect(compare(sources)).toBe(sources.length);
    });
  },
);

test.each([
  ['operators', 'a>>=b..=c::<-d', 'name operator name ..= name :: operator operator name'],
  ['what is newer than the judge', 'c"a" cr#"b"# \'r#fn', 'string string lifetime'],
  ['a comment that is never closed', 'a /* /* b */ c', 'name error'],
  ['a raw string that is never closed', 'a r##"b"# c', 'name error'],
])('it takes %s whole', (_, source, types) => {
  expect(Array.from(lexer.tokenize(source), ({ type }) => type).join(' ')).toBe(types);
});

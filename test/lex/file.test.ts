import { describe, expect, test } from 'vitest';
import { decodeLexFile } from '../../src/lex/file/decode.js';
import { parseLex } from '../../src/lex/parse-lex.js';
import { grammarOf, readingOf } from '../support/grammar-of.js';
import { EVERY_CONSTRUCT as FILE, findings, lines, messages, scan } from './support.js';

test('the syntax of real files', () => {
  expect(findings(FILE)).toEqual([]);
  expect(grammarOf(parseLex(FILE)).modes).toEqual(['main', 'S', 'X', 'Y']);
  expect(scan(FILE, '12xzyzy03').join(' ')).toBe(
    'NUMBER:12 ZED:z WHY:y error:z WHY:y NUMBER:3 END:',
  );
  expect(scan(FILE, 'x')).toEqual(['END_X:']);
});

test('every rule knows its place', () => {
  const { rules } = grammarOf(parseLex(FILE, { file: 'a.l' }));
  expect(rules[2].origin).toEqual({
    name: 'y',
    source: 'y',
    syntax: 'lex',
    location: { file: 'a.l', line: 30, column: 5 },
  });
});

describe('however it was saved', () => {
  const text = FILE.slice(0, FILE.indexOf('\n%%\nuser'));
  const utf16 = (text: string) => Buffer.from(text, 'utf16le');

  test.each([
    ['no final newline', Buffer.from(text)],
    ['CRLF', Buffer.from(text.replaceAll('\n', '\r\n'))],
    ['CR', Buffer.from(text.replaceAll('\n', '\r'))],
    ['a byte-order mark', Buffer.from(`\ufeff${text}`)],
    ['Latin-1', Buffer.from(text, 'latin1')],
    ['UTF-16LE', utf16(`\ufeff${text}`)],
    ['UTF-16BE', utf16(`\ufeff${text}`).swap16()],
    ['UTF-16LE without a mark', utf16(text)],
    ['UTF-16BE without a mark', utf16(text).swap16()],
  ])('a file reads the same with %s', (_, bytes) => {
    expect(readingOf(parseLex(decodeLexFile(bytes)))).toEqual(readingOf(parseLex(FILE)));
  });

  test('well-formed UTF-8 is kept beside other bytes', () => {
    const bytes = Buffer.concat([Buffer.of(0xe9, 0xf0), Buffer.from('é\ufffd😀'), Buffer.of(0xc3)]);
    expect(decodeLexFile(bytes)).toBe('\udce9\udcf0é\ufffd😀\udcc3');
  });

  test('a Latin-1 byte in a pattern matches that byte, or under unicode its character', () => {
    const read = (head: string) =>
      decodeLexFile(Buffer.from(`${head}\n%%\né+ return E;`, 'latin1'));
    expect(scan(read(''), Buffer.of(0xe9, 0xe9))).toEqual(['E:\ufffd\ufffd']);
    expect(scan(read('%option unicode'), 'éé')).toEqual(['E:éé']);
    expect(findings(read(''))).toEqual(['3:1 lex-encoding']);
    expect(grammarOf(parseLex(read(''))).rules[0].origin.name).toBe('\\xE9+');
  });
});

test('all the faults of a file come in one run, in order', () => {
  const file = lines(
    '%token A',
    '%option caseles',
    'D',
    'E a',
    'E b',
    '%x X X main',
    '%%',
    '{F}{G}  REJECT;',
    '[a  ;',
    '<<EOF>>  ;',
    '<X><<EOF>>  ;',
    '<X>{',
    'b  |',
  );
  expect(findings(file)).toEqual([
    '1:1 lex-syntax!',
    '2:9 lex-unknown-option',
    '3:1 lex-syntax!',
    '5:1 lex-duplicate!',
    '6:6 lex-duplicate',
    '6:8 lex-name-clash!',
    '8:1 lex-unknown-name!',
    '8:4 lex-unknown-name!',
    '8:9 lex-reject!',
    '9:1 lex-syntax!',
    '11:4 lex-duplicate',
    '12:1 lex-syntax!',
    '13:1 lex-syntax!',
  ]);
});

test.each([
  ['', '1:1'],
  ['D a\n', '1:4'],
  ['%{\n%%\n', '1:1'],
  ['%top{\n%%\n', '1:1'],
  ['/* a\n%%\n', '1:1'],
  ['%%\na  { f();\n%%\n}\n', '2:4'],
  ['%%\na  /* b\n', '2:4'],
  ['%%\na  %{ b\n', '2:4'],
  ['%%\n(?x: a\n', '2:1'],
  ['%s S\n%%\n<S>', '3:4'],
])('%j is left unfinished', (file, place) => {
  expect(findings(file)[0]).toBe(`${place} lex-syntax!`);
});

test('control characters are spelt out in messages', () => {
  expect(messages(lines('\x1b[32m\0', '%%'))).toEqual([
    String.raw`lex-syntax: \x1B[32m\x00 is not expected here.`,
  ]);
});

test('bytes in place of text are reported, not thrown', () => {
  expect(findings(Buffer.from('%%') as never)).toEqual(['1:1 lex-syntax!']);
});

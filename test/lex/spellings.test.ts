// Unusual ways to write a rule, with flex as the judge.

import { describe, expect, test } from 'vitest';
import { decodeLexFile } from '../../src/lex/file/decode.js';
import { needs } from '../support/tools.js';
import { expectTokensOfFlex } from './flex.js';
import { buffers, findings, lines, messages } from './support.js';

const withFlex = test.runIf(needs('flex', 'gcc'));

describe('spellings that flex accepts', () => {
  withFlex('in patterns', async () => {
    const patterns = [
      ...['(?I:a)', '(?S-I:b.)', '(?X: c d )', '(?i:e(?-I:e))', '{WORD}!'],
      ...String.raw`1\X41 2[\X4] 3"\X414" 4\Xg`.split(' '),
    ];
    const rules = patterns.map((pattern) => `${pattern}  return T0;`);
    const inputs = buffers('aAb\nB\ncdEeEE', 'iF!', '1X1A1X41', '2X242\x04', '3X43A4', '4Xg');
    await expectTokensOfFlex([lines('WORD  ?i:if', '%%', ...rules)], inputs);
  });

  test('\\X with digits gets a warning', () => {
    expect(findings(lines('%%', 'a\\X41  ;', '\\Xg  ;'))).toEqual(['2:2 lex-flex-quirk']);
  });

  withFlex('next to the braces of a scope', async () => {
    const scopes = [
      ['<S>{a  return T0;', 'b  return T1;', '}'],
      ['<S>{{D}+  return T0;', '}b  return T1;'],
      ['<S>{D}  return T0;', '<S>{^a  return T1;', '}', '<S>{<b  return T2;', '};'],
      ['<S>{<<EOF>>  return END1;', '<INITIAL>{"a"  |', 'b  return T0;', '}}', '<S>{}'],
    ];
    const files = scopes.map((rules) => lines('%x S', 'D  [0-9]', '%%', 's  BEGIN(S);', ...rules));
    await expectTokensOfFlex(files, buffers('ab;', 'sab12;', 's\na^a<b'));
  });

  test('a rule after a brace and a space is refused, as flex takes it for C', () => {
    expect(findings(lines('%x S', '%%', '<S>{ a  return A;', '}'))).toEqual(['3:6 lex-syntax!']);
  });
});

describe('a character that looks like a space', () => {
  test.each(['/* skipped */', '{ return A; }', 'return A;', ';', 'count(1);', '|\nb  ;'])(
    'is named before the action %j',
    (action) => {
      const file = lines('%%', `a+\xa0\xa0${action}`);
      expect(findings(file)[0]).toBe('2:3 lex-syntax!');
      expect(messages(file).filter((it) => !it.startsWith('lex-calls'))).toEqual([
        expect.stringContaining('A no-break space (U+00A0)'),
      ]);
    },
  );

  test.each([
    ['%%\na\u202f;', 'U+202F'],
    ['%%\na\u3000;', 'U+3000'],
    ['%%\na\u200b  ;', 'U+200B'],
    ['%%\na  ;\n\xa0\xa0b  ;', 'U+00A0'],
    ['%x\xa0S\n%%', 'U+00A0'],
    ['%option\xa0stack\n%%', 'U+00A0'],
    ['D\xa0[0-9]\n%%\n{D}  ;', 'U+00A0'],
    [decodeLexFile(Buffer.from('%%\na\xa0;', 'latin1')), 'the byte A0'],
  ])('is named in %j', (file, name) =>
    expect(messages(file)).toEqual([expect.stringContaining(name)]),
  );

  withFlex('is otherwise matched, as in flex', async () => {
    const file = lines('%%', 'a\xa0b  return T0;', '"\xa0"  return T1;');
    expect(findings(file)).toEqual(['2:2 lex-encoding']);
    await expectTokensOfFlex([file], [Buffer.from('a\xa0b\xa0a b')]);
  });
});

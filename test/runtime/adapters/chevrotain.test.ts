import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createToken, EmbeddedActionsParser, Lexer } from 'chevrotain';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { defineLexer } from 'wasmlex';
import json from '../../../examples/json.js';
import toChevrotain from '../../../runtime/adapters/chevrotain.js';
import { ROOT } from '../../support/cli.js';
import { lexerFor, withoutHooks } from './lexer-for.js';

const jsonLexer = (await lexerFor(json)).withValues({ string: JSON.parse, number: Number });
const Constant = createToken({ name: 'Constant' });
const tokens = Object.fromEntries(
  jsonLexer.types.map((name) => {
    const categories = ['true', 'false', 'null'].includes(name) ? [Constant] : [];
    return [name, createToken({ name, categories })];
  }),
);

class JsonParser extends EmbeddedActionsParser {
  constructor() {
    super([Constant, ...Object.values(tokens)]);
    this.performSelfAnalysis();
  }

  value = this.RULE('value', () =>
    this.OR([
      { ALT: () => this.CONSUME(tokens.string).payload },
      { ALT: () => this.CONSUME(tokens.number).payload },
      { ALT: () => ({ true: true, false: false, null: null })[this.CONSUME(Constant).image] },
      { ALT: () => this.SUBRULE(this.array) },
      { ALT: () => this.SUBRULE(this.object) },
    ]),
  );

  array = this.RULE('array', () => {
    const items = [];
    this.CONSUME(tokens['[']);
    this.MANY_SEP({ SEP: tokens[','], DEF: () => items.push(this.SUBRULE(this.value)) });
    this.CONSUME(tokens[']']);
    return items;
  });

  object = this.RULE('object', () => {
    const members = {};
    const member = () => {
      const key = this.CONSUME(tokens.string).payload;
      this.CONSUME(tokens[':']);
      members[key] = this.SUBRULE(this.value);
    };
    this.CONSUME(tokens['{']);
    this.MANY_SEP({ SEP: tokens[','], DEF: member });
    this.CONSUME(tokens['}']);
    return members;
  });
}

test.each([
  'package-lock.json',
  'node_modules/typescript/lib/ja/diagnosticMessages.generated.json',
])('parses %s as JSON.parse does', (file) => {
  const text = readFileSync(join(ROOT, file), 'utf8');
  const parser = new JsonParser();
  parser.input = toChevrotain(jsonLexer, tokens).tokenize(text).tokens;
  expect(parser.value()).toEqual(JSON.parse(text));
  expect(parser.errors).toEqual([]);
});

test("tokens and errors equal those of Chevrotain's own lexer", async () => {
  const patterns = {
    word: /[aé]+/,
    string: /"[^"]*"/,
    lines: /[\r\n](?:é*[\r\n])*/,
    comment: /#[^\r\n]*\n/,
    space: / +/,
    unused: /x/,
  };
  const groups = { comment: 'comments', space: Lexer.SKIPPED, unused: 'empty' };
  const vocabulary = Object.fromEntries(
    Object.entries(patterns).map(([name, pattern]) => [
      name,
      createToken({ name, pattern, ...(groups[name] && { group: groups[name] }) }),
    ]),
  );
  const theirs = new Lexer(Object.values(vocabulary));
  const ours = toChevrotain(await lexerFor(defineLexer({ tokens: patterns })), vocabulary);
  const outcome = (lexer, text: string) => {
    const { errors, ...rest } = lexer.tokenize(text);
    return {
      ...rest,
      errors: errors.map((error) => ({ ...error, message: error.message !== '' })),
    };
  };
  const unit = fc.constantFrom('a', 'é', '"', '\n', '\r', '\r\n', '#', ' ', '?', '𝒳');
  fc.assert(
    fc.property(fc.string({ unit, maxLength: 16, size: 'max' }), (text) => {
      expect(outcome(ours, text)).toStrictEqual(outcome(theirs, text));
    }),
    { seed: 1, numRuns: 1000 },
  );
});

test('a token type that the vocabulary lacks is named', () => {
  expect(() => toChevrotain(jsonLexer, { '[': tokens['['] }).tokenize('[1')).toThrow("'number'");
});

test('a type with a converter has a payload, even one that equals its text', () => {
  const lexer = jsonLexer.withValues({ true: (text) => text, null: () => undefined });
  const payloads = (from) =>
    toChevrotain(from, tokens)
      .tokenize('true false null 1')
      .tokens.map((token) => ('payload' in token ? [token.payload] : []));
  expect(payloads(lexer)).toEqual([['true'], [], [undefined], [1]]);
  expect(payloads(withoutHooks(lexer))).toEqual([[], [], [undefined], [1]]);
});

test('a CR LF is one line break, even if two tokens share it', async () => {
  const lexer = await lexerFor(defineLexer({ tokens: { string: '\r', number: /\n[a\n]*/ } }));
  const places = toChevrotain(lexer, tokens)
    .tokenize('\r\naa\r\n\na')
    .tokens.map((it) => `${it.startLine}:${it.startColumn}-${it.endLine}:${it.endColumn}`);
  expect(places).toEqual(['1:1-1:1', '2:1-2:2', '2:3-2:3', '3:1-4:1']);
});

test('an error quotes no control character', () => {
  const [{ message }] = toChevrotain(jsonLexer, tokens).tokenize('1\x7f\x9b\u202e').errors;
  expect(message).toBe('unexpected "\\u007f\\u009b\\u202e" at line 1, column 2');
});

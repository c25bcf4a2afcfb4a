import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createToken, EmbeddedActionsParser, Lexer } from 'chevrotain';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { defineLexer } from 'wasmlex';
import json from '../../../examples/json.js';
import toChevrotain from '../../../runtime/adapters/chevrotain.js';
import { ROOT } from '../../support/cli.js';
import { lexerFor } from './lexer-for.js';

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
  const patterns = { word: /[aé]+/, string: /"[^"]*"/, line: /\r\n?|\n/, comment: /#[^\r\n]*\n/ };
  const vocabulary = Object.fromEntries(
    Object.entries(patterns).map(([name, pattern]) => [name, createToken({ name, pattern })]),
  );
  const theirs = new Lexer(Object.values(vocabulary));
  const ours = toChevrotain(await lexerFor(defineLexer({ tokens: patterns })), vocabulary);
  const outcome = (lexer, text: string) => {
    const { tokens, errors } = lexer.tokenize(text);
    return { tokens, errors: errors.map((error) => ({ ...error, message: error.message !== '' })) };
  };
  const unit = fc.constantFrom('a', 'é', '"', '\n', '\r', '\r\n', '#', '?', '𝒳');
  fc.assert(
    fc.property(fc.string({ unit, maxLength: 16, size: 'max' }), (text) => {
      expect(outcome(ours, text)).toEqual(outcome(theirs, text));
    }),
    { seed: 1, numRuns: 1000 },
  );
});

test('a token type that the vocabulary lacks is named', () => {
  expect(() => toChevrotain(jsonLexer, { '[': tokens['['] }).tokenize('[1')).toThrow("'number'");
});

// The loops of the section `ways`. Each runs an adapter or the lexer that it replaces, alone or
// under a parser for JSON.

import * as chevrotain from 'chevrotain';
import moo from 'moo';
import nearley from 'nearley';
import toChevrotain from '../../runtime/adapters/chevrotain.js';
import toNearley from '../../runtime/adapters/nearley.js';
import { collect } from '../harness/contest.js';
import type { Job, Loop } from '../harness/loop.js';
import { JSON_LANGUAGE, type Language, mapModes, XML_LANGUAGE } from '../inputs/parsed.js';

type Vocabulary = Record<string, chevrotain.TokenType>;

/** The language from which the job's rules were made. */
function languageOf({ grammar }: Job): Language {
  return grammar.modes.length > 1 ? XML_LANGUAGE : JSON_LANGUAGE;
}

/** Chevrotain's lexer tracks full positions, as the adapter does. */
function chevrotainLexer(
  job: Job,
  adapted: boolean,
): [Pick<chevrotain.Lexer, 'tokenize'>, Vocabulary] {
  const vocabulary: Vocabulary = {};
  const modes = mapModes(languageOf(job), (rules) =>
    rules.map(({ type, match, skip, push, pop, lineBreaks = false }) => {
      vocabulary[type] = chevrotain.createToken({
        name: type,
        pattern: match,
        line_breaks: lineBreaks,
        // Chevrotain can't find the first characters of a negated class, and then tries every rule.
        ...(type === 'text' && { start_chars_hint: textStarts() }),
        ...(skip && { group: chevrotain.Lexer.SKIPPED }),
        ...(push && { push_mode: push }),
        ...(pop && { pop_mode: true }),
      });
      return vocabulary[type];
    }),
  );
  const lexer = adapted
    ? toChevrotain(job.load(), vocabulary)
    : new chevrotain.Lexer({ modes, defaultMode: 'main' }, { ensureOptimizations: true });
  return [lexer, vocabulary];
}

function textStarts(): number[] {
  const units = Array.from({ length: 0x10000 }, (_, unit) => unit);
  return units.filter((unit) => !'<&'.includes(String.fromCharCode(unit)));
}

const chevrotainLexing =
  (adapted: boolean) =>
  (job: Job): Loop => {
    const [lexer] = chevrotainLexer(job, adapted);
    const pass = (): chevrotain.IToken[] => lexer.tokenize(job.input).tokens;
    const tokens: Loop['tokens'] = () =>
      collect((add) => {
        for (const { tokenType, startOffset, endOffset } of pass())
          add(job.grammar.types.indexOf(tokenType.name), startOffset, endOffset! + 1);
      });
    return { pass, tokens };
  };

class JsonParser extends chevrotain.CstParser {
  readonly value: () => chevrotain.CstNode;

  constructor(tokens: Vocabulary) {
    super(tokens);
    const member = this.RULE('member', () => {
      this.CONSUME(tokens.string);
      this.CONSUME(tokens[':']);
      this.SUBRULE(this.value);
    });
    const list = (name: string, [open, close]: string, item: () => unknown): typeof member =>
      this.RULE(name, () => {
        this.CONSUME(tokens[open]);
        this.MANY_SEP({ SEP: tokens[','], DEF: item });
        this.CONSUME(tokens[close]);
      });
    const choices = [
      ...['string', 'number', 'constant'].map((type) => ({
        ALT: () => this.CONSUME(tokens[type]),
      })),
      ...[
        list('object', '{}', () => this.SUBRULE(member)),
        list('array', '[]', () => this.SUBRULE(this.value)),
      ].map((rule) => ({ ALT: () => this.SUBRULE(rule) })),
    ];
    this.value = this.RULE('value', () => void this.OR<unknown>(choices));
    this.performSelfAnalysis();
  }
}

const chevrotainParsing =
  (adapted: boolean) =>
  (job: Job): Loop => {
    const [lexer, vocabulary] = chevrotainLexer(job, adapted);
    const parser = new JsonParser(vocabulary);
    return {
      pass() {
        parser.input = lexer.tokenize(job.input).tokens;
        const tree = parser.value();
        if (parser.errors.length > 0) throw parser.errors[0];
        return tree;
      },
    };
  };

interface NearleyLexer {
  reset(input: string): unknown;
  next(): { type?: string; offset: number; text: string } | undefined;
}

/** moo can't skip a token, so its `next` is wrapped to pass over spaces, as is usual with nearley. */
function nearleyLexer(job: Job, adapted: boolean): NearleyLexer {
  if (adapted) return toNearley(job.load());
  const lexer = moo.states(
    mapModes(languageOf(job), (rules) =>
      Object.fromEntries(
        rules.map(({ type, match, push, pop, lineBreaks }) => [
          type,
          { match, lineBreaks, push, pop: pop ? 1 : undefined },
        ]),
      ),
    ),
  );
  const next = lexer.next.bind(lexer);
  lexer.next = () => {
    const token = next();
    return token?.type === 'space' ? next() : token;
  };
  return lexer;
}

const nearleyLexing =
  (adapted: boolean) =>
  (job: Job): Loop => {
    const lexer = nearleyLexer(job, adapted);
    return {
      pass() {
        let length = 0;
        lexer.reset(job.input);
        for (let token; (token = lexer.next());) length += token.text.length;
        return length;
      },
      tokens: () =>
        collect((add) => {
          lexer.reset(job.input);
          for (let token; (token = lexer.next());) {
            const { type, offset, text } = token;
            add(job.grammar.types.indexOf(type!), offset, offset + text.length);
          }
        }),
    };
  };

/** A word that is a key here is a rule, and any other is a token type. */
const JSON_GRAMMAR: Record<string, string[]> = {
  value: ['string', 'number', 'constant', '[ ]', '[ values ]', '{ }', '{ members }'],
  values: ['value', 'values , value'],
  members: ['string : value', 'members , string : value'],
};

const nearleyParsing =
  (adapted: boolean) =>
  (job: Job): Loop => {
    const grammar = nearley.Grammar.fromCompiled({
      Lexer: nearleyLexer(job, adapted) as nearley.Lexer,
      ParserStart: 'value',
      ParserRules: Object.entries(JSON_GRAMMAR).flatMap(([name, choices]) =>
        choices.map((choice) => ({
          name,
          symbols: choice.split(' ').map((word) => (word in JSON_GRAMMAR ? word : { type: word })),
        })),
      ),
    });
    return { pass: () => new nearley.Parser(grammar).feed(job.input).results };
  };

export const ADAPTER_LOOPS = {
  chevrotainLexes: chevrotainLexing(false),
  chevrotainLexesAdapted: chevrotainLexing(true),
  chevrotainParses: chevrotainParsing(false),
  chevrotainParsesAdapted: chevrotainParsing(true),
  nearleyLexes: nearleyLexing(false),
  nearleyLexesAdapted: nearleyLexing(true),
  nearleyParses: nearleyParsing(false),
  nearleyParsesAdapted: nearleyParsing(true),
};

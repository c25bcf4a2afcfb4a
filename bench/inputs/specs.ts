// The specs that only the benchmark needs, some of them made from the examples.

import { CompileError, isError } from '../../src/grammar/diagnostic.js';
import type { Grammar } from '../../src/grammar/grammar.js';
import { DEFAULT_LIMITS } from '../../src/grammar/limits.js';
import { defineLexer, type TokenRule } from '../../src/spec/define.js';
import { literals, wordOf } from '../../src/spec/literals.js';
import { readDefinition } from '../../src/spec/read.js';
import { SOURCE, type Spec, type SpecSource } from '../../src/grammar/spec.js';

export const serverLog = defineLexer({
  tokens: {
    space: { match: / +/, skip: true },
    newline: '\n',
    address: /\d{1,3}(?:\.\d{1,3}){3}/,
    number: /\d+/,
    time: /\[[^\]\n]*\]/,
    quoted: /"(?:[^"\\\n]|\\.)*"/,
    word: /[A-Za-z-][\w.-]*/,
  },
});

/** CSS without escapes, or recovery from bad input. The example's rules for those have assertions. */
export const plainCss = defineLexer({
  tokens: {
    space: /[ \t\n\f\r]+/,
    comment: { match: /\/\*[^]*?\*\//, skip: true },
    ...literals(['{', '}', '[', ']', '(', ')', ':', ';', ',']),
    ident: /(?:--|-?[A-Za-z_])[\w-]*/,
    function: /-?[A-Za-z_][\w-]*\(/,
    atKeyword: /@[\w-]+/,
    hash: /#[\w-]+/,
    string: [/"(?:[^"\\\n]|\\[^])*"/, /'(?:[^'\\\n]|\\[^])*'/],
    number: /[+-]?(?:\d*\.\d+|\d+)/,
    dimension: /[+-]?(?:\d*\.\d+|\d+)(?:%|[A-Za-z]+)/,
    delim: /[!#$%&*+\-./<=>?@^`|~]/,
  },
});

function namesMatching(name: RegExp): Spec {
  return defineLexer({
    tokens: { space: { match: /[ \t\r\n]+/, skip: true }, name, number: /\d+/, other: /[^]/ },
  });
}

export const asciiNames = namesMatching(/[A-Za-z_]\w*/);
export const unicodeNames = namesMatching(/[\p{ID_Start}_]\p{ID_Continue}*/u);

type Definition = { tokens: Record<string, TokenRule<never>> };

function sourceOf(spec: Spec): Extract<SpecSource, { format: 'definition' }> {
  const source = spec[SOURCE];
  if (source.format !== 'definition') throw new Error('Expected a spec from defineLexer.');
  return source;
}

export function withoutKeywords(spec: Spec): Spec {
  const definition = sourceOf(spec).definition as Definition;
  const others = Object.entries(definition.tokens).filter(
    ([key]) => !/^\w/.test(wordOf(key) ?? ''),
  );
  return defineLexer({ ...definition, tokens: Object.fromEntries(others) });
}

/** Adds the mode `twin`, which has the rules of `main`. */
export function withTwinMode(spec: Spec): Spec {
  const { tokens } = sourceOf(spec).definition as Definition;
  return defineLexer({ tokens, modes: { twin: tokens } });
}

/**
 * As `withTwinMode`, but in `twin` any word might begin a further rule. The tokens of ordinary text
 * stay the same, yet a cursor that is steered between the two modes can keep none of those ahead.
 */
export function withDistantTwin(spec: Spec): Spec {
  const { tokens } = sourceOf(spec).definition as Definition;
  return defineLexer({ tokens, modes: { twin: { ...tokens, marked: /\w+\x01/ } } });
}

/** Adds a rule with an assertion, which can match only at the start of the input. */
export function withHashbang(spec: Spec): Spec {
  const { tokens } = sourceOf(spec).definition as Definition;
  return defineLexer({ tokens: { ...tokens, hashbang: /^#!.*/ } });
}

export function grammarOf(spec: Spec): Grammar {
  const { grammar, diagnostics } = readDefinition(sourceOf(spec), DEFAULT_LIMITS);
  if (diagnostics.some(isError)) throw new CompileError([...diagnostics]);
  return grammar;
}

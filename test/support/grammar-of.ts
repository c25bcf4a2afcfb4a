import { isError } from '../../src/grammar/diagnostic.js';
import type { Grammar, Reading } from '../../src/grammar/grammar.js';
import { readLex } from '../../src/lex/read.js';
import { DEFAULT_LIMITS } from '../../src/grammar/limits.js';
import type { TokenRule } from '../../src/spec/define.js';
import { readDefinition } from '../../src/spec/read.js';
import { SOURCE, type Spec } from '../../src/grammar/spec.js';

export type Rules = Record<string, TokenRule>;

/** A definition whose names are not known to the type checker. */
export interface LooseDefinition {
  tokens: Rules;
  modes?: Record<string, Rules>;
  encoding?: 'utf8' | 'bytes';
  matching?: 'longest' | 'first';
  indentation?: { after: string; indent: string; dedent: string; tabWidth?: number };
}

/** What the front end makes of a spec, without building any automaton. */
export function readingOf({ [SOURCE]: source }: Spec, limits = DEFAULT_LIMITS): Reading {
  return source.format === 'lex' ? readLex(source, limits) : readDefinition(source, limits);
}

export function grammarOf(spec: Spec): Grammar {
  const { grammar, diagnostics } = readingOf(spec);
  const error = diagnostics.find(isError);
  if (error) throw new Error(error.message);
  return grammar;
}

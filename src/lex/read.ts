import type { Reading } from '../grammar/grammar.js';
import type { Limits } from '../grammar/limits.js';
import type { SpecSource } from '../grammar/spec.js';
import { readDeclarations } from './file/declarations.js';
import { readRules } from './rules.js';
import { SourceReader, Source } from './file/source.js';
import { translate } from './translate.js';

type LexSource = Extract<SpecSource, { format: 'lex' }>;

/** Reads a Lex file, up to its second `%%`. Every fault is a diagnostic; nothing is thrown. */
export function readLex({ text, file, ruleTokens }: LexSource, limits: Limits): Reading {
  const source = new Source(typeof text === 'string' ? text : '%%', file);
  if (typeof text !== 'string') {
    const hint = "Read the file as a string, as with readFileSync(file, 'utf8').";
    source.error(0, 'lex-syntax', 'parseLex takes the text of a Lex file.', hint);
  }
  if (typeof ruleTokens === 'string' && ruleTokens !== 'if-needed') {
    source.error(0, 'lex-syntax', "The option ruleTokens is true, false or 'if-needed'.");
  }
  const reader = new SourceReader(source);
  const declarations = readDeclarations(reader);
  const section = readRules(reader, declarations, limits);
  const grammar = translate(source, declarations, section, ruleTokens);
  return { grammar, diagnostics: source.diagnostics() };
}

// Replaces each `{NAME}` in a pattern's tokens with the tokens of its definition. With `D a|b`, the
// pattern `{D}+` reads as `(a|b)+`.
//
// Most definitions expand as a group like that. Such a group means the same wherever it stands, so
// the parser builds it once and shares it, and definitions that double at every step cost no more
// than their text. A few are bare: flex pastes them in without parentheses, as it does one that
// begins with `^`. They join the tokens around them and cannot be shared, so the number of their
// tokens is limited.

import { howToRaise, type Limits } from '../../grammar/limits.js';
import type { Declarations, Definition } from '../file/declarations.js';
import { readFlags, readPatternTokens, type PatternToken } from './pattern-tokens.js';
import { SourceReader, type Source } from '../file/source.js';

export type ExpandedToken =
  | Exclude<PatternToken, { type: 'name' }>
  /** `begin` and `end` enclose the first use of a definition; `again` stands for any later one. */
  | { readonly type: 'begin' | 'end' | 'again'; readonly key: string; readonly offset: number }
  /** Stands for a name that could not be expanded, which has been reported. */
  | { readonly type: 'fault'; readonly offset: number };

type Use = Extract<PatternToken, { type: 'name' }>;

/**
 * How many tokens bare definitions may expand to, for each state that the limit `states` allows.
 */
const BARE_TOKENS_PER_STATE = 10;

export class Expander {
  private readonly tokensByKey = new Map<string, readonly PatternToken[] | undefined>();
  private readonly grouped = new Set<string>();
  private budget: number;

  constructor(
    private readonly source: Source,
    private readonly declarations: Declarations,
    limits: Limits,
  ) {
    this.budget = limits.states * BARE_TOKENS_PER_STATE;
  }

  expand(tokens: readonly PatternToken[]): ExpandedToken[] {
    const expanded: ExpandedToken[] = [];
    const pending: (PatternToken | { type: 'leave'; use: Use; bare: boolean })[] =
      tokens.toReversed();
    const open = new Set<string>();
    let inContext = false;

    for (let token; (token = pending.pop());) {
      if (token.type === 'leave') {
        const { use, bare } = token;
        open.delete(use.name);
        if (!bare) expanded.push({ type: 'end', key: keyOf(use), offset: use.offset });
        continue;
      }
      if (token.type !== 'name') {
        inContext ||= token.type === '/';
        expanded.push(token);
        continue;
      }

      const { offset } = token;
      const key = keyOf(token);
      const definition = this.lookUp(token, open);
      const body = definition && this.tokensOf(definition, token);
      if (!body) {
        expanded.push({ type: 'fault', offset });
        continue;
      }
      const endsContext = inContext && token === tokens.at(-1);
      const bare = endsContext || this.isBare(definition);
      if (bare && !this.spend(body.length + 1, tokens[0].offset)) {
        expanded.push({ type: 'fault', offset });
      } else if (!bare && this.grouped.has(key)) {
        expanded.push({ type: 'again', key, offset });
      } else {
        if (!bare) {
          this.grouped.add(key);
          expanded.push({ type: 'begin', key, offset });
        }
        open.add(token.name);
        pending.push({ type: 'leave', use: token, bare });
        for (const inner of body.toReversed()) pending.push(inner);
      }
    }
    return expanded;
  }

  private isBare({ text }: Definition): boolean {
    return this.declarations.options.lexCompat || text.startsWith('^') || text.endsWith('$');
  }

  private lookUp({ name, offset }: Use, open: ReadonlySet<string>): Definition | undefined {
    if (open.has(name)) {
      this.source.error(offset, 'lex-recursive-name', `The definition of ${name} uses itself.`);
      return undefined;
    }
    const definition = this.declarations.definitions.get(name);
    if (!definition) this.source.error(offset, 'lex-unknown-name', `{${name}} is not defined.`);
    return definition;
  }

  private tokensOf(definition: Definition, use: Use): readonly PatternToken[] | undefined {
    const key = keyOf(use);
    if (!this.tokensByKey.has(key)) this.tokensByKey.set(key, this.readDefinition(definition, use));
    return this.tokensByKey.get(key);
  }

  /** Returns nothing if the definition has a fault. */
  private readDefinition(definition: Definition, use: Use): PatternToken[] | undefined {
    const { text, offset } = definition;
    const errors = this.source.errorCount;
    const reader = new SourceReader(this.source, offset);
    const end = offset + text.length;
    // flex puts a definition in parentheses, so one that is `?i:if` makes a group with flags.
    const flags = this.isBare(definition) ? undefined : readFlags(reader, use.flags);
    const tokens = readPatternTokens(reader, flags ?? use.flags, end);
    if (reader.offset < end) {
      const message = `The definition of ${use.name} goes on after white space.`;
      const hint = 'Put the space in quotes, or a comment on a line of its own.';
      reader.syntaxError(reader.offset, message, hint);
    } else if (reader.textFrom(end).trim() !== '') {
      reader.syntaxError(offset, `The definition of ${use.name} does not end on its line.`);
    }
    return this.source.errorCount === errors ? tokens : undefined;
  }

  private spend(tokens: number, offset: number): boolean {
    if (this.budget >= 0 && this.budget < tokens) {
      const message = 'The definitions in this rule expand to too large a pattern.';
      this.source.error(offset, 'limit-states', message, howToRaise('states'));
    }
    this.budget -= tokens;
    return this.budget >= 0;
  }
}

function keyOf({ name, flags }: Use): string {
  return `${name} ${flags.caseless} ${flags.dotAll} ${flags.extended}`;
}

// Builds the Pattern of a rule from its tokens. Open groups are kept on a stack rather than in
// recursive calls, so no depth of nesting can overflow.

import { howToRaise, type Limits } from '../../grammar/limits.js';
import { subtract, UNIVERSE } from '../../pattern/code-set.js';
import {
  choice,
  EMPTY,
  literal,
  neighbour,
  oneOf,
  repeat,
  sequence,
} from '../../pattern/pattern.js';
import type { Pattern } from '../../pattern/pattern.js';
import { NEWLINE } from './atoms.js';
import type { Declarations } from '../file/declarations.js';
import { Expander, type ExpandedToken } from './expansion.js';
import { readPatternTokens } from './pattern-tokens.js';
import type { SourceReader, Source } from '../file/source.js';

export interface RulePattern {
  /** What the token matches, with the assertion for `^` if the rule has one. */
  readonly pattern: Pattern;
  /** The trailing context, which must follow the token: `b` in `a/b`, or a newline for `a$`. */
  readonly context?: Pattern;
}

/** A finished piece of a pattern. */
interface Term {
  readonly pattern: Pattern;
  /** How deeply its groups, definitions and repeats of repeats nest. */
  readonly depth: number;
}

interface Group {
  /** The token that opened the group. The outermost group, the whole rule, has none. */
  readonly opener?: ExpandedToken;
  /** The alternatives so far. The last is still growing. */
  readonly alternatives: Term[][];
}

/** Stands for a piece whose fault has been reported. Its NaN spreads to all that contains it. */
const FAULTY: Term = { pattern: EMPTY, depth: NaN };

export class PatternParser {
  private readonly expander: Expander;
  private readonly definitions = new Map<string, Term>();
  private groups: Group[] = [];

  constructor(
    private readonly source: Source,
    private readonly declarations: Declarations,
    private readonly limits: Limits,
  ) {
    this.expander = new Expander(source, declarations, limits);
  }

  /**
   * Moves past the pattern of a rule. It returns nothing if that has a fault, which is reported.
   * If `mayAnchor` is false, a leading `^` is a plain character and not the start of a line.
   */
  read(reader: SourceReader, mayAnchor: boolean): RulePattern | undefined {
    const { encoding, caseless } = this.declarations.options;
    const start = reader.offset;
    const errors = this.source.errorCount;
    const isPlainCaret = !mayAnchor && reader.sees('^');
    const flags = { encoding, caseless, dotAll: false, extended: false };
    const tokens = this.expander.expand(readPatternTokens(reader, flags, this.source.text.length));

    const anchor = tokens[0]?.type === '^' && !isPlainCaret ? tokens.shift() : undefined;
    const dollar = tokens.at(-1)?.type === '$' ? tokens.pop() : undefined;
    const parts = this.parse(tokens, dollar?.offset ?? reader.offset);
    if (dollar) parts.push({ pattern: oneOf(NEWLINE), depth: 0 });
    if (parts.length > 2) {
      const second = tokens.filter(({ type }) => type === '/')[1] ?? dollar;
      const hint = 'To match a slash, put it in quotes. In a trailing context, write $ as \\n.';
      this.fault(second.offset, 'A rule can have only one trailing context, by / or $.', hint);
    }

    const { depth } = join(parts, sequence);
    if (depth > this.limits.nesting) {
      const message = `This pattern nests ${depth} deep, past the budget of ${this.limits.nesting}.`;
      this.source.error(start, 'limit-nesting', message, howToRaise('nesting'));
    }
    if (Number.isNaN(depth) || this.source.errorCount > errors) return undefined;

    const [head, context] = parts.map(({ pattern }) => pattern);
    const lineStart = neighbour('behind', subtract(UNIVERSE[encoding], NEWLINE), true);
    return { pattern: anchor ? sequence([lineStart, head]) : head, ...(context && { context }) };
  }

  /** Returns the parts between slashes. */
  private parse(tokens: readonly ExpandedToken[], end: number): Term[] {
    const parts: Term[] = [];
    this.groups = [{ alternatives: [[]] }];
    tokens.forEach((token, index) => {
      if (token.type === '/' && this.groups.length === 1) {
        parts.push(this.close(token.offset));
        this.groups.push({ alternatives: [[]] });
      } else {
        this.take(token, tokens[index - 1]);
      }
    });
    this.closeUnclosed();
    return [...parts, this.close(end)];
  }

  private take(token: ExpandedToken, previous: ExpandedToken | undefined): void {
    switch (token.type) {
      case 'atom':
        return this.add({ pattern: token.pattern, depth: 0 });
      case '^':
      case '$':
        return this.add({ pattern: literal([token.type.charCodeAt(0)]), depth: 0 });
      case 'repeat':
      case 'count':
        return this.repeat(token, previous?.type === 'repeat' || previous?.type === 'count');
      case '|':
        this.requireTerm(token.offset);
        return void this.group.alternatives.push([]);
      case '(':
      case 'begin':
        return void this.groups.push({ opener: token, alternatives: [[]] });
      case ')':
        if (this.group.opener?.type === '(') return this.add(this.close(token.offset));
        return this.add(this.fault(token.offset, 'This ) has no (.'));
      case 'end':
        this.closeUnclosed();
        this.definitions.set(token.key, this.close(token.offset));
        return this.take({ ...token, type: 'again' }, previous);
      case 'again':
        return this.add(this.definitions.get(token.key) ?? FAULTY);
      case '/': {
        const message = 'A trailing context cannot begin inside a group or a definition.';
        return this.add(this.fault(token.offset, message, 'To match a slash, put it in quotes.'));
      }
      case 'fault':
        return this.add(FAULTY);
    }
  }

  private repeat(token: Extract<ExpandedToken, { min: number }>, stacked: boolean): void {
    const { lexCompat, posixCompat } = this.declarations.options;
    const takesAll = token.type === 'count' && (lexCompat || posixCompat);
    const operands = this.terms.splice(takesAll ? 0 : -1);
    if (operands.length === 0) {
      const hint = 'To match the character itself, put it in quotes.';
      return this.add(this.fault(token.offset, 'There is nothing to repeat here.', hint));
    }
    const { pattern, depth } = join(operands, sequence);
    const deeper = stacked || operands.length > 1;
    this.add({ pattern: repeat(pattern, token.min, token.max), depth: depth + Number(deeper) });
  }

  private close(offset: number): Term {
    this.requireTerm(offset);
    const { opener, alternatives } = this.group;
    this.groups.pop();
    const sequences = alternatives.map((terms) => join(terms, sequence));
    const { pattern, depth } = join(sequences, choice);
    return { pattern, depth: opener ? depth + 1 : depth };
  }

  /** Drops the parentheses left open in a definition or a rule, and reports the outermost. */
  private closeUnclosed(): void {
    const first = this.groups.findLastIndex(({ opener }) => opener?.type !== '(') + 1;
    const opener = this.groups.splice(first)[0]?.opener;
    const hint = 'White space ends a pattern, unless it is in quotes or a class.';
    if (opener) this.add(this.fault(opener.offset, 'This ( has no ).', hint));
  }

  private requireTerm(offset: number): void {
    if (this.terms.length > 0) return;
    const hint = 'Write "" for the empty string, and put an operator in quotes to match it.';
    this.add(this.fault(offset, 'A pattern is missing here.', hint));
  }

  private fault(offset: number, message: string, hint?: string): Term {
    this.source.error(offset, 'lex-syntax', message, hint);
    return FAULTY;
  }

  private add(term: Term): void {
    this.terms.push(term);
  }

  private get group(): Group {
    return this.groups[this.groups.length - 1];
  }

  private get terms(): Term[] {
    return this.group.alternatives[this.group.alternatives.length - 1];
  }
}

function join(terms: readonly Term[], combine: (items: Pattern[]) => Pattern): Term {
  return {
    pattern: combine(terms.map(({ pattern }) => pattern)),
    depth: terms.reduce((deepest, { depth }) => Math.max(deepest, depth), 0),
  };
}

// The matching rules, written out as plainly as they can be. Every layout is checked against this.

import type { Action } from '../../src/grammar/action.js';
import type { Closer } from '../../src/grammar/closer.js';
import type { EndRule, Grammar, Rule } from '../../src/grammar/grammar.js';
import { lookahead, oneOf, type Pattern, sequence } from '../../src/pattern/pattern.js';
import { foldCase } from '../../src/pattern/unicode.js';
import { firstEnd } from './backtrack.js';
import { decode } from './decode.js';
import { Derivatives } from './derivatives.js';

export interface Span {
  type: string;
  start: number;
  end: number;
}

export interface ScanOptions {
  keepSkipped?: boolean;
  mode?: string;
  /** The standing in which an earlier input ended. */
  after?: Standing;
}

/** All that a scan knows between two tokens. */
export interface Standing {
  /** An index into the input's codes. */
  readonly at: number;
  /** The last is current. */
  readonly modes: readonly number[];
  /** The kind of the previous token, or -1. */
  readonly previous: number;
  /** The widths of the open levels of indentation. */
  readonly levels: readonly number[];
  /** The last of the tokens that indentation has given before the one that starts at `at`. */
  readonly given?: 'dedent' | 'error';
  /** Whether the end of the input has had its turn. */
  readonly ended?: boolean;
}

interface Match {
  action: Action;
  end: number;
  /** The end of the trailing context, or else of the match. */
  reach: number;
}

const ERROR: Action = { kind: 0, output: 'token' };
const [TAB, LINE_FEED, RETURN, SPACE] = [9, 10, 13, 32];

export const BEGINNING: Standing = { at: 0, modes: [0], previous: -1, levels: [0] };

/** The tokens that a lexer for `grammar` must give, and how it must stand at the end. */
export function referenceScan(
  grammar: Grammar,
  input: string | Uint8Array,
  options: ScanOptions = {},
): { tokens: Span[]; mode: string; standing: Standing } {
  const scanner = new ReferenceScanner(grammar, input, options.keepSkipped);
  const { modes, previous, levels } = options.after ?? BEGINNING;
  let standing: Standing = { at: 0, modes, previous, levels };
  if (options.mode) standing = changed(standing, { mode: grammar.modes.indexOf(options.mode) });
  const tokens: Span[] = [];
  for (let open = levels; ;) {
    if (!standing.ended) open = standing.levels;
    const [token, next] = scanner.next(standing);
    standing = next;
    if (token) tokens.push(token);
    else
      return {
        tokens,
        mode: grammar.modes[next.modes.at(-1)!],
        standing: { ...next, levels: open },
      };
  }
}

export function changed(standing: Standing, change: Action['change']): Standing {
  let { modes } = standing;
  if (change?.pop && modes.length > 1) modes = modes.slice(0, -1);
  if (change?.mode !== undefined) modes = modes.with(-1, change.mode);
  if (change?.push !== undefined) modes = [...modes, change.push];
  return { ...standing, modes };
}

/** Finds one token at a time, and reads nothing ahead. */
export class ReferenceScanner {
  /** The offset in the input of each code, and of the end. */
  readonly offsets: number[];
  private readonly codes: number[];
  private readonly derivatives: Derivatives;

  constructor(
    private readonly grammar: Grammar,
    private readonly input: string | Uint8Array,
    private readonly keepSkipped = false,
  ) {
    ({ codes: this.codes, offsets: this.offsets } = decode(input, grammar.encoding));
    this.derivatives = new Derivatives(this.codes);
  }

  /** The next token, if there is one, and the standing after it. */
  next(standing: Standing): [Span | undefined, Standing] {
    const { indentation, endRules } = this.grammar;
    // The standing where the token starts. Text that `more` keeps lies between it and `standing`.
    let start = standing;
    for (let stalls = 0; !standing.ended;) {
      const { at } = standing;
      const atEnd = at === this.codes.length;
      const endRule = atEnd ? endRules.find((rule) => applies(rule, standing)) : undefined;
      if (atEnd && !endRule && start.at === at) break;
      let { action, end } = atEnd
        ? { action: { ...(endRule?.action ?? ERROR), change: undefined }, end: at }
        : this.match(start.at, standing);

      const { pop, push } = action.change ?? {};
      if (end > at) stalls = 0;
      else if (!(pop && push === undefined && standing.modes.length > 1)) stalls++;
      if (!atEnd && stalls > 256 + this.grammar.modes.length) [action, end] = [ERROR, at + 1];

      const { kind, output } = action;
      const beginsLine = standing.previous === -1 || standing.previous === indentation?.after;
      if (
        indentation &&
        beginsLine &&
        output === 'token' &&
        kind !== indentation.after &&
        !endRule
      ) {
        const shift = this.indent(start);
        if (shift) return shift;
      }
      const previous = output === 'token' ? kind : standing.previous;
      const given = end === start.at && output === 'more' ? standing.given : undefined;
      standing = { ...changed(standing, action.change), at: end, previous, given, ended: atEnd };
      if (output === 'token' || (output === 'skip' && this.keepSkipped)) {
        return [this.span(kind, start.at, end), standing];
      }
      if (output !== 'more' || end === start.at) start = standing;
    }
    const { at, levels } = standing;
    if (levels.length === 1) return [undefined, { ...standing, ended: true }];
    return [
      this.span(indentation!.dedent, at, at),
      { ...standing, levels: levels.slice(0, -1), ended: true },
    ];
  }

  /** The action at a place before the end, and where its text ends. The token starts at `start`. */
  private match(start: number, standing: Standing): { action: Action; end: number } {
    const { at } = standing;
    const best = this.best(standing);
    const fallback = this.grammar.fallbacks.find((rule) => applies(rule, standing));
    const action = best?.action ?? fallback?.action ?? ERROR;
    let end = best?.end ?? at + 1;
    if (!best && fallback) {
      const previous = action.output === 'token' ? action.kind : standing.previous;
      while (end < this.codes.length && !this.best({ ...standing, previous, at: end })) end++;
    }
    const { cut, until } = action;
    if (until !== undefined) return this.close(action, this.grammar.closers[until], at, end);
    if (cut?.type === 'keep') end = Math.min(end, start + cut.count);
    if (cut?.type === 'drop') end = Math.max(start, end - cut.count);
    if (cut?.type === 'rescan') end = at;
    return { action, end };
  }

  private best(standing: Standing): Match | undefined {
    const rules = this.grammar.rules.filter((rule) => applies(rule, standing));
    return bestMatch(rules, standing.at, this.derivatives);
  }

  private close(action: Action, { head, group }: Closer, from: number, end: number) {
    const endOf = (items: Pattern[], at: number) => firstEnd(sequence(items), at, this.derivatives);
    let closer = [head];
    if (group) {
      const {
        opener: [before, inside, after],
        tail,
        folding,
      } = group;
      const first = endOf([before, lookahead(sequence([inside, after]))], from)!;
      const last = endOf([inside, lookahead(after)], first)!;
      if (this.countBytes(first, last) > 255) return { action: ERROR, end };
      const text = this.codes
        .slice(first, last)
        .map((code) => oneOf(folding ? foldCase([[code, code]], folding) : [[code, code]]));
      closer = [head, ...text, tail];
    }
    for (let at = end; at <= this.codes.length; at++) {
      const found = endOf(closer, at);
      if (found !== undefined) return { action, end: found };
    }
    return { action: ERROR, end: this.codes.length };
  }

  private countBytes(first: number, last: number): number {
    const { input, offsets } = this;
    if (this.grammar.encoding === 'bytes') return last - first;
    return Buffer.byteLength(input.slice(offsets[first], offsets[last]));
  }

  /** The token that has to come before a measured one that starts here, if any does. */
  private indent(start: Standing): [Span, Standing] | undefined {
    const { indent, dedent } = this.grammar.indentation!;
    const { at, levels, given } = start;
    const before = this.codes.slice(0, at);
    let width = 0;
    for (const code of this.codes.slice(
      Math.max(before.lastIndexOf(LINE_FEED), before.lastIndexOf(RETURN)) + 1,
    )) {
      if (code !== SPACE && code !== TAB) break;
      do width++;
      while (code === TAB && width % 8 !== 0);
    }
    const open = levels.at(-1)!;
    const give = (kind: number, change: Partial<Standing>): [Span, Standing] => [
      this.span(kind, at, at),
      { ...start, ...change },
    ];
    if (width < open) return give(dedent, { levels: levels.slice(0, -1), given: 'dedent' });
    if (width === open || given === 'error') return undefined;
    return given ? give(0, { given: 'error' }) : give(indent, { levels: [...levels, width] });
  }

  private span(kind: number, start: number, end: number): Span {
    return { type: this.grammar.types[kind], start: this.offsets[start], end: this.offsets[end] };
  }
}

function applies({ modes, previous }: EndRule, standing: Standing): boolean {
  if (!modes.includes(standing.modes.at(-1)!)) return false;
  if (!previous) return true;
  return previous.negated
    ? !previous.kinds.has(standing.previous)
    : previous.kinds.has(standing.previous);
}

/** The match that reaches furthest, or under `matching: 'first'` the first. */
function bestMatch(rules: readonly Rule[], start: number, input: Derivatives): Match | undefined {
  let best: Match | undefined;
  for (const rule of rules) {
    const match = longestMatch(rule, start, input);
    if (match && (!best || match.reach > best.reach)) best = match;
    if (match && rule.preempts) break;
  }
  return best;
}

/** Of the rule's non-empty matches, the one that reaches furthest, with the longest token. */
function longestMatch(rule: Rule, start: number, input: Derivatives): Match | undefined {
  const { pattern, context, action } = rule;
  const ends = rule.firstMatch
    ? [firstEnd(pattern, start, input) ?? start]
    : input.ends(pattern, start);
  let best: Match | undefined;
  for (const end of ends) {
    if (end === start) continue;
    for (const reach of context ? input.ends(context, end) : [end]) {
      if (!best || reach >= best.reach) best = { action, end, reach };
    }
  }
  return best;
}

/** A lexer's tokens, in the form that `referenceScan` gives. */
export function spansOf(tokens: Iterable<Span>): Span[] {
  return Array.from(tokens, ({ type, start, end }) => ({ type, start, end }));
}

// The matching rules, written out as plainly as they can be. Every layout is checked against this.

import type { Action } from '../../src/grammar/action.js';
import type { Opener, Repetition } from '../../src/grammar/delimiters.js';
import type { EndRule, Grammar, Rule } from '../../src/grammar/grammar.js';
import { oneOf, type Pattern, sequence } from '../../src/pattern/pattern.js';
import { foldCase } from '../../src/pattern/unicode.js';
import { firstEnd, firstMatch } from './backtrack.js';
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
  /** For each of `modes`, the delimiter of its level. */
  readonly delimiters: readonly (Delimiter | undefined)[];
  /** The pushes that wait, the latest last. */
  readonly waiting: readonly { mode: number; kind: number; delimiter?: Delimiter }[];
  /** Between two pieces of a match that is split, those that are still to come. */
  readonly rest?: readonly Piece[];
  /** The kind of the previous token, or -1. */
  readonly previous: number;
  /** The widths of the open levels of indentation. */
  readonly levels: readonly number[];
  /** The last of the tokens that indentation has given before the one that starts at `at`. */
  readonly given?: 'dedent' | 'error';
  /** Whether the end of the input has had its turn. */
  readonly ended?: boolean;
}

type Delimiter = readonly number[];

/** Text that one action is applied to: a match, or a part of one that is split. */
interface Piece {
  action: Action;
  end: number;
  /** For the level that the action pushes. */
  delimiter?: Delimiter;
}

interface Match extends Piece {
  /** The end of the trailing context, or else of the match. */
  reach: number;
}

const ERROR: Action = { kind: 0, output: 'token' };
const [TAB, LINE_FEED, RETURN, SPACE] = [9, 10, 13, 32];

export const BEGINNING: Standing = {
  at: 0,
  modes: [0],
  delimiters: [undefined],
  waiting: [],
  previous: -1,
  levels: [0],
};

/** The tokens that a lexer for `grammar` must give, and how it must stand at the end. */
export function referenceScan(
  grammar: Grammar,
  input: string | Uint8Array,
  options: ScanOptions = {},
): { tokens: Span[]; mode: string; standing: Standing } {
  const scanner = new ReferenceScanner(grammar, input, options.keepSkipped);
  const { modes, delimiters, waiting, previous, levels } = options.after ?? BEGINNING;
  let standing: Standing = { at: 0, modes, delimiters, waiting, previous, levels };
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

export function changed(
  standing: Standing,
  change: Action['change'],
  delimiter?: Delimiter,
): Standing {
  let { modes, delimiters } = standing;
  if (change?.pop && modes.length > 1)
    [modes, delimiters] = [modes.slice(0, -1), delimiters.slice(0, -1)];
  if (change?.mode !== undefined) modes = modes.with(-1, change.mode);
  if (change?.push !== undefined)
    [modes, delimiters] = [
      [...modes, change.push],
      [...delimiters, delimiter],
    ];
  return { ...standing, modes, delimiters };
}

/** A match makes its own change of mode, then the pushes that waited for it, and then its own waits. */
function afterChanges(standing: Standing, action: Action, delimiter?: Delimiter): Standing {
  const { change, releases, pushAfter } = action;
  const waiting = standing.waiting.filter(({ kind }) => kind !== releases);
  const due = standing.waiting.filter(({ kind }) => kind === releases);
  const pushed = due.reduceRight(
    (before, push) => changed(before, { push: push.mode }, push.delimiter),
    changed(standing, change, delimiter),
  );
  return { ...pushed, waiting: pushAfter ? [...waiting, { ...pushAfter, delimiter }] : waiting };
}

function withoutChanges({ kind, output, trivia }: Action): Action {
  return { kind, output, trivia };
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
      const atEnd = at === this.codes.length && !standing.rest;
      const endRule = atEnd ? endRules.find((rule) => applies(rule, standing)) : undefined;
      if (atEnd && !endRule && start.at === at) break;
      let pieces = atEnd
        ? [{ action: withoutChanges(endRule?.action ?? ERROR), end: at }]
        : (standing.rest ?? this.match(start.at, standing));

      const { change, pushAfter, cut } = pieces[0].action;
      const onlyPops = change?.pop && change.push === undefined && !pushAfter;
      if (!cut || pieces[0].end > at) stalls = 0;
      else if (!(onlyPops && standing.modes.length > 1)) stalls++;
      if (stalls > 256 + this.grammar.modes.length) pieces = [{ action: ERROR, end: at + 1 }];

      const [{ action, end, delimiter }, ...rest] = pieces;
      const { kind, output } = action;
      const counts = output === 'token' && !action.trivia;
      const beginsLine = standing.previous === -1 || standing.previous === indentation?.after;
      const isMeasured = indentation && beginsLine && counts && !endRule;
      if (isMeasured && kind !== indentation.after) {
        const shift = this.indent(start);
        if (shift) return shift;
      }
      const isUnfinished = atEnd && start.at < at && !isMeasured;
      const previous = counts && !isUnfinished ? kind : standing.previous;
      const given = end === start.at && output === 'more' ? standing.given : undefined;
      standing = {
        ...afterChanges(standing, action, delimiter),
        ...{ at: end, previous, given, ended: atEnd, rest: rest.length > 0 ? rest : undefined },
      };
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

  /** What follows from the attempt at a place before the end. The token starts at `start`. */
  private match(start: number, standing: Standing): Piece[] {
    const { at } = standing;
    const best = this.best(standing);
    const fallback = this.grammar.fallbacks.find((rule) => applies(rule, standing));
    const action = best?.action ?? fallback?.action ?? ERROR;
    let end = best?.end ?? at + 1;
    if (!best && fallback && !action.cut) {
      const previous =
        action.output === 'token' && !action.trivia ? action.kind : standing.previous;
      while (end < this.codes.length && !this.best({ ...standing, previous, at: end })) end++;
    }
    const { cut, until, split, remember, pushAfter } = action;
    const opener = this.grammar.openers?.[remember ?? -1];
    const delimiter = opener && this.delimiterOf(opener, at);
    if ((opener && !delimiter) || (pushAfter && standing.waiting.length === 64))
      return [{ action: ERROR, end }];
    if (until !== undefined) return [{ ...this.close(action, at, end), delimiter }];
    if (split !== undefined) return this.split(action, start, at, end);
    if (cut?.type === 'keep') end = Math.min(end, start + cut.count);
    if (cut?.type === 'drop') end = Math.max(start, end - cut.count);
    if (cut?.type === 'rescan') end = at;
    return [{ action, end, delimiter }];
  }

  private best(standing: Standing): Match | undefined {
    const delimiter = standing.delimiters.at(-1);
    const rules = this.grammar.rules
      .filter((rule) => applies(rule, standing))
      .map((rule) => {
        const recall = this.grammar.recalls?.[rule.action.recall ?? -1];
        if (!recall || !delimiter) return rule;
        const pattern = repeating(recall.head, recall.group, delimiter);
        return { ...rule, pattern, firstMatch: recall.firstMatch };
      });
    return bestMatch(rules, standing.at, this.derivatives);
  }

  private split(action: Action, start: number, from: number, end: number): Piece[] {
    const { pattern, tags } = this.grammar.splits![action.split!];
    const pieces: Piece[] = [];
    const addStretch = (to: number) => {
      if (to > (pieces.at(-1)?.end ?? start))
        pieces.push({ action: withoutChanges(action), end: to });
    };
    for (const [tag, at] of firstMatch(pattern, from, this.derivatives, end)!.tags) {
      const { kind } = tags[tag];
      if (kind === undefined) addStretch(at);
      else pieces.push({ action: { kind, output: 'token' }, end: at });
    }
    addStretch(end);
    const last = pieces.pop()!;
    const { change, pushAfter, releases } = action;
    return [...pieces, { end, action: { ...last.action, change, pushAfter, releases } }];
  }

  /** Undefined if it is too long. */
  private delimiterOf({ pattern }: Opener, from: number): Delimiter | undefined {
    const [[, first], [, last]] = firstMatch(pattern, from, this.derivatives)!.tags;
    return this.countBytes(first, last) > 255 ? undefined : this.codes.slice(first, last);
  }

  private close(action: Action, from: number, end: number): Piece {
    const { head, group, unclosed = ERROR } = this.grammar.closers[action.until!];
    const delimiter = group && this.delimiterOf(group.opener, from);
    if (group && !delimiter) return { action: ERROR, end };
    const closer = group ? repeating(head, group, delimiter!) : head;
    for (let at = end; at <= this.codes.length; at++) {
      const found = firstEnd(closer, at, this.derivatives);
      if (found !== undefined) return { action, end: found };
    }
    return { action: unclosed, end: this.codes.length };
  }

  private countBytes(first: number, last: number): number {
    const { input, offsets } = this;
    if (this.grammar.encoding === 'bytes') return last - first;
    return Buffer.byteLength(input.slice(offsets[first], offsets[last]));
  }

  /** The token that has to come before a measured one that starts here, if any does. */
  private indent(start: Standing): [Span, Standing] | undefined {
    const { indent, dedent, tabWidth } = this.grammar.indentation!;
    const { at, levels, given } = start;
    const before = this.codes.slice(0, at);
    let width = 0;
    for (const code of this.codes.slice(
      Math.max(before.lastIndexOf(LINE_FEED), before.lastIndexOf(RETURN)) + 1,
    )) {
      if (code !== SPACE && code !== TAB) break;
      do width++;
      while (code === TAB && width % tabWidth !== 0);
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

function repeating(head: Pattern, { tail, folding }: Repetition, delimiter: Delimiter): Pattern {
  const text = delimiter.map((code) =>
    oneOf(folding ? foldCase([[code, code]], folding) : [[code, code]]),
  );
  return sequence([head, ...text, tail]);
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

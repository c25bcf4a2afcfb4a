// The matching rules, written out as plainly as they can be. Every layout is checked against this.

import type { Action } from '../../src/grammar/action.js';
import type { Grammar, Rule } from '../../src/grammar/grammar.js';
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
}

interface Match {
  action: Action;
  end: number;
  /** The end of the trailing context, or else of the match. */
  reach: number;
}

const ERROR: Action = { kind: 0, output: 'token' };

/** The tokens that a lexer for `grammar` must give, and the mode it must end in. */
export function referenceScan(
  grammar: Grammar,
  input: string | Uint8Array,
  options: ScanOptions = {},
): { tokens: Span[]; mode: string } {
  const { codes, offsets } = decode(input, grammar.encoding);
  const derivatives = new Derivatives(codes);
  const tokens: Span[] = [];
  const saved: number[] = [];
  let mode = grammar.modes.indexOf(options.mode ?? 'main');
  let start = 0;
  let at = 0;

  function act({ kind, output, change, cut }: Action, end: number): void {
    at = end;
    if (cut?.type === 'keep') at = Math.min(end, start + cut.count);
    if (cut?.type === 'drop') at = Math.max(start, end - cut.count);
    if (output === 'token' || (output === 'skip' && options.keepSkipped)) {
      tokens.push({ type: grammar.types[kind], start: offsets[start], end: offsets[at] });
    }
    if (output !== 'more') start = at;
    if (change?.pop) mode = saved.pop() ?? mode;
    mode = change?.mode ?? mode;
    if (change?.push !== undefined) saved.push(mode);
    mode = change?.push ?? mode;
  }

  while (at < codes.length) {
    const rules = grammar.rules.filter((rule) => rule.modes.includes(mode));
    const best = bestMatch(rules, at, derivatives);
    act(best?.action ?? ERROR, best?.end ?? at + 1);
  }
  const endRule = grammar.endRules.find((rule) => rule.modes.includes(mode));
  if (endRule) act(endRule.action, at);
  else if (start < at) act(ERROR, at);
  return { tokens, mode: grammar.modes[mode] };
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

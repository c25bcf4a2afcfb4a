// Decides whether two lexers give the same tokens on every input. One with the rule /a+/ and one
// with /aa*/ do. One with /a+/ and one with /a/ don't, and the shortest input that shows it is "aa".
//
// Without a mode stack or `yyless` a lexer has finitely many states, and one search settles it.
// With them, a proof is tried first: if the two always push, pop and give text back in step, it is
// enough that every pair of modes that they get into agrees up to the next such move, wherever it
// starts. Failing that, a search with the real stacks looks for a difference, and may give up.

import type { Dfa } from '../../automata/dfa.js';
import { type Action, actionKey, noFieldsLeft } from '../../grammar/action.js';
import { type Grammar, MAIN_MODE } from '../../grammar/grammar.js';
import { ASCII, type CodeSet, type Encoding, UNIVERSE } from '../../pattern/code-set.js';
import { combine } from '../search/combine.js';
import { Effort } from '../interpret/effort.js';
import { BYTE_ORDER_MARK, samplesOf } from '../interpret/examples.js';
import { both, lockstep, lockstepIn, type Pair, type Referee } from './lockstep.js';
import { search } from '../search/search.js';
import { codesOf, type Input, type Span, tokensOf } from '../interpret/tokens.js';

/** One of the two lexers that are compared. */
export interface Comparand {
  readonly grammar: Grammar;
  readonly minimal: Dfa;
}

export interface Difference {
  readonly verdict: 'differ';
  readonly input: Input;
  readonly tokens: Pair<Span[]>;
  /** Whether all shorter inputs are known to give the same tokens. */
  readonly shortest: boolean;
}

export type Comparison =
  | Difference
  | { readonly verdict: 'equal' }
  | { readonly verdict: 'undecided'; readonly reason: string };

const STEPS_PER_STATE = 100;
const DEEPEST_STACK = 64;
const MAIN_MODES = [MAIN_MODE, MAIN_MODE] as const;

/** The effort grows with `states`, the budget of DFA states. */
export function compare(lexers: Pair<Comparand>, states: number): Comparison {
  const [left, right] = both(lexers, ({ grammar }) => grammar.encoding);
  const steps = states * STEPS_PER_STATE;
  if (spellOut(lexers[0]) === spellOut(lexers[1])) return { verdict: 'equal' };
  if (left === right) return compareOver(lexers, UNIVERSE[left], left, steps);

  const onAscii = compareOver(lexers, ASCII, 'bytes', steps);
  const beyond = differBeyondAscii(lexers);
  const found = [onAscii, beyond].filter((it) => it?.verdict === 'differ');
  const [first] = found.sort((a, b) => a.input.codes.length - b.input.codes.length);
  // Of the inputs beyond ASCII, only those of one byte have all been tried.
  if (first) return { ...first, shortest: first.input.codes.length <= 1 };
  const known = onAscii.verdict === 'equal' ? ', and agree on all ASCII input' : '';
  return { verdict: 'undecided', reason: `they have different encodings${known}` };
}

/**
 * All that a scan depends on, as a string. Rewriting a pattern mostly leaves the minimal DFA as it
 * was, and then equal strings spare the search.
 */
function spellOut({ grammar, minimal }: Comparand): string {
  const { encoding, types, rules, endRules } = grammar;
  const { alphabet, states, starts, probes } = minimal;
  return JSON.stringify([
    [encoding, types, rules.map(({ action }) => actionKey(action))],
    endRules.map(({ modes, action }) => [modes, actionKey(action)]),
    [alphabet.classes, starts, probes],
    states.map((state) => ({ ...state, next: state.next.join() })),
  ]);
}

function compareOver(
  lexers: Pair<Comparand>,
  universe: CodeSet,
  encoding: Encoding,
  steps: number,
): Comparison {
  const dfa = combine(lexers[0].minimal, lexers[1].minimal, universe);
  const grammars = both(lexers, ({ grammar }) => grammar);
  const [forProof, forSearch] = [new Effort(steps), new Effort(steps)];
  const isFinite = !grammars.some(({ rules }) => rules.some(({ action }) => isIrregular(action)));
  if (!isFinite && forProof.try(() => agreeInStep(grammars, dfa, forProof))) {
    return { verdict: 'equal' };
  }
  const result = forSearch.try(() => findDifference(lexers, dfa, encoding, forSearch));
  if (result) return result;
  const reason =
    isFinite || forProof.fellShort
      ? 'the search ran out of its budget, which grows with --limit states=N'
      : 'the search found no difference within its budget, but their use of the mode stack or yyless allows no proof';
  return { verdict: 'undecided', reason };
}

/** Whether an action needs memory without bound (the mode stack), or goes back in the input. */
function isIrregular(action: Action | undefined): boolean {
  if (!action) return false;
  const { change, cut, ...rest } = action;
  noFieldsLeft<'kind' | 'output'>(rest);
  return cut !== undefined || stackMove({ change }) !== undefined;
}

function stackMove({ change }: Pick<Action, 'change'>): 'push' | 'pop' | undefined {
  return change?.pop ? 'pop' : change?.push === undefined ? undefined : 'push';
}

/** Tries the proof described at the top of this file. False means only that it failed. */
function agreeInStep(grammars: Pair<Grammar>, dfa: Dfa, effort: Effort): boolean {
  const hasMore = grammars.some(({ rules }) => rules.some((it) => it.action.output === 'more'));
  const machine = lockstep(grammars, dfa, handOver);
  const pairs = new Map<string, Pair<number>>([['start', MAIN_MODES]]);
  for (const [name, modes] of pairs) {
    const anywhere = name !== 'start';
    const starts = (anywhere && hasMore ? [false, true] : [false]).map((it) =>
      lockstepIn(modes, it),
    );
    for (const { state } of search(dfa, { ...machine, starts, anywhere }, effort)) {
      if (typeof state.outcome === 'string') return false;
      for (const pair of state.outcome ?? []) pairs.set(pair.join(), pair);
    }
  }
  return true;
}

/**
 * Ends a comparison where both lexers push, pop or cut alike, and names the pairs of modes to
 * compare next. A pop needs no pair of its own: the push named the modes that it returns to.
 */
const handOver: Referee = (turns, [wereTogether, areTogether]) => {
  const [left, right] = both(turns, ({ action }) => action);
  if (!isIrregular(left) && !isIrregular(right)) return undefined;
  if (!left || !right || !areTogether || stackMove(left) !== stackMove(right)) return 'doubt';
  if (left.cut || right.cut) {
    const isAlike = left.cut?.type === right.cut?.type && left.cut?.count === right.cut?.count;
    if (!isAlike || !wereTogether) return 'doubt';
  }
  const next = both(turns, ({ after }) => after.mode);
  return stackMove(left) === 'push' ? [next, both(turns, ({ before }) => before.mode)] : [next];
};

/**
 * Searches for an input on which the tokens differ. Returns undefined if it finds none but could
 * not cover all inputs.
 */
function findDifference(
  lexers: Pair<Comparand>,
  dfa: Dfa,
  encoding: Encoding,
  effort: Effort,
): Comparison | undefined {
  const referee: Referee = (turns) =>
    turns.some(({ after }) => after.saved.length > DEEPEST_STACK) ? 'doubt' : undefined;
  const machine = lockstep(
    both(lexers, ({ grammar }) => grammar),
    dfa,
    referee,
  );
  const starts = [lockstepIn(MAIN_MODES, false)];
  let firstDoubt = Infinity;
  for (const { state, witness } of search(dfa, { ...machine, starts, anywhere: false }, effort)) {
    if (!state.outcome && !state.unsure) continue;
    const { codes } = witness();
    const input = { codes: codes[0] === BYTE_ORDER_MARK ? [codes[0], ...codes] : codes, encoding };
    const difference = differOn(lexers, input, effort);
    firstDoubt = Math.min(firstDoubt, codes.length);
    if (difference) return { ...difference, shortest: input.codes.length <= firstDoubt };
  }
  return firstDoubt === Infinity ? { verdict: 'equal' } : undefined;
}

/** Tries each byte, a byte-order mark, and a character of each class. */
function differBeyondAscii(lexers: Pair<Comparand>): Difference | undefined {
  const { minimal } = lexers.find(({ grammar }) => grammar.encoding === 'utf8')!;
  const samples = [0xe9, BYTE_ORDER_MARK, ...samplesOf(minimal.alphabet).values()];
  const inputs = [
    ...Array.from({ length: 0x80 }, (_, index) => [0x80 + index]),
    ...samples.map((code) => codesOf(String.fromCodePoint(code), 'bytes')),
  ];
  for (const codes of inputs) {
    const difference = differOn(lexers, { codes, encoding: 'bytes' });
    if (difference) return difference;
  }
  return undefined;
}

function differOn(lexers: Pair<Comparand>, input: Input, effort?: Effort): Difference | undefined {
  const tokens = both(lexers, ({ grammar, minimal }) => tokensOf(grammar, minimal, input, effort));
  if (JSON.stringify(tokens[0]) === JSON.stringify(tokens[1])) return undefined;
  return { verdict: 'differ', input, tokens, shortest: false };
}

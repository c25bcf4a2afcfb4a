// Decides whether two lexers give the same tokens on every input. One with the rule /a+/ and one
// with /aa*/ do. One with /a+/ and one with /a/ don't, and the shortest input that shows it is "aa".
//
// Most lexers have finitely many states, and one search settles it. But some moves are irregular:
// using the mode stack, giving text back, splitting a match, and repeating a delimiter. With those, a
// proof is tried first: if the two always make such moves in step, it is enough that every pair of
// modes that they get into agrees up to the next such move, wherever it starts. Failing that, a
// search with the real stacks looks for a difference, and may give up.
//
// The tokens of `indentation` follow from the others, so they agree if both lexers ask for the same.

import type { Dfa } from '../../automata/dfa.js';
import { type Action, actionKey, countsAsPrevious, ERROR_ACTION } from '../../grammar/action.js';
import { conditionsOf, type Situation } from '../../grammar/conditions.js';
import { keepsDelimiters } from '../../grammar/delimiters.js';
import { type Grammar, MAIN_MODE, START_OF_INPUT } from '../../grammar/grammar.js';
import { ASCII, type CodeSet, type Encoding, UNIVERSE } from '../../pattern/code-set.js';
import { combine } from '../search/combine.js';
import { Effort } from '../interpret/effort.js';
import { BYTE_ORDER_MARK, samplesOf } from '../interpret/examples.js';
import {
  both,
  type ComparedLexer,
  type PendingChange,
  isBeyondSearch,
  lockstep,
  lockstepIn,
  type Pair,
  type StopTest,
} from './lockstep.js';
import { trialsFor } from './trials.js';
import { changeMode } from '../interpret/apply.js';
import { search } from '../search/search.js';
import { codesOf, type Input, type Span, tokensOf } from '../interpret/tokens.js';

export type { ComparedLexer };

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
const BEGINNING = { mode: MAIN_MODE, previous: START_OF_INPUT };
const BEGINNINGS = [BEGINNING, BEGINNING] as const;

/** The effort grows with `states`, the budget of DFA states. */
export function compare(lexers: Pair<ComparedLexer>, states: number): Comparison {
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
function spellOut({ grammar, minimal }: ComparedLexer): string {
  const { encoding, types, rules, endRules, fallbacks, closers, indentation } = grammar;
  const { alphabet, states, starts, probes } = minimal;
  const recalling = rules.filter(({ action }) => action.recall !== undefined);
  return JSON.stringify([
    [encoding, types, rules.map(({ action }) => actionKey(action))],
    [endRules, fallbacks, recalling].map((list) =>
      list.map(({ modes, previous, action }) => [
        modes,
        previous && [previous.negated, ...previous.kinds],
        actionKey(action),
      ]),
    ),
    [
      conditionsOf(grammar).classOf,
      indentation,
      closers.map(({ group, unclosed }) => [group && [group.folding], unclosed]),
      [grammar.recalls?.map(({ group }) => group.folding), recalling.map((it) => it.preempts)],
      grammar.splits,
    ],
    [alphabet.classes, starts, probes],
    states.map((state) => ({ ...state, next: state.next.join() })),
  ]);
}

function compareOver(
  lexers: Pair<ComparedLexer>,
  universe: CodeSet,
  encoding: Encoding,
  steps: number,
): Comparison {
  const dfa = combine(lexers[0].minimal, lexers[1].minimal, universe);
  const grammars = both(lexers, ({ grammar }) => grammar);
  const [forProof, forSearch] = [new Effort(steps), new Effort(steps)];
  const indentAlike = describeIndentation(grammars[0]) === describeIndentation(grammars[1]);
  const isFinite = !grammars.some((grammar) =>
    [...grammar.rules, ...grammar.fallbacks].some(({ action }) => isIrregular(grammar, action)),
  );
  // The proof does not model delimiters or waiting pushes, so it is not tried on specs that have
  // them.
  const mayProve = indentAlike && !isFinite && !grammars.some(keepsDelimiters);
  if (mayProve && forProof.try(() => agreeInStep(lexers, dfa, forProof))) {
    return { verdict: 'equal' };
  }
  const result = forSearch.try(() =>
    findDifference(lexers, dfa, encoding, !indentAlike, forSearch),
  );
  if (result) return result;
  const obstacle =
    isFinite || !indentAlike ? 'indentation' : 'the mode stack, yyless, rescan, until or split';
  const reason =
    (isFinite && forSearch.fellShort) || forProof.fellShort
      ? 'the search ran out of its budget, which grows with --limit states=N'
      : `the search found no difference within its budget, but their use of ${obstacle} allows no proof`;
  return { verdict: 'undecided', reason };
}

function describeIndentation({ types, indentation }: Grammar): string {
  if (!indentation) return '';
  const { after, indent, dedent, tabWidth } = indentation;
  return JSON.stringify([types[after], types[indent], types[dedent], tabWidth]);
}

/** Whether an action needs memory without bound, or goes back in the input. */
function isIrregular(grammar: Grammar, action: Action | undefined): boolean {
  if (!action) return false;
  const { change } = action;
  return isBeyondSearch(grammar, action) || change?.pop === true || change?.push !== undefined;
}

/** A string that two actions share if they use the stack alike, and move the end of a token alike. */
function irregularityOf({ types, closers, splits }: Grammar, action: Action): string {
  const { kind, output, trivia, change, cut, until, split } = action;
  const closer = until === undefined ? undefined : closers[until];
  const unclosed = closer?.unclosed && [types[closer.unclosed.kind], closer.unclosed.trivia];
  const { pattern, tags } = splits?.[split ?? -1] ?? {};
  return JSON.stringify([
    change?.pop,
    change?.push !== undefined,
    cut,
    closer?.group && [closer.head, closer.group, unclosed],
    tags && [pattern, tags.map((tag) => types[tag.kind ?? kind]), output, trivia],
  ]);
}

/** Tries the proof described at the top of this file. False means only that it failed. */
function agreeInStep(lexers: Pair<ComparedLexer>, dfa: Dfa, effort: Effort): boolean {
  const grammars = both(lexers, ({ grammar }) => grammar);
  const hasMore = grammars.some(({ rules, fallbacks }) =>
    [...rules, ...fallbacks].some(
      ({ action }) => action.output === 'more' && action.cut?.type !== 'rescan',
    ),
  );
  const machine = lockstep(lexers, dfa, stopAtIrregularMoves(grammars));
  const pairs = new Map<string, Pair<Situation>>([['start', BEGINNINGS]]);
  const changes = new Map<string, Pair<PendingChange>>();
  // What can be on top of the two stacks: nothing, or a pair of modes that were saved together.
  const tops = new Map<string, Pair<readonly number[]>>([['empty', [[], []]]]);
  for (const [name, situations] of pairs) {
    const anywhere = name !== 'start';
    const starts = (anywhere && hasMore ? [false, true] : [false]).map((it) =>
      lockstepIn(situations, it),
    );
    for (const { state } of search(dfa, { ...machine, starts, anywhere }, effort)) {
      if (typeof state.outcome === 'string') return false;
      for (const pair of state.outcome ?? []) changes.set(JSON.stringify(pair), pair);
    }
    for (const top of tops.values()) {
      for (const pair of changes.values()) {
        effort.spend();
        const after = both(pair, ({ mode, change }, side) =>
          changeMode({ mode, saved: top[side] }, change),
        );
        const next = both(after, ({ mode }, side) => ({ mode, previous: pair[side].previous }));
        const saved = both(after, (modes) => modes.saved.slice(-1));
        pairs.set(JSON.stringify(next), next);
        tops.set(JSON.stringify(saved), saved);
      }
    }
  }
  return true;
}

/** Ends a comparison where both lexers make the same irregular move, and says how they go on. */
function stopAtIrregularMoves(grammars: Pair<Grammar>): StopTest {
  return (turns, [wereTogether, areTogether]) => {
    const [left, right] = both(turns, ({ action }) => action);
    if (!isIrregular(grammars[0], left) && !isIrregular(grammars[1], right)) return undefined;
    if (!left || !right || !areTogether) return 'doubt';
    if (irregularityOf(grammars[0], left) !== irregularityOf(grammars[1], right)) return 'doubt';
    if (isBeyondSearch(grammars[0], left)) {
      // `yyless` counts from the start of the token, and the others from that of the match.
      const fromMatch = left.cut?.type === 'rescan' || !left.cut;
      if (!wereTogether || (fromMatch && turns.some(({ before }) => before.pending)))
        return 'doubt';
    }
    const made = both(turns, ({ before, action, after }): PendingChange => ({
      mode: before.mode,
      change: action!.change,
      previous: after.previous,
    }));
    if (!isBeyondSearch(grammars[0], left) || left.cut) return [made];
    const { split } = left;
    if (split !== undefined) {
      // The previous token may be that of any group, or stay what it was.
      const tags = both(turns, ({ action }, side) => grammars[side].splits![action!.split!].tags);
      const afterGroups = tags[0].map((_, tag) =>
        both(made, (it, side) => ({ ...it, previous: tags[side][tag].kind ?? it.previous })),
      );
      return [made, ...afterGroups];
    }
    // A token whose group is too long, or whose closer is missing, leaves the mode alone.
    const failWith = (action: (side: number) => Action): Pair<PendingChange> =>
      both(turns, ({ before: { mode, previous } }, side) => ({
        mode,
        previous: countsAsPrevious(action(side)) ? action(side).kind : previous,
      }));
    const unclosed = (side: number): Action =>
      grammars[side].closers[turns[side].action!.until!].unclosed ?? ERROR_ACTION;
    return [made, failWith(() => ERROR_ACTION), failWith(unclosed)];
  };
}

/**
 * Searches for an input on which the tokens differ. Returns undefined if it finds none but could
 * not cover all inputs. `unsure` says that the search can't tell from the start.
 */
function findDifference(
  lexers: Pair<ComparedLexer>,
  dfa: Dfa,
  encoding: Encoding,
  unsure: boolean,
  effort: Effort,
): Comparison | undefined {
  const stopTest: StopTest = (turns) =>
    turns.some(({ after }) => after.saved.length > DEEPEST_STACK) ? 'doubt' : undefined;
  const machine = lockstep(lexers, dfa, stopTest);
  const starts = [{ ...lockstepIn(BEGINNINGS, false), unsure }];
  let firstDoubt = Infinity;
  for (const { state, witness } of search(dfa, { ...machine, starts, anywhere: false }, effort)) {
    if (!state.outcome && !state.unsure) continue;
    const found = witness().codes;
    firstDoubt = Math.min(firstDoubt, found.length);
    const trials = lexers.flatMap(({ grammar, minimal }) =>
      trialsFor(grammar, minimal, found, effort),
    );
    for (const codes of [found, ...trials]) {
      const input = {
        codes: codes[0] === BYTE_ORDER_MARK ? [codes[0], ...codes] : codes,
        encoding,
      };
      const difference = differOn(lexers, input, effort);
      if (difference) return { ...difference, shortest: input.codes.length <= firstDoubt };
    }
  }
  return firstDoubt === Infinity ? { verdict: 'equal' } : undefined;
}

/** Tries each byte, a byte-order mark, and a character of each class. */
function differBeyondAscii(lexers: Pair<ComparedLexer>): Difference | undefined {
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

function differOn(
  lexers: Pair<ComparedLexer>,
  input: Input,
  effort?: Effort,
): Difference | undefined {
  const tokens = both(lexers, ({ grammar, minimal }) => tokensOf(grammar, minimal, input, effort));
  if (JSON.stringify(tokens[0]) === JSON.stringify(tokens[1])) return undefined;
  return { verdict: 'differ', input, tokens, shortest: false };
}

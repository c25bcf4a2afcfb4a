// Makes the automaton that the layout `lanes` runs: the DFA, with the start of the next token folded
// in. On "ab+", the DFA dies at "+". Here the move on "+" says "a name ended before this byte", and
// leads to the state that has read "+". Such an automaton never stops, so stepping it takes no branch.
//
// A lane does not know the condition (see speculation.ts), so it runs the DFA for a whole family of
// them at once, as in a product construction. It ends a token where the DFA for its speculation
// dies, and reports the rule that matched under each condition whose DFA died there too. Under any
// other condition the token is a trap, which slower code has to scan. So is a token that backs up,
// probes, has a cut or is an error, and one whose closer is more than a plain string.

import { takesMatch } from '../../grammar/action.js';
import type { Closer } from '../../grammar/closer.js';
import type { Grammar } from '../../grammar/grammar.js';
import { ASCII, type CodeSet, contains, subtract } from '../../pattern/code-set.js';
import { type ByteView, DECODE } from '../bytes.js';
import { acceptOf, DEAD, type Dfa, NO_RULE } from '../dfa.js';
import { findRecovery, type Recovery } from './recovery.js';
import {
  CLOSING_BRACKETS,
  type ConditionSet,
  type Match,
  membersOf,
  setOf,
  type Speculations,
} from './speculation.js';

/** What a lane knows of a token that has ended. */
export interface Ending {
  /** Empty if the token is a trap under every condition. */
  readonly matches: readonly Match[];
  /** All the conditions for which the DFA was run. */
  readonly family: ConditionSet;
  /** The speculation with which the next token begins. */
  readonly next: number;
}

export interface Move {
  /** Present if a token ends just before this byte. */
  readonly ending?: Ending;
  readonly next: number;
}

export interface Folded {
  /** The column of each byte. */
  readonly columnOf: readonly number[];
  /** Each row has a move for each column. */
  readonly rows: readonly (readonly Move[])[];
  /** For each condition, the row in which a lane begins if it speculates on that one. */
  readonly starts: readonly number[];
}

/** The state that the DFA is in, if the token began in one of these conditions. */
interface Run {
  readonly state: number;
  readonly conditions: ConditionSet;
}

/** What a row stands for. */
interface Situation {
  readonly speculation: number;
  /** With none, the token is a trap, and ends at the next character. */
  readonly runs: readonly Run[];
  /** A byte that lookbehind can't tell from the one just read. Absent where a lane begins. */
  readonly last?: number;
  /** Present if the token is past its opener. */
  readonly search?: Search;
}

/** The search for a closer that is a fixed number of ASCII characters, by the method shift-and. */
interface Search {
  /** What each of those characters may be. */
  readonly closer: readonly CodeSet[];
  /** Bit i is set if the text so far ends in the first i + 1 of them. */
  readonly progress: number;
  /** Those of the opener. */
  readonly matches: readonly Match[];
}

const BYTES = [...Array(256).keys()];
const SPACE = 0x20;

/** A token with a longer closer is a trap. */
const MAX_CLOSER_LENGTH = 16;

/** Rows are made nearest first. Once there are this many, tokens that need more become traps. */
const MAX_ROWS = 4096;

export function fold(
  dfa: Dfa,
  view: ByteView,
  grammar: Grammar,
  speculations: Speculations,
): Folded {
  return new Folding(dfa, view, grammar, speculations).finish();
}

class Folding {
  private readonly recovery?: Recovery;
  /** For each speculation, the runs with which a token begins. */
  private readonly firstRuns: readonly (readonly Run[])[];
  /** For each byte, the lowest that no lookbehind can tell from it. */
  private readonly alikeBehind: readonly number[];
  private readonly situations: Situation[] = [];
  private readonly rowsByKey = new Map<string, number>();
  private readonly endings = new Map<string, Ending>();

  constructor(
    private readonly dfa: Dfa,
    private readonly view: ByteView,
    private readonly grammar: Grammar,
    private readonly speculations: Speculations,
  ) {
    const { states, starts } = dfa;
    this.recovery = findRecovery(dfa, view, (it) => this.follow(starts[0], SPACE, it) !== DEAD);
    this.firstRuns = this.speculations.all.map(({ family }) =>
      merge(membersOf(family).map((it) => ({ state: starts[it], conditions: setOf([it]) }))),
    );
    const lookBehinds = [...states.keys()].filter((id) => states[id].type === 'behind');
    this.alikeBehind = firstAlike((byte) =>
      lookBehinds.map((id) => view.characterTarget(id, byte)).join(),
    );
  }

  finish(): Folded {
    const { view } = this;
    const brackets = [...CLOSING_BRACKETS.values()];
    const inClosers = this.grammar.closers.flatMap((closer) => spell(closer) ?? []);
    const alike = firstAlike((byte) =>
      view.isContinuation(byte)
        ? 'continuation'
        : [
            view.symbolsOf[byte],
            byte < view.singleByteSymbols.length,
            brackets.indexOf(byte),
            inClosers.map((set) => contains(set, byte)),
          ].join(';'),
    );
    const samples = [...new Set(alike)];
    const starts = this.speculations.indexOf.map((it) => this.rowOf({ speculation: it, runs: [] }));
    const rows: Move[][] = [];
    for (const [row, situation] of this.situations.entries()) {
      const moveOn = (byte: number): Move =>
        view.isContinuation(byte) ? { next: row } : this.move(situation, byte);
      rows.push(samples.map(moveOn));
    }
    return { columnOf: alike.map((sample) => samples.indexOf(sample)), rows, starts };
  }

  private move({ speculation, runs, last, search }: Situation, byte: number): Move {
    if (search) {
      const isFound = search.progress >> (search.closer.length - 1);
      if (isFound) return this.end(speculation, search.matches, last, byte);
      return { next: this.searching(speculation, search, byte) };
    }
    const { conditions } = this.speculations.all[speculation];
    // If no rule matches under the speculation, it is more likely wrong than the input.
    const leader = runs.find((run) => run.conditions & conditions) ?? runs.at(0);
    if (leader && this.follow(leader.state, last, byte) !== DEAD) {
      return { next: this.after(speculation, this.advance(runs, last, byte), byte) };
    }

    // The matches that count are those that end as the leader's does: here, or at the same closer.
    const all = this.matchesOf(runs, last, byte);
    const closerOf = (match?: Match): number | undefined =>
      match && this.grammar.rules[match.rule].action.until;
    const until = closerOf(all.find((it) => it.conditions === leader?.conditions));
    const matches = all.filter((it) => closerOf(it) === until);
    if (until === undefined) return this.end(speculation, matches, last, byte);
    const closer = spell(this.grammar.closers[until]);
    if (!closer) return this.end(speculation, [], last, byte);
    return { next: this.searching(speculation, { closer, progress: 0, matches }, byte) };
  }

  /** The move that ends a token before a byte, and begins the next with it. */
  private end(
    speculation: number,
    matches: readonly Match[],
    last: number | undefined,
    byte: number,
  ): Move {
    const ending = this.endingOf(speculation, matches);
    const bracket = this.speculations.endOfInterpolation(speculation, matches);
    if (bracket === undefined) return { ending, next: this.begin(ending.next, last, byte) };
    const search: Search = { closer: [[[bracket, bracket]]], progress: 0, matches: [] };
    return { ending, next: this.searching(speculation, search, byte) };
  }

  /** The row that has read the first byte of a token. */
  private begin(speculation: number, last: number | undefined, byte: number): number {
    const { recovery } = this;
    const runs = this.firstRuns[speculation];
    const isError = runs.every(({ state }) => this.follow(state, last, byte) === DEAD);
    if (isError && speculation === 0 && recovery && !recovery.except.has(byte)) {
      return this.after(speculation, [{ state: recovery.state, conditions: 0n }], byte);
    }
    return this.after(speculation, this.advance(runs, last, byte), byte);
  }

  /** The row after one more byte of a search. */
  private searching(speculation: number, search: Search, byte: number): number {
    const fits = search.closer.reduce(
      (bits, set, i) => bits | (Number(contains(set, byte)) << i),
      0,
    );
    const progress = ((search.progress << 1) | 1) & fits;
    return this.rowOf({
      speculation,
      runs: [],
      last: this.alikeBehind[byte],
      search: { ...search, progress },
    });
  }

  private after(speculation: number, runs: readonly Run[], byte: number): number {
    return this.rowOf({ speculation, runs, last: this.alikeBehind[byte] });
  }

  private rowOf(situation: Situation): number {
    const { speculation, runs, last, search } = situation;
    const key = [
      speculation,
      last,
      runs.map((it) => `${it.state}:${it.conditions}`),
      search && [search.closer.join('/'), search.progress, keyOf(search.matches)],
    ].join(';');
    const known = this.rowsByKey.get(key);
    if (known !== undefined) return known;
    // The rows in which lanes begin come first, and they too end a trap at the next character.
    if (this.situations.length >= MAX_ROWS) return speculation;
    this.rowsByKey.set(key, this.situations.length);
    return this.situations.push(situation) - 1;
  }

  /** Drops the runs that die on a byte, and those for which the byte is not enough to tell. */
  private advance(runs: readonly Run[], last: number | undefined, byte: number): Run[] {
    const moved = runs.map((run) => ({ ...run, state: this.follow(run.state, last, byte) }));
    return merge(moved.filter(({ state }) => state >= 0));
  }

  /** The matches of the runs that die on a byte, unless they back up or their action is a trap. */
  private matchesOf(runs: readonly Run[], last: number | undefined, byte: number): Match[] {
    return runs.flatMap(({ state, conditions }) => {
      if (this.follow(state, last, byte) !== DEAD) return [];
      const settled = this.settle(state, last, byte);
      const rule = settled === DEAD ? NO_RULE : acceptOf(this.dfa.states[settled]);
      if (rule === NO_RULE) return [];
      const { action } = this.grammar.rules[rule];
      return takesMatch({ ...action, until: undefined }) ? [{ rule, conditions }] : [];
    });
  }

  private endingOf(speculation: number, matches: readonly Match[]): Ending {
    const key = `${speculation};${keyOf(matches)}`;
    if (!this.endings.has(key)) {
      const { family } = this.speculations.all[speculation];
      this.endings.set(key, {
        matches,
        family,
        next: this.speculations.after(speculation, matches),
      });
    }
    return this.endings.get(key)!;
  }

  /** Where a byte takes a state: to a state, DEAD, or DECODE if the bytes at hand can't tell. */
  private follow(id: number, last: number | undefined, byte: number): number {
    const { view } = this;
    const state = this.settle(id, last, byte);
    if (state < 0) return state;
    return view.standIns.length > 0 ? view.characterTarget(state, byte) : view.target(state, byte);
  }

  /** As `follow`, but only through the assertions about the characters on each side. */
  private settle(id: number, last: number | undefined, byte: number): number {
    while (id >= 0) {
      const { type } = this.dfa.states[id];
      if (type === 'read') break;
      const neighbour = type === 'ahead' ? byte : type === 'behind' ? last : undefined;
      id = neighbour === undefined ? DECODE : this.view.characterTarget(id, neighbour);
    }
    return id;
  }
}

function keyOf(matches: readonly Match[]): string {
  return matches.map(({ rule, conditions }) => `${rule}:${conditions}`).join();
}

/** The characters of a closer that a Search can find. */
function spell({ head, group }: Closer): CodeSet[] | undefined {
  const items = head.type === 'sequence' ? head.items : [head];
  const sets = items.flatMap((it) =>
    it.type === 'set' && subtract(it.set, ASCII).length === 0 ? [it.set] : [],
  );
  const fits = sets.length === items.length && sets.length > 0 && sets.length <= MAX_CLOSER_LENGTH;
  return fits && !group ? sets : undefined;
}

/** Joins the runs that are in the same state. */
function merge(runs: readonly Run[]): Run[] {
  const byState = new Map<number, ConditionSet>();
  for (const { state, conditions } of runs)
    byState.set(state, (byState.get(state) ?? 0n) | conditions);
  return Array.from(byState, ([state, conditions]) => ({ state, conditions }));
}

/** For each byte, the lowest that has the same description. */
function firstAlike(describe: (byte: number) => string): number[] {
  const keys = BYTES.map(describe);
  return keys.map((key) => keys.indexOf(key));
}

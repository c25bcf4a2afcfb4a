// flex's manual returns from a comment through a variable:
//
//   <INITIAL,S>"/*"  { back = YY_START; BEGIN(COMMENT); }
//   <COMMENT>"*/"    BEGIN(back);
//
// A module has no variables, but it has a stack of modes: the first rule can push, and the second
// pop. The two differ if `back` is read twice, or overwritten while it is still needed, or mixed up
// with flex's own stack. So this makes the translation, and then checks it by running flex's scanner
// and the module side by side through every order in which the rules could match.

import type { ModeChange } from '../grammar/action.js';
import { MAIN_MODE } from '../grammar/grammar.js';
import type { Transition } from './actions/transition.js';

/** What a rule does to the start condition when it matches in the mode `from`. */
export interface Move extends ModeChange {
  readonly from: number;
  /** The variable to which `BEGIN` returns, in place of a `mode`. */
  readonly restores?: string;
  /** What variables hold afterwards. `undefined` is a value that is not known. */
  readonly assigned: ReadonlyMap<string, number | undefined>;
}

/** Why a stack can't stand for the variables, and the move at which that shows. */
export interface Mismatch {
  readonly fault: 'unknown-value' | 'other-order' | 'too-large';
  readonly move: Move;
}

/** How many moves the check may try. Real files take a few thousand at most. */
const MOST_TRIES = 200_000;

export function moveOf({ pop, mode, push, assigned }: Transition, from: number): Move {
  const resolve = (it: number | 'current' | undefined): number | undefined =>
    it === 'current' ? from : it;
  return {
    from,
    pop,
    ...(typeof mode === 'object' ? { restores: mode.variable } : { mode: resolve(mode) }),
    push: resolve(push),
    assigned: new Map(Array.from(assigned, ([name, value]) => [name, resolve(value)])),
  };
}

/** Translates the moves of a file. A move that involves no variable stays as it is. */
export class SavedConditions {
  /** For a mode from which `BEGIN(v)` can be reached, `v`. There its value is on top of the stack. */
  private readonly live = new Map<number, string>();
  private readonly variables: readonly string[];
  /** The moves that differ in more than unread variables, by the mode in which they are made. */
  private readonly movesFrom = new Map<number, Map<string, Move>>();

  constructor(moves: readonly Move[]) {
    this.variables = [...new Set(moves.flatMap(({ restores }) => restores ?? []))];
    for (const move of moves) {
      const assigned = [...move.assigned].filter(([name]) => this.variables.includes(name));
      const key = JSON.stringify({ ...move, assigned });
      const known = this.movesFrom.get(move.from) ?? new Map<string, Move>();
      this.movesFrom.set(move.from, known.has(key) ? known : known.set(key, move));
    }
    const distinct = [...this.movesFrom.values()].flatMap((known) => [...known.values()]);
    for (let before = -1; before < this.live.size;) {
      before = this.live.size;
      for (const move of distinct) {
        const variable = move.restores ?? this.stillLive(move);
        if (variable !== undefined && !this.live.has(move.from)) this.live.set(move.from, variable);
      }
    }
  }

  changeOf(move: Move): ModeChange | undefined {
    const { from, restores, pop, mode, push } = move;
    if (restores !== undefined) return changeOf({ pop: true, push });
    if (pop) return changeOf({ pop, mode, push });
    const drops =
      (this.live.has(from) && this.stillLive(move) !== this.live.get(from)) || undefined;
    const [next, saved] = [mode ?? from, this.savedBy(move)];
    if (saved === undefined) return changeOf({ pop: drops, mode: drops ? next : mode, push });
    return changeOf({ pop: drops, mode: drops || saved !== from ? saved : undefined, push: next });
  }

  /** The first difference between flex's scanner and the module, if they can differ. */
  findMismatch(): Mismatch | undefined {
    const search = new Search(this.variables, (mode) => this.live.has(mode));
    // The user's program may begin in any mode that needs no saved value.
    for (const mode of new Set([MAIN_MODE, ...this.movesFrom.keys()])) {
      if (mode === MAIN_MODE || !this.live.has(mode)) search.begin(mode);
    }
    let tries = 0;
    for (const state of search.states) {
      for (const move of this.movesFrom.get(state.mode)?.values() ?? []) {
        const fault = search.take(state, move, this.changeOf(move));
        if (fault) return { fault, move };
        if (++tries + search.returns > MOST_TRIES) return { fault: 'too-large', move };
      }
    }
    return undefined;
  }

  /** The condition that a move saves for the mode which it enters to return to. */
  private savedBy({ from, mode, push, assigned }: Move): number | undefined {
    const variable = this.live.get(mode ?? from);
    return variable === undefined || push !== undefined ? undefined : assigned.get(variable);
  }

  /** The variable whose present value is needed after a move, or after the return from it. */
  private stillLive(move: Move): string | undefined {
    const variable = this.live.get(this.savedBy(move) ?? move.mode ?? move.from);
    return variable === undefined || move.pop || move.assigned.has(variable) ? undefined : variable;
  }
}

function changeOf(parts: ModeChange): ModeChange | undefined {
  const present = Object.entries(parts).filter(([, value]) => value !== undefined);
  return present.length > 0 ? Object.fromEntries(present) : undefined;
}

/** Where the two scanners stand between matches. Both are in `mode`. */
interface State {
  readonly mode: number;
  /** What flex's variables hold. */
  readonly values: readonly (number | undefined)[];
  /** What the module has pushed in their place, since `call` began. */
  readonly saved: readonly number[];
  readonly call: Call;
}

/**
 * What lies between a `yy_push_state` and its `yy_pop_state`, which are like a call and a return.
 * What happens in it doesn't depend on the stack below, so pushes that lead to one state share a
 * call, and the search is finite.
 */
interface Call {
  /** Whether a value that was saved before the call began may be needed after it. */
  readonly suspends: boolean;
  readonly callers: State[];
  readonly exits: { values: State['values']; move: Move }[];
  readonly seen: Set<string>;
}

/** Finds all the states that can be reached. */
class Search {
  /** The list grows while it is gone through. */
  readonly states: State[] = [];
  /** How many pairs of a caller and an exit have been tried. */
  returns = 0;
  private readonly outermost = newCall(false);
  private readonly calls = new Map<string, Call>();

  constructor(
    private readonly variables: readonly string[],
    private readonly needsValue: (mode: number) => boolean,
  ) {}

  begin(mode: number): void {
    this.reach({ mode, values: [], saved: [], call: this.outermost });
  }

  /** Makes a move in flex's scanner and `change` in the module, and says if they then differ. */
  take(state: State, move: Move, change: ModeChange = {}): Mismatch['fault'] | undefined {
    const { call } = state;
    const values = this.variables.map((name, index) =>
      move.assigned.has(name) ? move.assigned.get(name) : state.values[index],
    );
    if (move.pop) {
      if (state.saved.length > 0) return 'other-order';
      call.exits.push({ values, move });
      for (const caller of [...call.callers]) this.resume(caller, values, move);
      return undefined;
    }

    const { restores } = move;
    const expected =
      restores === undefined
        ? (move.mode ?? state.mode)
        : state.values[this.variables.indexOf(restores)];
    if (expected === undefined) return 'unknown-value';
    const saved = [...state.saved];
    if (change.pop && saved.length === 0 && call !== this.outermost) return 'other-order';
    let mode = (change.pop ? saved.pop() : undefined) ?? state.mode;
    mode = change.mode ?? mode;
    if (change.push !== undefined && move.push === undefined) {
      saved.push(mode);
      mode = change.push;
    }
    if (mode !== expected || saved.length > this.variables.length) return 'other-order';
    this.reach({ mode, values, saved, call }, move.push);
    return undefined;
  }

  private resume(caller: State, values: State['values'], { mode, push }: Move): void {
    this.returns++;
    this.reach({ ...caller, values, mode: mode ?? caller.mode }, push);
  }

  /** Adds a state, or if there is a `push`, the state after that. */
  private reach(state: State, push?: number): void {
    const holds = state.saved.length > 0 || state.call.suspends || this.needsValue(state.mode);
    // Forgetting values that are not needed keeps the states few. It can only cause a refusal.
    const values = holds ? state.values : [];
    const key = JSON.stringify([state.mode, values, state.saved, push]);
    if (state.call.seen.has(key)) return;
    state.call.seen.add(key);
    if (push === undefined) return void this.states.push({ ...state, values });

    const start = JSON.stringify([push, values, holds]);
    const call = this.calls.get(start) ?? newCall(holds);
    this.calls.set(start, call);
    call.callers.push(state);
    this.reach({ mode: push, values, saved: [], call });
    for (const exit of [...call.exits]) this.resume(state, exit.values, exit.move);
  }
}

function newCall(suspends: boolean): Call {
  return { suspends, callers: [], exits: [], seen: new Set() };
}

// One position in an input that is still being made up.
//
// A lexer reads on and comes back: to answer a lookahead, to weigh trailing context, to find that no
// longer match follows. A search over all inputs can only go forward. So it guesses each answer, and
// carries a claim along the rest of the input until the guess is borne out or refuted. On any one
// input exactly one series of guesses survives to the end, and that is what the lexer does.

import { acceptOf, DEAD, type Dfa, NO_RULE } from '../../automata/dfa.js';
import type { Effort } from '../interpret/effort.js';
import type { Candidates, Guesses } from './guesses.js';

/** A run through the DFA. */
interface Thread {
  readonly state: number;
  /** The rule whose trailing context this reads. With NO_RULE, it offers what its states accept. */
  readonly rule: number;
  /** Whether a claim rests on its making the best offer. */
  readonly backed: boolean;
}

/** The live threads of an attempt at a match, in the order in which ties are broken. */
export type Attempt = readonly Thread[];

/** That an attempt's best offer comes from its backed thread or, lacking one, is already made. */
export interface Claim {
  readonly attempt: Attempt;
  /** Whether it would be true if the input ended now. */
  readonly holds: boolean;
}

export function attemptFrom(state: number, backed = false): Attempt {
  return state === DEAD ? [] : [{ state, rule: NO_RULE, backed }];
}

export function keyOfAttempt(attempt: Attempt): string {
  let key = '';
  for (const { state, rule, backed } of attempt) key += `${state}${backed ? '!' : '/'}${rule} `;
  return key;
}

export function keyOfClaim({ attempt, holds }: Claim): string {
  return keyOfAttempt(attempt) + (holds ? '+' : '-');
}

/** What the positions of one search share. */
export interface Searching {
  readonly dfa: Dfa;
  readonly guesses: Guesses;
  readonly effort: Effort;
  /** For each point passed to `isFirstToReach`, the run of guesses that got there first. */
  readonly arrivals: Map<string, number>;
}

export class Position {
  /** What the rest of the input must bear out. */
  readonly claims: Claim[] = [];
  refuted = false;
  private answers?: Map<number, boolean>;

  constructor(
    private readonly searching: Searching,
    private readonly behind: number,
    public ahead: Candidates,
  ) {}

  get atEnd(): boolean {
    return this.ahead.symbols[0] === this.searching.dfa.alphabet.edge;
  }

  guess(): boolean {
    return this.searching.guesses.pick(2) === 1;
  }

  /** Paths may meet in the midst of a step, in the state `key`. Only the first need go on. */
  isFirstToReach(key: string): boolean {
    const { guesses, arrivals } = this.searching;
    const known = [
      this.behind,
      this.ahead.key,
      this.claims.map(keyOfClaim),
      [...(this.answers ?? [])],
    ];
    const point = `${key}|${known.join('|')}`;
    if (!arrivals.has(point)) arrivals.set(point, guesses.firstRun);
    return arrivals.get(point) === guesses.firstRun;
  }

  /** The entry of `row` for the next symbol. */
  lookUp(row: Int32Array): number {
    const parts = this.ahead.splitBy(row);
    this.ahead = parts[this.searching.guesses.pick(parts.length)];
    return row[this.ahead.symbols[0]] ?? DEAD;
  }

  /** Takes an attempt over the next character, and claims nothing about it. */
  pass(attempt: Attempt): Attempt {
    return this.consume(this.settle(attempt).threads);
  }

  /** Claims that an attempt makes no offer from here on. */
  forbid(attempt: Attempt): void {
    this.uphold({ attempt, holds: true });
  }

  /** Guesses whether the token ends here. Gives the rule that wins if so, or else the attempt. */
  finish(attempt: Attempt): number | Attempt {
    const { threads, begun } = this.settle(attempt);
    const best = this.bestOffer(threads);
    const enders = best?.rule === NO_RULE ? [best, ...begun] : begun;
    const ender = enders.at(this.searching.guesses.pick(enders.length + 1));
    if (!ender) {
      const rest = this.consume(threads);
      this.refuted ||= rest[0]?.rule !== NO_RULE;
      return rest;
    }
    const backed = threads.map((it) =>
      it === ender && it.rule !== NO_RULE ? { ...it, backed: true } : it,
    );
    this.carry(this.consume(backed), ender === best);
    return this.offerOf(ender);
  }

  uphold({ attempt, holds }: Claim): void {
    const { threads } = this.settle(attempt);
    this.carry(this.consume(threads), this.bestOffer(threads)?.backed ?? holds);
  }

  private carry(attempt: Attempt, holds: boolean): void {
    if (!attempt.some((thread) => thread.backed)) {
      this.refuted ||= !holds || attempt.some((thread) => this.isAboutToOffer(thread));
    }
    const proved = holds && attempt.every((thread) => thread.backed);
    if (!proved) this.claims.push({ attempt, holds });
  }

  /** Brings each thread to a state that reads. `begun` are the trailing contexts that start here. */
  private settle(attempt: Attempt): { threads: Thread[]; begun: Thread[] } {
    const begun: Thread[] = [];
    const settled = attempt.flatMap((thread) => this.follow(thread, begun));
    if (settled.length + begun.length <= 1) return { threads: [...settled, ...begun], begun };

    // Of two contexts in one state, the one that loses ties can never again make the best offer.
    const seen = new Set<number>();
    const threads = [...begun, ...settled]
      .sort((a, b) => a.rule - b.rule)
      .filter(({ state, rule }) => rule === NO_RULE || (!seen.has(state) && seen.add(state)));
    return { threads, begun: begun.filter((thread) => threads.includes(thread)) };
  }

  private follow(thread: Thread, begun: Thread[]): Thread[] {
    for (let id = thread.state; id !== DEAD;) {
      this.searching.effort.spend();
      const state = this.searching.dfa.states[id];
      switch (state.type) {
        case 'read':
          return [id === thread.state ? thread : { ...thread, state: id }];
        case 'ahead':
          id = this.lookUp(state.next);
          break;
        case 'behind':
          id = state.next[this.behind];
          break;
        case 'lookahead':
          id = state.next[Number(this.answer(state.probe))];
          break;
        case 'context': {
          const context = { state: this.searching.dfa.probes[state.probe], rule: state.accept };
          begun.push(...this.follow({ ...context, backed: false }, begun));
          id = state.next[0];
        }
      }
    }
    return [];
  }

  private answer(probe: number): boolean {
    let matches = (this.answers ??= new Map()).get(probe);
    if (matches === undefined) {
      this.answers.set(probe, (matches = this.guess()));
      this.uphold({
        attempt: attemptFrom(this.searching.dfa.probes[probe], matches),
        holds: !matches,
      });
    }
    return matches;
  }

  private consume(threads: readonly Thread[]): Attempt {
    const moved: Thread[] = [];
    for (const { state, rule, backed } of this.refuted ? [] : threads) {
      const next = this.lookUp(this.searching.dfa.states[state].next);
      if (next !== DEAD) moved.push({ state: next, rule, backed });
    }
    return moved;
  }

  private bestOffer(threads: readonly Thread[]): Thread | undefined {
    let best: Thread | undefined;
    for (const thread of threads) {
      if (!this.isAboutToOffer(thread)) continue;
      if (!best || this.offerOf(thread) < this.offerOf(best)) best = thread;
    }
    return best;
  }

  private isAboutToOffer(thread: Thread): boolean {
    const state = this.searching.dfa.states[thread.state];
    return state.type === 'read' && state.accept !== NO_RULE;
  }

  private offerOf({ state, rule }: Thread): number {
    return rule === NO_RULE ? acceptOf(this.searching.dfa.states[state]) : rule;
  }
}

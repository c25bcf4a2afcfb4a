// Breadth-first search over all inputs, for questions such as "is there an input on which rule 3
// wins?". The caller states its Question as a small machine that takes one character at a time.
//
// A node of the search is the state of that machine, the character just read, and the guesses that
// the rest of the input has yet to bear out (the claims of position.ts). There are finitely many
// nodes, so a search that ends without finding an input proves that there is none.

import type { Dfa } from '../../automata/dfa.js';
import type { Effort } from '../interpret/effort.js';
import { samplesOf } from '../interpret/examples.js';
import { Candidates, Guesses } from './guesses.js';
import { type Claim, keyOfClaim, Position } from './position.js';

export interface Question<State> {
  readonly starts: readonly State[];
  /**
   * Whether to start after a character too, and not only at the start of the input. It matters to
   * rules that look behind, such as `^a`.
   */
  readonly anywhere: boolean;
  /** The state one character on, or after the end of the input. Undefined drops this path. */
  step(state: State, position: Position): State | undefined;
  /** A string that is the same for two states exactly if the search need not tell them apart. */
  key(state: State): string;
}

/** An input that a search has found, as code points or bytes. */
export interface Witness {
  readonly codes: readonly number[];
  /** Where the search started: 1 if it needed a character behind it, or else 0. */
  readonly offset: number;
}

interface Node<State> {
  readonly state: State;
  readonly behind: number;
  readonly claims: readonly Claim[];
  readonly parent?: Node<State>;
  /** The symbol read to get here. */
  readonly symbol: number;
}

/** Yields the states that inputs end in, each with a shortest input that leads to it. */
export function* search<State>(
  dfa: Dfa,
  question: Question<State>,
  effort: Effort,
): Generator<{ state: State; witness: () => Witness }> {
  const { edge } = dfa.alphabet;
  const samples = samplesOf(dfa.alphabet);
  const symbols = [...samples.keys()];
  const aheads = [[edge], symbols].map((it) => new Candidates(it));
  const behinds = groupBehinds(dfa, [edge, ...symbols]);
  const seen = new Set<string>();
  const guesses = new Guesses();
  const searching = { dfa, guesses, effort, arrivals: new Map<string, number>() };

  for (const first of question.anywhere ? new Set([edge, ...behinds]) : [edge]) {
    const queue = question.starts.map((state): Node<State> => ({
      state,
      behind: first,
      claims: [],
      symbol: first,
    }));
    for (const node of queue) {
      do {
        effort.spend();
        const position = new Position(searching, node.behind, aheads[guesses.pick(2)]);
        for (const claim of node.claims) position.uphold(claim);
        const state = position.refuted ? undefined : question.step(node.state, position);
        if (state === undefined || position.refuted) continue;
        if (position.atEnd) {
          yield { state, witness: () => witnessOf(node, samples) };
          continue;
        }
        const behind = position.lookUp(behinds);
        const claims = new Map(position.claims.map((claim) => [keyOfClaim(claim), claim]));
        const key = `${question.key(state)}|${behind}|${[...claims.keys()].sort().join()}`;
        if (seen.has(key)) continue;
        seen.add(key);
        const [symbol] = position.ahead.symbols;
        queue.push({ state, behind, claims: [...claims.values()], parent: node, symbol });
      } while (guesses.advance());
    }
  }
}

/** A shortest input that ends in a state of which `isGoal` holds. */
export function find<State>(
  dfa: Dfa,
  question: Question<State>,
  isGoal: (state: State) => boolean,
  effort: Effort,
): Witness | undefined {
  for (const { state, witness } of search(dfa, question, effort)) {
    if (isGoal(state)) return witness();
  }
  return undefined;
}

/** Maps each symbol to the first one in `order` that every lookbehind treats in the same way. */
function groupBehinds({ states }: Dfa, order: readonly number[]): Int32Array {
  const rows = states.filter(({ type }) => type === 'behind').map(({ next }) => next);
  const groups = rows.reduce(
    (parts, row) => parts.flatMap((part) => part.splitBy(row)),
    [new Candidates(order)],
  );
  const firsts = new Int32Array(order.length);
  for (const { symbols } of groups) for (const symbol of symbols) firsts[symbol] = symbols[0];
  return firsts;
}

function witnessOf(last: Node<unknown>, samples: ReadonlyMap<number, number>): Witness {
  const codes: number[] = [];
  let node = last;
  for (; node.parent; node = node.parent) codes.push(samples.get(node.symbol)!);
  const before = samples.get(node.symbol);
  if (before !== undefined) codes.push(before);
  return { codes: codes.reverse(), offset: before === undefined ? 0 : 1 };
}

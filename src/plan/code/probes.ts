// The blocks of probes. A probe is a run inside another, through its own part of the DFA and with an
// address of its own. It answers a lookahead such as `(?=\s*\()`, or tries a closer at one place.

import { acceptOf, type DfaState, NO_RULE, reachable, successors } from '../../automata/dfa.js';
import type { Automaton } from '../automaton.js';
import { memoised } from '../memoised.js';
import type { BlockId } from './blocks.js';
import { unlessFar } from './endings.js';
import { BlockGraph } from './graph.js';
import { Walk } from './walk.js';

/**
 * How many states one probe may have blocks for, and all of them together. Engines take too long to
 * optimise a larger function.
 */
const MAX_STATES_OF_ONE = 64;
const MAX_STATES = 200;

/** The blocks that follow a probe. The probe's address is at the end of its match, if it has one. */
export interface Sequel {
  readonly matched: BlockId;
  readonly failed: BlockId;
}

export class Probes {
  private statesLeft = MAX_STATES;

  constructor(
    private readonly automaton: Automaton,
    private readonly graph: BlockGraph,
  ) {}

  /** Tests whether anything matches from the state `first`, at the address of the level above. */
  any(level: number, first: number, sequel: Sequel): BlockId {
    return this.fromAbove(level, this.walk(level, first, sequel, true));
  }

  /** Finds the longest match from there. */
  longest(level: number, first: number, sequel: Sequel): BlockId {
    return this.fromAbove(level, this.onward(level, first, sequel));
  }

  /** As `longest`, from where the address of this level already stands. */
  onward(level: number, first: number, sequel: Sequel): BlockId {
    return this.walk(level, first, sequel, false);
  }

  private fromAbove(level: number, next: BlockId): BlockId {
    return this.graph.atLevel(level).run([{ type: 'begin probe' }], next);
  }

  private readonly walk = memoised(
    (level: number, first: number, sequel: Sequel, endsAtFirstMatch: boolean): BlockId => {
      const graph = this.graph.atLevel(level);
      const { dfa } = this.automaton;
      const endsHere = (id: number): boolean =>
        endsAtFirstMatch && dfa.states[id].type === 'read' && acceptOf(dfa.states[id]) !== NO_RULE;
      const hasBlocks = (id: number): boolean => !endsHere(id) && dfa.states[id].type !== 'context';
      const all = reachable(dfa.states, [first], hasBlocks);
      const states = all.slice(0, Math.min(MAX_STATES_OF_ONE, this.statesLeft));
      this.statesLeft -= states.length;

      // What a lookahead reads is read again, whether it matches or not.
      const matched =
        endsAtFirstMatch && hasCycle(dfa.states, states)
          ? unlessFar(graph, 'beginning', 'probe', sequel.matched)
          : sequel.matched;
      const beyond = (id: number): BlockId => {
        if (endsHere(id)) return graph.beforeStop(matched);
        return graph.leave(hasBlocks(id) ? 'size' : 'trailing context');
      };
      const walk = new Walk(this.automaton, graph, {
        roots: [first],
        states,
        endsAtFirstMatch,
        isDirect: true,
        matched: () => matched,
        failed: () => graph.beforeStop(sequel.failed),
        beyond,
        lookAhead: (inner, matched, failed) => this.any(level + 1, inner, { matched, failed }),
      });
      return walk.begin(first);
    },
  );
}

/** Whether a run that stays among `ids` can go on without end. States with no way on are peeled off. */
function hasCycle(states: readonly DfaState[], ids: readonly number[]): boolean {
  const left = new Set(ids);
  for (let size = Infinity; left.size < size;) {
    size = left.size;
    for (const id of left) if (!successors(states[id]).some((it) => left.has(it))) left.delete(id);
  }
  return left.size > 0;
}

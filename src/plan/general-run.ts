// Plans the state of the general run, which walks the DFA's table and can take any token: a frame
// for each run that may be under way, the memo that keeps it linear, and the count of stalls.

import { unboundedStates } from '../automata/cycles.js';
import { reachable } from '../automata/dfa.js';
import { fixedProbesOf } from '../grammar/probes.js';
import type { ActionsPlan } from './actions.js';
import type { Automaton } from './automaton.js';
import type { Addresses, Declarations, MemoryPlanner } from './memory.js';
import { needsStartContexts } from './scanner.js';

/** The state of one run. Its first three registers are its best offer, or all 0 if it has none. */
export const FRAME = {
  action: { lifetime: 'attempt', holds: 'the action of the best match so far' },
  end: { lifetime: 'attempt', isAddress: true, holds: 'where the best match ends' },
  reach: {
    lifetime: 'attempt',
    isAddress: true,
    holds: "where the best match's trailing context ends",
  },
  from: { lifetime: 'attempt', isAddress: true, holds: 'where the run began' },
  row: { lifetime: 'attempt', holds: 'the state in which the run was suspended' },
  address: { lifetime: 'attempt', isAddress: true, holds: 'where it was suspended or ended' },
  trail: { lifetime: 'attempt', holds: "the run's latest entry in the memo, or 0" },
} satisfies Declarations;

const MEMO = {
  size: { lifetime: 'scan', holds: "the bytes that the memo's entries take" },
  thinning: { lifetime: 'scan', holds: 'how often the spacing of its checkpoints has doubled' },
  furthestRead: {
    lifetime: 'scan',
    isAddress: true,
    holds: 'the furthest address that a run has read without matching that far',
  },
  rereads: {
    lifetime: 'scan',
    holds: 'how many runs in a row have read the text before `furthestRead` in vain',
  },
  counted: {
    lifetime: 'scan',
    holds: 'for how many parts of the window the UTF-16 units are counted',
  },
} satisfies Declarations;

const STALLS = {
  firstStart: { lifetime: 'scan', isAddress: true, holds: '`start` at the first stall in a row' },
  firstPosition: {
    lifetime: 'scan',
    isAddress: true,
    holds: '`position` at the first stall in a row',
  },
} satisfies Declarations;

export interface GeneralRunPlan {
  /** The address of the attempt's frame, and then of the frame for each level of nested probes. */
  readonly frames: readonly number[];
  /** Absent if no run can read far in vain, in which case scanning is linear anyway. */
  readonly memo?: Addresses<typeof MEMO>;
  /**
   * With several modes, the frames through which the memo also follows a search, and a series of
   * matches that give no token. Each is absent if the spec has no such thing.
   */
  readonly searchFrame?: number;
  readonly silentFrame?: number;
  /** Absent if no rule gives text back. */
  readonly stalls?: Addresses<typeof STALLS>;
}

export function planGeneralRun(
  automaton: Automaton,
  { usesCuts }: ActionsPlan,
  memory: MemoryPlanner,
): GeneralRunPlan {
  const { dfa, grammar } = automaton;
  // With several modes, a cursor can peek at a token in one and then go on in another.
  const maySteer = grammar.modes.length > 1;
  const mayReadInVain =
    maySteer ||
    usesCuts ||
    dfa.probes.length + grammar.fallbacks.length > 0 ||
    unboundedStates(dfa.states).length > 0;
  const hasSearches = grammar.closers.length + grammar.fallbacks.length > 0;
  // Passing over silent matches would lose the contexts that the pass for indentation needs of them.
  const hasSilentMatches =
    [...grammar.rules, ...grammar.fallbacks].some(({ action }) => action.output !== 'token') &&
    !needsStartContexts(grammar);
  const frame = (owner: string): number => memory.declare(owner, FRAME).action;
  return {
    frames: Array.from({ length: countFrames(automaton) }, (_, level) => frame(`frame ${level}`)),
    searchFrame: maySteer && hasSearches ? frame('search frame') : undefined,
    silentFrame: maySteer && hasSilentMatches ? frame('silent frame') : undefined,
    memo: mayReadInVain ? memory.declare('memo', MEMO) : undefined,
    stalls: usesCuts ? memory.declare('stalls', STALLS) : undefined,
  };
}

/** The search for a closer, or for the end of a fallback, makes its runs one level below the attempt. */
function countFrames({ dfa, grammar }: Automaton): number {
  const { states, starts, probes } = dfa;
  const depthFrom = (roots: readonly number[]): number => {
    let depth = 0;
    for (; roots.length > 0; depth++) {
      const reached = reachable(states, roots).map((id) => states[id]);
      roots = reached.flatMap((state) => ('probe' in state ? [probes[state.probe]] : []));
    }
    return depth;
  };
  const fixed = probes.slice(0, fixedProbesOf(grammar).all.length);
  // That search tries the rules with `recall` too, whose probes are a level further down.
  const recallsInSearch = grammar.fallbacks.length > 0 && Boolean(grammar.recalls?.length);
  return Math.max(
    depthFrom(starts),
    recallsInSearch ? 2 + depthFrom(fixed) : 0,
    1 + depthFrom(grammar.fallbacks.length > 0 ? [...starts, ...fixed] : fixed),
  );
}

// The blocks that decide an assertion without moving: by the character before, or by a probe (a part
// of the DFA that is tried on the text ahead).
//
// A probe becomes blocks for each of its first few bytes. That settles `(?=\s*\()` on `f (`, and
// leaves a long run of spaces to the general run, whose memo keeps such reading linear.

import { DECODE, FIRST_NON_ASCII } from '../../automata/bytes.js';
import { acceptOf, DEAD, NO_RULE } from '../../automata/dfa.js';
import type { Automaton } from '../automaton.js';
import { BYTES, SENTINEL } from '../loops.js';
import type { Block, BlockId } from './blocks.js';
import { byTests, choice } from './branching.js';
import type { BlockGraph } from './graph.js';

/** How many bytes a probe may read here. */
const MAX_PROBED = 6;

/** How many blocks all probes may have, since engines take long over a large function. */
const MAX_PROBE_BLOCKS = 200;

/** Gives the block for each of an assertion's targets, which may be DEAD. */
type Then = (target: number) => BlockId;

/** The blocks that follow a probe. */
interface Outcomes {
  readonly failed: BlockId;
  readonly matched: BlockId;
}

export class Assertions {
  private probeBlocks = 0;
  private readonly probing: (id: number, offset: number, outcomes: Outcomes) => BlockId;

  constructor(
    private readonly automaton: Automaton,
    private readonly graph: BlockGraph,
  ) {
    this.probing = graph.lazy((id, offset, outcomes) => this.readOn(id, offset, outcomes));
  }

  /** The block of a state that looks behind or runs a probe, or undefined for any other state. */
  decide(id: number, then: Then): BlockId | undefined {
    const { states, probes } = this.automaton.dfa;
    const state = states[id];
    if (state.type === 'behind') return this.lookBack(id, then);
    if (state.type !== 'lookahead') return undefined;
    const [failed, matched] = Array.from(state.next, (target) => then(target));
    return this.probe(probes[state.probe], 0, { failed, matched });
  }

  /** The place is never the start of the input. */
  private lookBack(id: number, then: Then): BlockId {
    const { graph } = this;
    const { dfa, view } = this.automaton;
    const possible = new Set(dfa.states[id].next.subarray(0, dfa.alphabet.edge));
    const blocks = new Map(Array.from(possible, (target) => [target, then(target)]));
    const [first, ...others] = blocks.values();
    if (others.every((other) => other === first)) return first;

    const findsLead =
      view.isContinuation(FIRST_NON_ASCII) && view.target(id, FIRST_NON_ASCII) === DECODE;
    const targets = BYTES.map((byte) =>
      findsLead && view.isContinuation(byte)
        ? undefined
        : (blocks.get(view.target(id, byte)) ?? graph.leave('multibyte')),
    );
    return choice(graph, 'byte', targets, [{ type: 'load previous', findsLead }]);
  }

  /** Goes on with a probe that has read `offset` bytes and is in the state `id`. */
  private probe(id: number, offset: number, outcomes: Outcomes): BlockId {
    return this.outcomeIn(id, outcomes) ?? this.probing(id, offset, outcomes);
  }

  private outcomeIn(id: number, { failed, matched }: Outcomes): BlockId | undefined {
    if (id === DEAD) return failed;
    if (id === DECODE) return this.graph.leave('multibyte');
    const state = this.automaton.dfa.states[id];
    if ('probe' in state) return this.graph.leave('lookahead');
    return acceptOf(state) === NO_RULE ? undefined : matched;
  }

  private readOn(id: number, offset: number, outcomes: Outcomes): Block {
    const { graph } = this;
    const { dfa, view } = this.automaton;
    if (++this.probeBlocks > MAX_PROBE_BLOCKS) return { next: graph.leave('size') };
    const leave = graph.leave('lookahead');
    const onByte = (state: number, byte: number): BlockId => {
      const outcome = this.outcomeIn(state, outcomes);
      if (outcome !== undefined) return outcome;
      const { type } = dfa.states[state];
      if (type === 'behind' || byte === SENTINEL) return leave;
      const target = view.characterTarget(state, byte);
      if (type === 'ahead') return onByte(target, byte);
      const goesOn = byte < view.singleByteSymbols.length && offset + 1 < MAX_PROBED;
      return goesOn
        ? this.probe(target, offset + 1, outcomes)
        : (this.outcomeIn(target, outcomes) ?? leave);
    };
    const targets = BYTES.map((byte) => onByte(id, byte));
    return { steps: [{ type: 'load', offset }], ...byTests(graph, 'byte', targets) };
  }
}

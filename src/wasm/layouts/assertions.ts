// The blocks of the layouts `code` and `switch` that decide an assertion without moving: by the
// character before, or by a probe (a part of the DFA that is tried on the text ahead).
//
// A probe becomes blocks for each of its first few bytes. That settles `(?=\s*\()` on `f (`, and
// leaves a long run of spaces to the general run, whose memo keeps such reading linear.

import { DECODE, FIRST_LEAD, FIRST_WIDE } from '../../automata/bytes.js';
import { acceptOf, DEAD, NO_RULE } from '../../automata/dfa.js';
import { type Label, label } from '../dsl/flow.js';
import { local, type Local, repeatWhile } from '../dsl/language.js';
import { decrease, loadByte, sub, within } from '../dsl/operators.js';
import type { Parts } from '../scanner/parts.js';
import { SENTINEL } from '../scanner/rows.js';
import { BYTES, byTests, choice } from './branching.js';
import { LEAVE } from './endings.js';

/** How many bytes a probe may read here. */
const MAX_PROBED = 6;

/** How many blocks all probes may have, since engines take long over a large function. */
const MAX_PROBE_BLOCKS = 200;

/** Gives the block for each of an assertion's targets, which may be DEAD. */
type Then = (target: number) => Label;

export class Assertions {
  private readonly neighbour = local();
  private probeBlocks = 0;

  /** `address` is the place of the assertion, and is never the start of the input. */
  constructor(
    private readonly parts: Parts,
    private readonly address: Local,
  ) {}

  /** The block of a state that looks behind or runs a probe, or undefined for any other state. */
  decide(id: number, then: Then): Label | undefined {
    const state = this.parts.dfa.states[id];
    if (state.type === 'behind') return this.lookBack(id, then);
    if (state.type !== 'lookahead') return undefined;
    const [failed, matched] = Array.from(state.next, (target) => then(target));
    return this.probe(this.parts.dfa.probes[state.probe], 0, failed, matched);
  }

  private lookBack(id: number, then: Then): Label {
    const { dfa, view, memory } = this.parts;
    const { address, neighbour } = this;
    const possible = new Set(dfa.states[id].next.subarray(0, dfa.alphabet.edge));
    const labels = new Map(Array.from(possible, (target) => [target, then(target)]));
    const [first, ...others] = labels.values();
    if (others.every(({ name }) => name === first.name)) return first;

    const findsLead = view.isTail(FIRST_WIDE) && view.target(id, FIRST_WIDE) === DECODE;
    const targets = BYTES.map((value) =>
      findsLead && view.isTail(value) ? undefined : (labels.get(view.target(id, value)) ?? LEAVE),
    );
    const body = [
      neighbour.set(sub(address, 1)),
      findsLead &&
        repeatWhile(within(loadByte(neighbour), FIRST_WIDE, FIRST_LEAD - 1), decrease(neighbour)),
      neighbour.set(loadByte(neighbour)),
    ];
    return choice(`look back ${findsLead}`, neighbour, targets, memory, body);
  }

  /** Goes on with a probe that has read `offset` bytes and is in the state `id`. */
  private probe(id: number, offset: number, failed: Label, matched: Label): Label {
    const { dfa, view, memory } = this.parts;
    const outcomeIn = (state: number): Label | undefined => {
      if (state === DEAD) return failed;
      if (state === DECODE || 'probe' in dfa.states[state]) return LEAVE;
      return acceptOf(dfa.states[state]) === NO_RULE ? undefined : matched;
    };
    const onByte = (state: number, value: number): Label => {
      const outcome = outcomeIn(state);
      if (outcome) return outcome;
      const { type } = dfa.states[state];
      if (type === 'behind' || value === SENTINEL) return LEAVE;
      const target = view.characterTarget(state, value);
      if (type === 'ahead') return onByte(target, value);
      const goesOn = value < view.narrowSymbols.length && offset + 1 < MAX_PROBED;
      return goesOn
        ? this.probe(target, offset + 1, failed, matched)
        : (outcomeIn(target) ?? LEAVE);
    };
    return (
      outcomeIn(id) ??
      label(`probe ${id} ${offset}(${failed.name}, ${matched.name})`, () => {
        if (++this.probeBlocks > MAX_PROBE_BLOCKS) return { next: LEAVE };
        const targets = BYTES.map((value) => onByte(id, value));
        return {
          body: this.neighbour.set(loadByte(this.address, offset)),
          ...byTests(this.neighbour, targets, () => false, memory),
        };
      })
    );
  }
}

// A branch with fewer targets is mispredicted less often. So bytes that lead to different states get
// one target, where the next byte shows that those states go on in the same way.

import { DECODE, FIRST_NON_ASCII } from '../../automata/bytes.js';
import { acceptOf, NO_RULE } from '../../automata/dfa.js';
import type { Automaton } from '../automaton.js';
import { BYTES, SENTINEL } from '../loops.js';
import { memoised } from '../memoised.js';
import type { BlockId, Test } from './blocks.js';
import { choice, takesTable, type Targets } from './branching.js';
import { BlockGraph } from './graph.js';

/** A loop that fewer bytes lead to is not common enough to be worth the test. Digits have enough. */
const MIN_OWN = 8;

/** How many of a table entry's bits `pairTest` shares out. */
const BITS = 8;

/**
 * Tests that the next byte is not one of those that `allowed` has for the byte. Bytes with the same
 * list form a group. One table gives the bit of a byte's group, and another the bits of the groups
 * that allow the next byte. Groups that have to share a bit allow only what all of them do.
 *
 * For example, any byte but `=` ends both `<` and `!`, so they form a group, and `+` forms another.
 */
export function pairTest(allowed: readonly (readonly boolean[] | undefined)[]): Test {
  let groups = 0;
  // The lowest bit is kept for the group that allows everything.
  const bitOf = memoised((list: readonly boolean[]) =>
    list.every(Boolean) ? 1 : 2 << (groups++ % (BITS - 1)),
  );
  const second = Array<number>(256).fill(0xff);
  const first = allowed.map((list) => {
    if (!list) return 0;
    const bit = bitOf(list);
    list.forEach((isAllowed, byte) => (second[byte] &= isAllowed ? 0xff : ~bit));
    return bit;
  });
  return { type: 'no pair', first, second: groups > 0 ? second : undefined };
}

/**
 * Sends more bytes to the loops that a state leads to. In JSON, `-` and `0` can go to the loop over
 * digits, unless `0` follows `-`, or a digit follows `0`. In Python, `f` can go to the loop over
 * names, unless a quote follows. `row` has the state that each byte leads to, and `targets` its block.
 * `intoLoop` gives the block that steps into a state's loop, if it has one.
 */
export function mergeIntoLoops(
  automaton: Automaton,
  graph: BlockGraph,
  row: readonly number[],
  targets: Targets,
  intoLoop: (id: number) => BlockId | undefined,
): Targets {
  // Among a few tests, one more for the next byte would gain nothing.
  if (!takesTable(targets)) return targets;
  const merged = [...targets];
  for (const id of new Set(row)) {
    const loop = acceptedIn(automaton, id) === NO_RULE ? undefined : intoLoop(id);
    const own = BYTES.filter((byte) => loop !== undefined && merged[byte] === loop);
    if (own.length < MIN_OWN) continue;
    const agreements = memoised((other: number) => whereAlike(automaton, id, other));
    const others = targets.map((target, byte) => {
      const isFree = merged[byte] === target && byte !== SENTINEL && byte < FIRST_NON_ASCII;
      return isFree && target !== undefined && row[byte] !== id && agreements(row[byte])
        ? target
        : undefined;
    });
    if (others.every((target) => target === undefined)) continue;

    const allowed = others.map((target, byte) =>
      target === undefined ? undefined : agreements(row[byte]),
    );
    for (const byte of own) allowed[byte] = BYTES.map(() => true);
    const branches = [{ test: pairTest(allowed), target: choice(graph, 'byte', others) }];
    const block = graph.add({ branches, next: loop });
    for (const byte of BYTES) if (allowed[byte]) merged[byte] = block;
  }
  return merged;
}

/**
 * For each next byte, whether it makes no difference to be in the state `loop` in place of `other`.
 * Undefined unless that holds for most of the loop's bytes, or for most of all bytes.
 */
function whereAlike(automaton: Automaton, loop: number, other: number): boolean[] | undefined {
  const { dfa, view } = automaton;
  if (dfa.states[other]?.type !== 'read') return undefined;
  const ours = view.row(loop);
  // If the two accept differently, the next state has to have a match that overrules both.
  const acceptsAlike = acceptedIn(automaton, other) === acceptedIn(automaton, loop);
  const isAlike = view.row(other).map((target, byte) => {
    if (target !== ours[byte] || target === DECODE) return false;
    return acceptsAlike || acceptedIn(automaton, target) !== NO_RULE;
  });
  const mostOf = (bytes: readonly number[]): boolean =>
    2 * bytes.filter((byte) => isAlike[byte]).length > bytes.length;
  const inLoop = BYTES.filter((byte) => byte < FIRST_NON_ASCII && ours[byte] === loop);
  return mostOf(inLoop) || mostOf(BYTES) ? isAlike : undefined;
}

function acceptedIn({ dfa }: Automaton, id: number): number {
  return dfa.states[id]?.type === 'read' ? acceptOf(dfa.states[id]) : NO_RULE;
}

// Reads the blocks of a plan back into what each state does. The summary is made from the blocks
// that are emitted, so it can't say anything else than the module does.

import { DEAD, reachable } from '../automata/dfa.js';
import { situationOf } from '../grammar/conditions.js';
import { intersect } from '../pattern/code-set.js';
import type { Automaton } from '../plan/automaton.js';
import {
  type Block,
  type BlockId,
  type Branch,
  type Reason,
  type Skip,
  type Step,
  targetsOf,
} from '../plan/code/blocks.js';
import { memoised } from '../plan/memoised.js';

export interface StateSummary {
  /** A state of the module's DFA, or the beginning of an attempt in a family of conditions. */
  readonly state?: number;
  readonly family?: number;
  /** The loop that it skips. */
  readonly loop?: Skip;
  /** How many tests it makes on the byte, and whether a `br_table` follows them. */
  readonly tests: number;
  readonly hasTable: boolean;
  /** Whether it runs a probe, for a lookahead or a closer. */
  readonly probes: boolean;
  readonly next: readonly number[];
  readonly ends: readonly Ending[];
  readonly leaves: readonly { readonly reason: Reason; readonly rule?: number }[];
}

/** A step that takes a match, and how far the attempt has backed up before it. */
export interface Ending {
  readonly step: Step;
  readonly backUp?: Extract<Step, { type: 'back up' }>['to'];
}

const ENDS_A_MATCH: readonly Step['type'][] = [
  'act',
  'act by byte',
  'act on fallback',
  'split',
  'finish in table',
];

/** The families first, and then the states in order. */
export function summariseStates(blocks: readonly Block[]): StateSummary[] {
  const owned = new Map<number, BlockId[]>();
  blocks.forEach(({ state, family, level }, id) => {
    const owner = family === undefined ? state : family - blocks.length;
    if (owner === undefined || level) return;
    owned.set(owner, [...(owned.get(owner) ?? []), id]);
  });
  return [...owned].sort(([a], [b]) => a - b).map(([, own]) => summarise(blocks, own));
}

function summarise(blocks: readonly Block[], own: readonly BlockId[]): StateSummary {
  const { state, family } = blocks[own[0]];
  const ownSteps = own.flatMap((id) => blocks[id].steps ?? []);
  const next = new Set<number>();
  const ends = new Map<string, Ending>();
  const leaves: StateSummary['leaves'][number][] = [];
  let probes = false;

  // Follows the shared blocks, up to the end of a match or the next state.
  const pending = new Map<BlockId, Ending['backUp']>(own.map((id) => [id, undefined]));
  for (const [id, earlier] of pending) {
    const block = blocks[id];
    if (!block.level && !own.includes(id) && (block.state ?? block.family) !== undefined) {
      if (block.state !== undefined) next.add(block.state);
      continue;
    }
    if (block.leaves) leaves.push({ reason: block.leaves, rule: block.rule });
    probes ||= Boolean(block.level);
    const steps = block.steps ?? [];
    const backUp = (!block.level && steps.find((it) => it.type === 'back up')?.to) || earlier;
    const step = steps.find(({ type }) => ENDS_A_MATCH.includes(type));
    if (step) ends.set(JSON.stringify([step, backUp]), { step, backUp });
    else
      for (const target of targetsOf(block)) if (!pending.has(target)) pending.set(target, backUp);
  }

  const isOnByte = ({ test }: Branch): boolean => test.type === 'among' && test.subject === 'byte';
  const hasTable = ({ table }: Block): boolean => table?.subject === 'byte';
  return {
    state,
    family,
    loop: ownSteps.filter((it) => it.type === 'skip').sort((a, b) => b.offset - a.offset)[0],
    tests: Math.max(...own.map((id) => blocks[id].branches?.filter(isOnByte).length ?? 0)),
    hasTable: own.some((id) => hasTable(blocks[id]) || hasTable(blocks[blocks[id].next ?? id])),
    probes,
    next: [...next].sort((a, b) => a - b),
    ends: [...ends.values()],
    leaves,
  };
}

/** Gives the conditions in which an attempt may come to a state. */
export function conditionsLeadingTo({
  grammar,
  dfa,
  families,
}: Automaton): (summary: StateSummary) => number[] {
  const possible = [...dfa.starts.keys()].filter((condition) => situationOf(grammar, condition));
  const statesFrom = memoised((start: number) => new Set(reachable(dfa.states, [start])));
  return ({ state, family }) =>
    possible.filter((it) =>
      state === undefined ? families.indexOf[it] === family : statesFrom(dfa.starts[it]).has(state),
    );
}

/** For each state, one of the shortest texts that lead an attempt there. */
export function textsLeadingTo({ dfa }: Automaton): Map<number, string> {
  const samples = dfa.alphabet.classes.map((set) => {
    const [[code]] = [...intersect(set, [[0x21, 0x7e]]), ...intersect(set, [[0x20, 0x20]]), ...set];
    return String.fromCodePoint(code);
  });
  const isPlain = (symbol: number): number => Number(/[ -~]/.test(samples[symbol]));
  const symbols = [...samples.keys()].sort((a, b) => isPlain(b) - isPlain(a));
  const texts = new Map(dfa.starts.map((start) => [start, '']));
  for (const [id, text] of texts) {
    if (id === DEAD) continue;
    const { type, next } = dfa.states[id];
    for (const symbol of type === 'read' ? symbols : next.keys()) {
      if (!texts.has(next[symbol]))
        texts.set(next[symbol], type === 'read' ? text + samples[symbol] : text);
    }
  }
  return texts;
}

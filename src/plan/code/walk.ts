// Turns the states of one run, an attempt or a probe, into blocks. In `code` a state branches
// straight to the next, so the place in the program is the state. `switch` is the textbook's doubly
// nested case: the same states, each reached through a `br_table` on a state variable.
//
// A state's blocks skip its loop, load the byte that ended it, and branch on that byte. Where the
// byte leads nowhere, the run ends (see endings.ts).

import type { Backup } from '../../automata/backups.js';
import { DECODE, FIRST_NON_ASCII, MAX_WIDTH } from '../../automata/bytes.js';
import { acceptOf, DEAD, isLast, NO_RULE, reachable } from '../../automata/dfa.js';
import { type CodeSet, contains, sizeOf } from '../../pattern/code-set.js';
import type { Automaton } from '../automaton.js';
import { BYTES, isLongLoop, SENTINEL, skippedBy } from '../loops.js';
import { memoised } from '../memoised.js';
import { ADVANCE, type Block, type BlockId, LOAD, type Test, type Width } from './blocks.js';
import {
  type Branching,
  bySparseTable,
  byTable,
  byTests,
  choice,
  type Targets,
} from './branching.js';
import { Endings, NO_MATCH_YET, type Outcomes } from './endings.js';
import { BlockGraph } from './graph.js';
import { mergeIntoLoops } from './merging.js';
import { pairEndingLoop, skipAfter, skipAfterFirstByte, skipFrom } from './skips.js';

/**
 * The choices by a decoded character have only so many ranges of classes in all, since engines take
 * too long to optimise a larger function. Measured on a thousand Chinese keywords.
 */
const MAX_DECODED_RANGES = 10_000;

/** What a walk is of. */
export interface Run extends Outcomes {
  /** Whether a state branches straight to the next, and not through the state variable. */
  readonly isDirect: boolean;
  /** The loop that the stop map is for. */
  readonly mapped?: CodeSet;
  /** The block that goes on in a state which is not among `states`. */
  beyond(id: number): BlockId;
  /** The block that tests a lookahead at the run's address, and then goes on in the run. */
  lookAhead(first: number, matched: BlockId, failed: BlockId): BlockId;
  /** May replace some of a state's `targets`. `row` has the state that each byte leads to. */
  refine?(row: readonly number[], targets: Targets): Targets;
}

export class Walk {
  private readonly endings: Endings;
  /** The states that have blocks, each with its value of the state variable. */
  private readonly numbers: ReadonlyMap<number, number>;
  private readonly decodable: ReadonlySet<number>;
  private readonly state: (id: number) => BlockId;
  private readonly branch: (id: number) => BlockId;
  /** A second copy of `branch`, for a loop that has just been entered. */
  private readonly firstBranch: (id: number) => BlockId;
  private readonly dispatch: () => BlockId;

  constructor(
    private readonly automaton: Automaton,
    private readonly graph: BlockGraph,
    private readonly run: Run,
  ) {
    this.endings = new Endings(automaton, graph, run);
    this.numbers = new Map(run.states.map((id, number) => [id, number]));
    this.decodable = withinDecodingBudget(run.states, automaton);
    this.state = graph.lazy((id) => ({ state: id, ...this.enterState(id) }));
    const branch = memoised((id: number): Block => ({ state: id, ...this.leaveLoop(id) }));
    this.branch = graph.lazy(branch);
    this.firstBranch = graph.lazy(branch);
    this.dispatch = graph.lazy(() =>
      byTable(
        'state',
        run.states.map((id) => this.state(id)),
      ),
    );
  }

  /** Begins the run in one of its first states. */
  begin(id: number): BlockId {
    return this.pass(id, NO_MATCH_YET);
  }

  /** The same, for a caller that has already branched on the first byte. */
  beginWith(id: number, byte: number): BlockId {
    return this.onByte(id, byte, NO_MATCH_YET);
  }

  /** Branches on the byte. `row` has the state that each byte leads to, and `targets` its block. */
  byByte(row: readonly number[], targets: Targets): Branching {
    const intoLoop = (id: number): BlockId | undefined =>
      this.skipped(id).length > 0 ? this.step(undefined, id) : undefined;
    const refined = this.run.refine?.(row, targets) ?? targets;
    const merged = mergeIntoLoops(this.automaton, this.graph, row, refined, intoLoop);
    // Most tokens that no shortcut takes are names or strings.
    const entersLongLoop = (byte: number): boolean => isLongLoop(this.skipped(row[byte]));
    const likely = new Set(BYTES.filter(entersLongLoop).map((byte) => merged[byte]));
    return byTests(this.graph, 'byte', merged, (byte) => likely.has(merged[byte]));
  }

  /** Goes to a state without moving. `backup` is that of the way there, if it is known. */
  private pass(id: number, backup: Backup | undefined): BlockId {
    if (id === DEAD) return this.endings.die(id, backup);
    return this.endings.noteOnTheWay(backup, id, this.goTo(id));
  }

  private goTo(id: number): BlockId {
    const number = this.numbers.get(id);
    if (number === undefined) return this.run.beyond(id);
    if (this.run.isDirect) return this.state(id);
    return this.graph.add({ steps: [{ type: 'set state', number }], next: this.dispatch() });
  }

  private advance(over: Width, id: number): BlockId {
    return this.graph.run([{ type: 'advance', over }], this.goTo(id));
  }

  /**
   * Steps over one byte, from one state into another. If that has a loop, the skip starts from the
   * old address, so that it need not wait for the new one.
   *
   * Where an escape can lead back to the loop, the states form a cycle, whose head costs a check of
   * the stack and often a dispatch. The first skip and its branch are peeled off, so that only a token
   * with an escape enters the cycle.
   */
  private readonly step = memoised((from: number | undefined, id: number): BlockId => {
    const { graph } = this;
    const bytes = this.skipped(id);
    if (bytes.length === 0) return this.advance('byte', id);
    if (from === undefined || !this.statesAfter(id).has(from)) {
      const pair = pairEndingLoop(this.automaton, id);
      const skip = (from === undefined ? skipAfterFirstByte : skipAfter)(bytes, this.run.mapped);
      const steps = [pair ? { ...skip, first: { by: 'pair', pair } as const } : skip];
      return graph.add({
        state: id,
        steps,
        next: this.firstBranch(id),
      });
    }
    if (!isLongLoop(bytes) || from === id) return this.advance('byte', id);
    // Escapes come in runs, so one byte is tested before the skip.
    const staysIn: Test = { type: 'among', subject: 'byte', values: bytes };
    const branches = [{ test: staysIn, target: this.state(id) }];
    return graph.add({ state: id, steps: [ADVANCE, LOAD], branches, next: this.branch(id) });
  });

  /** A state, and those with blocks that it leads to. */
  private readonly statesAfter = memoised(
    (id: number): ReadonlySet<number> =>
      new Set(reachable(this.automaton.dfa.states, [id], (it) => this.numbers.has(it))),
  );

  /** The bytes that a state skips before it branches. */
  private readonly skipped = memoised((id: number): CodeSet => {
    if (!this.run.isDirect || !this.numbers.has(id)) return [];
    const bytes = skippedBy(this.automaton.view, id);
    if (this.automaton.dfa.states[id].type === 'read') return bytes;
    // A loop that contains an assertion may pass matches, so skipping it discards the last accepted
    // position. A loop over a single byte value is too rare to justify that, and a run that ends at
    // its first match can't afford it.
    return sizeOf(bytes) === 1 || this.run.endsAtFirstMatch ? [] : bytes;
  });

  private enterState(id: number): Block {
    const { states, probes } = this.automaton.dfa;
    const state = states[id];
    const onward = (next: number): BlockId =>
      next === DEAD ? this.endings.die(id) : this.pass(next, this.endings.backups[id]);
    if (state.type === 'behind') return { next: this.lookBehind(id, onward) };
    if (state.type === 'lookahead') {
      const [failed, matched] = Array.from(state.next, onward);
      return { next: this.run.lookAhead(probes[state.probe], matched, failed) };
    }
    if (isLast(state)) return { next: this.endings.die(id) };
    if (!this.run.isDirect) {
      return {
        steps: [LOAD],
        ...byTable(
          'byte',
          BYTES.map((byte) => this.onByte(id, byte)),
        ),
      };
    }
    const bytes = this.skipped(id);
    return { steps: [bytes.length > 0 ? skipFrom(bytes) : LOAD], next: this.branch(id) };
  }

  /** Branches on the byte that has ended a state's loop. */
  private leaveLoop(id: number): Block {
    const { dfa, view } = this.automaton;
    const skipped = this.skipped(id);
    const row = BYTES.map((byte) => view.targetPastAssertions(id, byte));
    const byClass = new Map<unknown, BlockId>();
    const targets = BYTES.map((byte) => {
      if (contains(skipped, byte)) return undefined;
      // A run is inside a character only in a state that loops over its bytes.
      if (view.isContinuation(byte) && row[byte] === DEAD) return undefined;
      const alike = byte === SENTINEL ? byte : view.symbolsOf[byte];
      if (!byClass.has(alike)) byClass.set(alike, this.onByte(id, byte));
      return byClass.get(alike);
    });
    const mayHavePassedMatches = skipped.length > 0 && dfa.states[id].type === 'ahead';
    const steps = mayHavePassedMatches ? this.endings.forget(id) : [];
    return { steps, ...this.byByte(row, targets) };
  }

  /** The block that a byte leads to from a state. `known` is the backup, if the path here determines it. */
  private onByte(id: number, byte: number, known?: Backup): BlockId {
    const { endings } = this;
    const { dfa, view } = this.automaton;
    if (id === DEAD) return endings.die(id, known);
    if (!this.numbers.has(id)) return this.run.beyond(id);
    const state = dfa.states[id];
    const backup = (acceptOf(state) === NO_RULE && known) || endings.backups[id];
    const onward = (next: number): BlockId =>
      next === DEAD ? endings.die(id, backup) : this.onByte(next, byte, backup);
    if (state.type === 'behind') return this.lookBehind(id, onward);
    if (state.type === 'lookahead') return this.pass(id, backup);
    if (state.type === 'ahead' && view.isContinuation(byte)) return onward(DEAD);

    const target = view.target(id, byte);
    if (target === DECODE) {
      const whole = view.characterTarget(id, byte);
      if (whole === DECODE) return this.decode(id, backup);
      return endings.noteOnTheWay(backup, whole, this.advance('character', whole));
    }
    if (state.type === 'ahead' || target === DEAD) return onward(target);
    // The sentinel's value is rare in text, and going on after it would put a cycle round most loops.
    const isText = this.automaton.grammar.encoding === 'utf8';
    if (byte === SENTINEL && isText && !isLast(dfa.states[target]))
      return this.graph.leave('zero byte');
    const step = this.step(backup === NO_MATCH_YET ? undefined : id, target);
    const noted = endings.noteOnTheWay(backup, target, step);
    return byte === SENTINEL ? this.graph.beforeStop(noted) : noted;
  }

  /** Goes on by the character before the address, which is never the start of the input. */
  private lookBehind(id: number, onward: (next: number) => BlockId): BlockId {
    const { graph } = this;
    const { dfa, view } = this.automaton;
    const possible = new Set(dfa.states[id].next.subarray(0, dfa.alphabet.edge));
    const blocks = new Map(Array.from(possible, (target) => [target, onward(target)]));
    const [first, ...others] = blocks.values();
    if (others.every((other) => other === first)) return first;

    const findsLead =
      view.isContinuation(FIRST_NON_ASCII) && view.target(id, FIRST_NON_ASCII) === DECODE;
    const targets = BYTES.map((byte) =>
      findsLead && view.isContinuation(byte)
        ? undefined
        : (blocks.get(view.target(id, byte)) ?? graph.leave('lookbehind')),
    );
    return choice(graph, 'byte', targets, [{ type: 'load previous', findsLead }]);
  }

  /** Decodes a character that has no stand-in, and goes on by its class. */
  private readonly decode = memoised((id: number, backup: Backup | undefined): BlockId => {
    const { endings, graph } = this;
    const { dfa, view } = this.automaton;
    const { type, next } = dfa.states[id];
    if (!this.decodable.has(id)) return graph.leave('size');
    const blockOf = (target: number): BlockId => {
      if (target === DEAD) return endings.die(id, backup);
      if (type === 'ahead') return this.pass(target, backup);
      return endings.noteOnTheWay(backup, target, this.advance('decoded', target));
    };
    const targets = new Set(view.multibyteSymbols.map((symbol) => next[symbol]));
    const blocks = new Map(Array.from(targets, (target) => [target, blockOf(target)]));
    // The classes that have no multibyte character never come up, so any block will do for them.
    const anyBlock = blocks.get(next[view.multibyteSymbols.at(-1)!])!;
    const bySymbol = Array<BlockId>(dfa.alphabet.size).fill(anyBlock);
    for (const symbol of view.multibyteSymbols) bySymbol[symbol] = blocks.get(next[symbol])!;
    const decode = graph.add({ steps: [{ type: 'decode' }], ...bySparseTable('class', bySymbol) });
    return graph.beforeStop(decode, MAX_WIDTH - 1);
  });
}

/** The states that may decode. Those with the same targets share their code, and count once. */
function withinDecodingBudget(ids: readonly number[], { dfa, view }: Automaton): Set<number> {
  let ranges = 0;
  const fits = memoised((type: string, changes: number[][]): boolean => {
    if (ranges > MAX_DECODED_RANGES) return false;
    ranges += changes.length;
    return true;
  });
  const isDecodable = (id: number): boolean => {
    const { type, next } = dfa.states[id];
    const changes = view.multibyteSymbols.filter((it, i, all) => next[it] !== next[all[i - 1]]);
    return fits(
      type,
      changes.map((symbol) => [symbol, next[symbol]]),
    );
  };
  return new Set(ids.filter(isDecodable));
}

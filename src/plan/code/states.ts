// Plans the layouts in which each state is a block of code. In `code` a state branches straight to
// the next, so the place in the program is the state. `switch` is the textbook's doubly nested case:
// the same blocks, each reached through a `br_table` on a state variable.

import type { Backup } from '../../automata/backups.js';
import { DECODE, FIRST_NON_ASCII, MAX_WIDTH } from '../../automata/bytes.js';
import { acceptOf, DEAD, isLast, NO_RULE, reachable, successors } from '../../automata/dfa.js';
import { conditionAfter, transitionOf } from '../../automata/transitions.js';
import { type CodeSet, contains, sizeOf } from '../../pattern/code-set.js';
import type { Automaton } from '../automaton.js';
import { BYTES, isLongLoop, loopOf, SENTINEL, skippedBy } from '../loops.js';
import { memoised } from '../memoised.js';
import type { StopMap } from '../stop-maps.js';
import { Assertions } from './assertions.js';
import type { Block, BlockId, Step } from './blocks.js';
import { among, bySparseTable, byTable, byTests, choice, type Targets } from './branching.js';
import { Endings, NO_MATCH_YET } from './endings.js';
import { BlockGraph } from './graph.js';
import { type Shortcut, shortcutsOf } from './shortcuts.js';

/** Engines take too long to optimise a larger function. States further from a start are left out. */
const MAX_STATES = 600;

/** For the same reason, only this many families of conditions have shortcuts. */
const MAX_SHORTCUTS = 16;

/** And the choices by a decoded character have only so many ranges of classes in all. */
const MAX_DECODED_RANGES = 10_000;

const SINGLE_STEPS = 2;

const ADVANCE: Step = { type: 'advance', over: 'byte' };
const LOAD: Step = { type: 'load', offset: 0 };

export interface Style {
  /** Whether a state branches straight to the next, and not through a state variable. */
  readonly isDirect: boolean;
  readonly stopMaps: readonly StopMap[];
  /** Whether the code counts its matches and ends at a goal, as the layout `lanes` needs. */
  readonly pauses: boolean;
}

export function planBlocks(automaton: Automaton, style: Style): Block[] {
  return new States(automaton, style).finish();
}

class States {
  private readonly graph = new BlockGraph();
  private readonly endings: Endings;
  private readonly assertions: Assertions;
  private readonly numbers: Map<number, number>;
  private readonly detours: Map<number, Set<number>>;
  private readonly decoding: Map<number, number>;

  constructor(
    private readonly automaton: Automaton,
    private readonly style: Style,
  ) {
    const { graph } = this;
    const { dfa } = automaton;
    const nearest = reachable(dfa.states, dfa.starts).slice(0, MAX_STATES);
    const included = nearest.filter((id) => dfa.states[id].type !== 'context');
    const matched = style.pauses
      ? graph.add({
          steps: [{ type: 'count match' }],
          branches: [{ test: { type: 'at goal' }, target: graph.leave('goal') }],
          next: this.restart(),
        })
      : this.restart();
    this.endings = new Endings(automaton, graph, included, matched);
    this.assertions = new Assertions(automaton, graph);
    this.numbers = new Map(included.map((id, number) => [id, number]));
    this.detours = detoursOf(style.isDirect ? included : [], automaton);
    this.decoding = groupByWideTargets(included, automaton);
  }

  finish(): Block[] {
    const { graph } = this;
    const looksBehind = this.automaton.dfa.states.some(({ type }) => type === 'behind');
    const restart = this.restart();
    return graph.finish(
      looksBehind ? graph.unless({ type: 'at origin' }, 'origin', restart) : restart,
    );
  }

  private readonly restart = this.graph.lazy(() => {
    const { dfa, families } = this.automaton;
    const starts = this.style.isDirect
      ? families.indexOf.map((index) => this.begin(index))
      : dfa.starts.map((start) => this.pass(start, NO_MATCH_YET));
    return { next: choice(this.graph, 'condition', starts) };
  });

  private byCondition(family: number, blockOf: (start: number) => BlockId): BlockId {
    const { dfa, families } = this.automaton;
    const targets = dfa.starts.map((start, condition) =>
      families.indexOf[condition] === family ? blockOf(start) : undefined,
    );
    return choice(this.graph, 'condition', targets, [{ type: 'depend on mode' }]);
  }

  private readonly begin = memoised((family: number): BlockId => {
    if (family >= MAX_SHORTCUTS)
      return this.byCondition(family, (id) => this.pass(id, NO_MATCH_YET));
    const shortcuts = shortcutsOf(this.automaton, this.automaton.families.all[family]);
    const next = shortcuts.reduceRight(
      (next, shortcut) => this.shortcut(shortcut, family, next),
      this.firstByte(family),
    );
    return this.graph.add({ family, steps: [LOAD], next });
  });

  private shortcut({ misses, act, rules }: Shortcut, family: number, next: BlockId): BlockId {
    const { graph } = this;
    const { grammar, conditions, families } = this.automaton;
    const { all, indexOf } = families;
    const mayLeave = (rule: number): boolean => {
      const transition = transitionOf(grammar.rules[rule].action, conditions);
      const leaves = (from: number): boolean =>
        indexOf[conditionAfter(transition, from)] !== family;
      return transition.pops ? all.length > 1 : all[family].conditions.some(leaves);
    };
    const others = [...indexOf.keys()].filter((condition) => indexOf[condition] !== family);
    // Shortcuts check no bounds, so those of two families could otherwise take turns without end.
    const toOther = {
      test: among('condition', others),
      target: graph.beforeStop(this.endings.matched),
    };
    const take = graph.add({
      family,
      steps: [ADVANCE, act, LOAD],
      branches: rules.some(mayLeave) ? [toOther] : [],
      next,
    });
    return graph.add({
      family,
      branches: misses.map((test) => ({ test, target: next })),
      next: take,
    });
  }

  private readonly firstByte = this.graph.lazy((family: number) => {
    const { dfa, view, families } = this.automaton;
    const { conditions, row } = families.all[family];
    const targets = BYTES.map((byte) => {
      if (view.isContinuation(byte)) return undefined;
      const onByte = (start: number): BlockId => this.onByte(start, byte, NO_MATCH_YET);
      if (row[byte] >= 0 && byte < FIRST_NON_ASCII) return onByte(dfa.starts[conditions[0]]);
      return this.byCondition(family, onByte);
    });
    return { family, ...this.byByte(row, targets) };
  });

  private missing(id: number): BlockId {
    const state = this.automaton.dfa.states[id];
    if (id === DEAD) return this.graph.leave('no match');
    return state.type === 'context'
      ? this.graph.leave('trailing context', state.accept)
      : this.graph.leave('size');
  }

  private goTo(id: number): BlockId {
    if (!this.numbers.has(id)) return this.missing(id);
    if (this.style.isDirect) return this.state(id);
    return this.graph.add({
      steps: [{ type: 'set state', number: this.numbers.get(id)! }],
      next: this.dispatch(),
    });
  }

  private readonly dispatch = this.graph.lazy(() =>
    byTable(
      'state',
      Array.from(this.numbers.keys(), (id) => this.state(id)),
    ),
  );

  private pass(id: number, backup: Backup | undefined): BlockId {
    return this.endings.noteOnTheWay(backup, id, this.goTo(id));
  }

  private advance(over: 'byte' | 'character' | 'decoded', id: number): BlockId {
    if (!this.numbers.has(id)) return this.missing(id);
    return this.graph.add({ steps: [{ type: 'advance', over }], next: this.goTo(id) });
  }

  private readonly step = memoised((id: number): BlockId => {
    if (!this.style.isDirect || !this.numbers.has(id)) return this.advance('byte', id);
    const bytes = this.skipped(id);
    if (bytes.length === 0) return this.advance('byte', id);
    const index = this.style.stopMaps.findIndex((it) => it.bytes.join() === bytes.join());
    const skip = { ...skipOf(bytes, 1), map: index < 0 ? undefined : index };
    return this.graph.add({ state: id, steps: [skip], next: this.branch(id) });
  });

  private readonly skipped = memoised((id: number): CodeSet => {
    const set = skippedBy(this.automaton.view, id);
    return this.automaton.dfa.states[id].type === 'ahead' && sizeOf(set) === 1 ? [] : set;
  });

  private readonly resume = this.graph.lazy((id: number): Block => ({
    state: id,
    steps: [ADVANCE, LOAD],
    branches: [
      {
        test: { type: 'among', subject: 'byte', values: this.skipped(id) },
        target: this.state(id),
      },
    ],
    next: this.branch(id),
  }));

  private readonly state = this.graph.lazy((id: number): Block => {
    const { dfa } = this.automaton;
    const backup = this.endings.backups[id];
    const decided = this.assertions.decide(id, (next) =>
      next === DEAD ? this.endings.die(id) : this.pass(next, backup),
    );
    if (decided !== undefined) return { state: id, next: decided };
    if (isLast(dfa.states[id])) return { state: id, next: this.endings.die(id) };
    if (!this.style.isDirect)
      return {
        state: id,
        steps: [LOAD],
        ...byTable(
          'byte',
          BYTES.map((byte) => this.onByte(id, byte)),
        ),
      };
    const bytes = this.skipped(id);
    return {
      state: id,
      steps: [bytes.length > 0 ? skipOf(bytes, 0) : LOAD],
      next: this.branch(id),
    };
  });

  private readonly branch = this.graph.lazy((id: number): Block => {
    const { dfa, view } = this.automaton;
    const skipped = this.skipped(id);
    const row = BYTES.map((byte) => view.targetPastAssertions(id, byte));
    const targets = BYTES.map((byte) =>
      contains(skipped, byte) ? undefined : this.onByte(id, byte),
    );
    const isStale = skipped.length > 0 && dfa.states[id].type === 'ahead';
    return { state: id, steps: isStale ? this.endings.forget() : [], ...this.byByte(row, targets) };
  });

  private byByte(row: readonly number[], targets: Targets): Block {
    const isLikely = (byte: number): boolean =>
      this.numbers.has(row[byte]) && isLongLoop(loopOf(this.automaton.view, row[byte]));
    return byTests(this.graph, 'byte', this.endings.mergeLastSteps(row, targets), isLikely);
  }

  private onByte(id: number, byte: number, known?: Backup): BlockId {
    if (id === DEAD) return this.endings.die(id, known);
    if (!this.numbers.has(id)) return this.missing(id);
    const { dfa, view } = this.automaton;
    const { endings } = this;
    const state = dfa.states[id];
    const backup =
      acceptOf(state) === NO_RULE ? (known ?? endings.backups[id]) : endings.backups[id];
    const dead = endings.die(id, backup);
    const onward = (next: number): BlockId =>
      next === DEAD ? dead : this.onByte(next, byte, backup);
    if (state.type === 'behind') return this.assertions.decide(id, onward)!;
    if (state.type === 'lookahead') return this.pass(id, backup);
    if (state.type === 'ahead' && view.isContinuation(byte)) return dead;

    const target = view.target(id, byte);
    if (target === DECODE) {
      const whole = view.characterTarget(id, byte);
      if (whole === DECODE) return this.decode(id, backup);
      return endings.noteOnTheWay(backup, whole, this.advance('character', whole));
    }
    if (state.type === 'ahead' || target === DEAD) return onward(target);
    const isReturn = this.detours.get(target)?.has(id) && backup !== NO_MATCH_YET;
    const step = endings.noteOnTheWay(
      backup,
      target,
      isReturn ? this.resume(target) : this.step(target),
    );
    return byte === SENTINEL ? this.graph.beforeStop(step) : step;
  }

  private readonly decode = memoised((id: number, backup: Backup | undefined): BlockId => {
    const { dfa, view } = this.automaton;
    const { endings, graph } = this;
    const { type, next } = dfa.states[id];
    if (!this.decoding.has(id)) return graph.leave('size');
    const blockOf = (target: number): BlockId => {
      if (target === DEAD) return endings.die(id, backup);
      if (type === 'ahead') return this.pass(target, backup);
      return endings.noteOnTheWay(backup, target, this.advance('decoded', target));
    };
    const targets = new Set(view.multibyteSymbols.map((symbol) => next[symbol]));
    const blocks = new Map(Array.from(targets, (target) => [target, blockOf(target)]));
    const bySymbol = Array<BlockId>(dfa.alphabet.size).fill(
      blocks.get(next[view.multibyteSymbols.at(-1)!])!,
    );
    for (const symbol of view.multibyteSymbols) bySymbol[symbol] = blocks.get(next[symbol])!;
    const decode = graph.add({ steps: [{ type: 'decode' }], ...bySparseTable('class', bySymbol) });
    return graph.beforeStop(decode, MAX_WIDTH - 1);
  });
}

function skipOf(bytes: CodeSet, offset: number): Step & { type: 'skip' } {
  return { type: 'skip', bytes, offset, singleSteps: isLongLoop(bytes) ? 0 : SINGLE_STEPS };
}

function detoursOf(ids: readonly number[], { dfa, view }: Automaton): Map<number, Set<number>> {
  const targets = new Map(ids.map((id) => [id, successors(dfa.states[id])]));
  const after = (loop: number): Set<number> => {
    const seen = new Set([loop]);
    for (const id of seen) targets.get(id)?.forEach((target) => seen.add(target));
    seen.delete(loop);
    return seen;
  };
  const loops = ids.filter((id) => isLongLoop(skippedBy(view, id)));
  return new Map(loops.map((id) => [id, after(id)]));
}

function groupByWideTargets(ids: readonly number[], { dfa, view }: Automaton): Map<number, number> {
  const firstWith = new Map<string, number>();
  const groups = new Map<number, number>();
  let ranges = 0;
  for (const id of ids) {
    const { type, next } = dfa.states[id];
    const changes = view.multibyteSymbols.filter(
      (it, index, all) => next[it] !== next[all[index - 1]],
    );
    const key = `${type} ${changes.map((symbol) => [symbol, next[symbol]]).join()}`;
    if (!firstWith.has(key)) {
      if (ranges > MAX_DECODED_RANGES) continue;
      ranges += changes.length;
      firstWith.set(key, id);
    }
    groups.set(id, firstWith.get(key)!);
  }
  return groups;
}

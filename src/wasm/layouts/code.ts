// The layouts in which each state is a block of code. In `code` a state branches straight to the
// next, so the place in the program is the state. `switch` is the textbook's doubly nested case:
// the same blocks, each reached through a `br_table` on a state variable.

import { DECODE, FIRST_WIDE } from '../../automata/bytes.js';
import { acceptOf, DEAD, isLast, NO_RULE, reachable } from '../../automata/dfa.js';
import { type Family } from '../../automata/families.js';
import type { Retreat } from '../../automata/retreats.js';
import { conditionAfter, transitionOf } from '../../automata/transitions.js';
import type { Action } from '../../grammar/action.js';
import { type CodeSet, contains, sizeOf } from '../../pattern/code-set.js';
import { type Block, flow, type Label, label } from '../dsl/flow.js';
import {
  type Callable,
  define,
  give,
  type Int,
  local,
  type Local,
  type Statement,
  when,
} from '../dsl/language.js';
import { add, eq, ge, gt, increase, loadByte, ne, not } from '../dsl/operators.js';
import { conditionOf } from '../scanner/actions.js';
import { MAX_WIDTH, symbolOf, widthByTails, widthOf } from '../scanner/decoder.js';
import type { FastPath } from '../scanner/driver.js';
import type { Parts } from '../scanner/parts.js';
import { loopsOf, SENTINEL, skippedBy } from '../scanner/rows.js';
import { Assertions } from './assertions.js';
import { BYTES, bySparseTable, byTable, byTests, choice } from './branching.js';
import { Endings, LEAVE, NO_MATCH_YET, unless } from './endings.js';
import { fastPath, type Locals } from './fast-path.js';
import { detoursOf, fetchPast, isLongLoop, staysIn } from './loops.js';
import { type Shortcut, shortcutsOf } from './shortcuts.js';
import { StopMaps } from './stop-maps.js';

/** Engines take too long to optimise a larger function. States further from a start are left out. */
const MAX_STATES = 600;

/** For the same reason, only this many families of conditions have shortcuts. */
const MAX_SHORTCUTS = 16;

/** And the choices by a decoded character have only so many ranges of classes in all. */
const MAX_DECODED_RANGES = 10_000;

export function codeLayout(parts: Parts): FastPath {
  const maps = new StopMaps(parts);
  const code = define('code', 'none', (stop) => scan(parts, stop, { direct: true, maps }));
  return (stop) => [maps.prepare(), code(stop)];
}

export function switchLayout(parts: Parts): FastPath {
  return define('switch', 'none', (stop) => scan(parts, stop, { direct: false }));
}

/**
 * A variant of `code` for the layout `lanes`. It also ends after the match that reaches the
 * register `goal`, and returns the number of matches.
 */
export function pausingCode(parts: Parts, maps: StopMaps): Callable<'i32'> {
  return define('code', 'i32', (stop) => {
    const matches = local();
    return [scan(parts, stop, { direct: true, maps, matches }), give(matches)];
  });
}

interface Style {
  readonly direct: boolean;
  readonly maps?: StopMaps;
  /** Counts the matches of a scanner that pauses. */
  readonly matches?: Local;
}

function scan(parts: Parts, stop: Local, style: Style): Statement {
  const looksBehind = parts.dfa.states.some(({ type }) => type === 'behind');
  return fastPath(parts, stop, (locals) => [
    // The general run makes the first attempt, so that here a character stands before every place.
    looksBehind && when(eq(locals.address, parts.registers.origin), locals.leave),
    flow(new Graph(parts, locals, style).restart),
  ]);
}

/** Makes the blocks of the scanner. Each method gives a label, whose block is made on first use. */
class Graph {
  private readonly byte = local();
  private readonly character = local();
  private readonly stateVariable = local();
  private readonly endings: Endings;
  private readonly assertions: Assertions;
  /** The states that have a block, and the number of each. */
  private readonly numbers: Map<number, number>;
  /** For each state with a long loop, the states from which a step to it is a return to that loop. */
  private readonly detours: Map<number, Set<number>>;
  /** For each state that may decode a character, the first that does so alike. */
  private readonly decoding: Map<number, number>;

  constructor(
    private readonly parts: Parts,
    private readonly locals: Locals,
    private readonly style: Style,
  ) {
    const { dfa } = parts;
    const nearest = reachable(dfa.states, dfa.starts).slice(0, MAX_STATES);
    const included = nearest.filter((id) => dfa.states[id].type !== 'context');
    this.endings = new Endings(parts, locals, included, this.restart, style.matches);
    this.assertions = new Assertions(parts, locals.address);
    this.numbers = new Map(included.map((id, number) => [id, number]));
    this.detours = detoursOf(style.direct ? included : [], parts);
    this.decoding = groupByWideTargets(included, parts);
  }

  /** Begins an attempt. */
  readonly restart = label('restart', () => {
    const { all, indexOf } = this.parts.families;
    const starts = this.style.direct
      ? indexOf.map((index) => this.begin(all[index], index))
      : this.parts.dfa.starts.map((start) => this.pass(start, NO_MATCH_YET));
    return { next: choice('start', conditionOf(this.locals.context), starts, this.parts.memory) };
  });

  /** Tells the members of a family apart. `targets` has a block for each of them, by condition. */
  private byCondition(targets: readonly (Label | undefined)[]): Label {
    const { actions, memory } = this.parts;
    const { context } = this.locals;
    return choice('member', conditionOf(context), targets, memory, actions.touch(context));
  }

  /** Tries a family's shortcuts, and then goes on by the first byte of the attempt. */
  private begin(family: Family, index: number): Label {
    const { parts, byte } = this;
    const { address } = this.locals;
    const { starts } = parts.dfa;
    if (index >= MAX_SHORTCUTS) {
      const members = new Set(family.conditions);
      return this.byCondition(
        starts.map((id, it) => (members.has(it) ? this.pass(id, NO_MATCH_YET) : undefined)),
      );
    }
    return label(`begin ${index}`, () => ({
      body: byte.set(loadByte(address)),
      next: shortcutsOf(parts, family, byte, loadByte(address, 1)).reduceRight(
        (next, shortcut, place) => this.shortcut(`${index} ${place}`, shortcut, index, next),
        label(`first ${index}`, () => this.firstByte(family, index)),
      ),
    }));
  }

  /** Takes a match of one byte if there is one, and goes on to `next` while the family holds. */
  private shortcut(
    name: string,
    { tests, action, possible }: Shortcut,
    family: number,
    next: Label,
  ): Label {
    const { actions, conditions, memory } = this.parts;
    const { locals, byte } = this;
    const { all, indexOf } = this.parts.families;
    const mayLeave = (it: Action): boolean => {
      const transition = transitionOf(it, conditions);
      const leaves = (from: number): boolean =>
        indexOf[conditionAfter(transition, from)] !== family;
      return transition.pops ? all.length > 1 : all[family].conditions.some(leaves);
    };
    // Shortcuts check no bounds, so those of two families could otherwise take turns without end.
    const toOther = unless('other family', ge(locals.address, locals.stop), this.endings.matched);
    const take = label(`take ${name}`, () => ({
      body: [
        increase(locals.address),
        actions.perform(action, locals, locals.address, locals.leave),
        byte.set(loadByte(locals.address)),
      ],
      branches: possible.some(mayLeave)
        ? [[ne(memory.lookup(indexOf)(conditionOf(locals.context)), family), toOther]]
        : [],
      next,
    }));
    return label(`shortcut ${name}`, () => ({
      branches: tests.map((it) => [not(it), next]),
      next: take,
    }));
  }

  /** Goes on by the first byte, and asks for the condition only where that makes a difference. */
  private firstByte({ conditions, row }: Family, index: number): Block {
    const { dfa, view } = this.parts;
    const members = new Set(conditions);
    const targets = BYTES.map((value) => {
      if (view.isTail(value)) return undefined;
      const onByte = (start: number): Label => this.onByte(start, value, NO_MATCH_YET);
      if (row[value] >= 0 && value < FIRST_WIDE) return onByte(dfa.starts[conditions[0]]);
      return this.byCondition(
        dfa.starts.map((id, it) => (members.has(it) ? onByte(id) : undefined)),
      );
    });
    return this.byByte(`first ${index}`, row, targets);
  }

  private goTo(id: number): Label {
    if (!this.numbers.has(id)) return LEAVE;
    if (this.style.direct) return this.state(id);
    const dispatch = label('dispatch', () =>
      byTable(
        this.stateVariable,
        [...this.numbers.keys()].map((state) => this.state(state)),
      ),
    );
    return label(`choose ${id}`, () => ({
      body: this.stateVariable.set(this.numbers.get(id)!),
      next: dispatch,
    }));
  }

  /** Goes to a state without moving. `retreat` is that of the way there, if it is known. */
  private pass(id: number, retreat: Retreat | undefined): Label {
    return this.endings.mark(retreat, id, this.goTo(id));
  }

  private advance(name: string, width: Int, id: number): Label {
    if (!this.numbers.has(id)) return LEAVE;
    return label(`${name} ${id}`, () => ({
      body: increase(this.locals.address, width),
      next: this.goTo(id),
    }));
  }

  /** Steps over one byte. A loop that follows starts from the old address, and need not wait for the new. */
  private step(id: number): Label {
    if (!this.style.direct || !this.numbers.has(id)) return this.advance('step', 1, id);
    const { memory } = this.parts;
    const { address } = this.locals;
    return label(`step ${id}`, () => {
      const skipped = this.skipped(id);
      if (skipped.length === 0) return { body: increase(address), next: this.state(id) };
      const byMap = this.style.maps?.skipAfter(skipped, address);
      const body = byMap
        ? [byMap, this.byte.set(loadByte(address))]
        : fetchPast(skipped, address, 1, this.byte, memory);
      return { body, next: this.branch(id) };
    });
  }

  /** The bytes that a state passes over in a loop of its own. */
  private skipped(id: number): CodeSet {
    const set = skippedBy(this.parts.view, id);
    // A loop through an assertion drops the mark, which a loop over one byte is too rare to be worth.
    return this.parts.dfa.states[id].type === 'ahead' && sizeOf(set) === 1 ? [] : set;
  }

  /** Steps back into a long loop. Escapes come in runs, so one byte is tested before the skip. */
  private resume(id: number): Label {
    const { byte } = this;
    const { address } = this.locals;
    return label(`resume ${id}`, () => ({
      body: [increase(address), byte.set(loadByte(address))],
      branches: [[staysIn(this.skipped(id), byte, this.parts.memory), this.state(id)]],
      next: this.branch(id),
    }));
  }

  private state(id: number): Label {
    return label(`state ${id}`, () => {
      const { dfa, memory } = this.parts;
      const { address } = this.locals;
      const retreat = this.endings.retreats[id];
      const decided = this.assertions.decide(id, (next) =>
        next === DEAD ? this.endings.die(id) : this.pass(next, retreat),
      );
      if (decided) return { next: decided };
      if (isLast(dfa.states[id])) return { next: this.endings.die(id) };
      if (!this.style.direct)
        return byTable(
          loadByte(address),
          BYTES.map((value) => this.onByte(id, value)),
        );
      const body = fetchPast(this.skipped(id), address, 0, this.byte, memory);
      return { body, next: this.branch(id) };
    });
  }

  /** Chooses the next block by `byte`, once the state's own loop has been skipped. */
  private branch(id: number): Label {
    return label(`branch ${id}`, () => {
      const { view } = this.parts;
      const skipped = this.skipped(id);
      const row = BYTES.map((value) => view.targetPastAssertions(id, value));
      const targets = BYTES.map((value) =>
        contains(skipped, value) ? undefined : this.onByte(id, value),
      );
      // A loop through an assertion may have passed matches, of which the mark knows nothing.
      const isStale = skipped.length > 0 && this.parts.dfa.states[id].type === 'ahead';
      return { body: isStale && this.endings.unmark(), ...this.byByte(`${id}`, row, targets) };
    });
  }

  /** Branches on `byte`. `row` has the state that each byte leads to, and `targets` its block. */
  private byByte(name: string, row: readonly number[], targets: (Label | undefined)[]): Block {
    const { view, memory } = this.parts;
    // Most tokens that no shortcut takes are names or strings.
    const isLikely = (value: number): boolean =>
      this.numbers.has(row[value]) && isLongLoop(loopsOf(view, row[value]));
    const merged = this.endings.mergeLastSteps(name, row, targets, this.byte);
    return byTests(this.byte, merged, isLikely, memory);
  }

  /** The block that a byte leads to from a state. The way there may have told its retreat, `known`. */
  private onByte(id: number, value: number, known?: Retreat): Label {
    if (id === DEAD) return this.endings.die(id, known);
    if (!this.numbers.has(id)) return LEAVE;
    const { dfa, view } = this.parts;
    const { address, stop } = this.locals;
    const { endings } = this;
    const state = dfa.states[id];
    const retreat =
      acceptOf(state) === NO_RULE ? (known ?? endings.retreats[id]) : endings.retreats[id];
    const dead = endings.die(id, retreat);
    const onward = (next: number): Label =>
      next === DEAD ? dead : this.onByte(next, value, retreat);
    if (state.type === 'behind') return this.assertions.decide(id, onward)!;
    if (state.type === 'lookahead') return this.pass(id, retreat);
    if (state.type === 'ahead' && view.isTail(value)) return dead;

    const target = view.target(id, value);
    if (target === DECODE) {
      const whole = view.characterTarget(id, value);
      if (whole === DECODE) return this.decode(id, retreat);
      return endings.mark(retreat, whole, this.advance('wide step', widthByTails(address), whole));
    }
    if (state.type === 'ahead' || target === DEAD) return onward(target);
    const isReturn = this.detours.get(target)?.has(id) && retreat !== NO_MATCH_YET;
    const step = endings.mark(retreat, target, isReturn ? this.resume(target) : this.step(target));
    return value === SENTINEL ? unless(`sentinel ${step.name}`, ge(address, stop), step) : step;
  }

  /** Decodes a character that has no stand-in, and goes on by its class. */
  private decode(id: number, retreat: Retreat | undefined): Label {
    const { dfa, view, decoder } = this.parts;
    const { address, stop } = this.locals;
    const { character, endings } = this;
    const { type, next } = dfa.states[id];
    if (!this.decoding.has(id)) return LEAVE;
    const dead = endings.die(id, retreat);
    // States with equal targets share the block.
    const name = `decode ${this.decoding.get(id)} ${JSON.stringify(retreat)} or ${dead.name}`;
    const decode = label(name, () => {
      const labelOf = (target: number): Label => {
        if (target === DEAD) return dead;
        if (type === 'ahead') return this.pass(target, retreat);
        return endings.mark(
          retreat,
          target,
          this.advance('decoded step', widthOf(character), target),
        );
      };
      const targets = new Set(view.wideSymbols.map((symbol) => next[symbol]));
      const labels = new Map(Array.from(targets, (target) => [target, labelOf(target)]));
      // The classes that have no wide character never come up.
      const bySymbol = Array<Label>(dfa.alphabet.size).fill(
        labels.get(next[view.wideSymbols.at(-1)!])!,
      );
      for (const symbol of view.wideSymbols) bySymbol[symbol] = labels.get(next[symbol])!;
      return {
        body: character.set(decoder.at(address)),
        ...bySparseTable(symbolOf(character), bySymbol),
      };
    });
    return unless(name, gt(add(address, MAX_WIDTH), stop), decode);
  }
}

/**
 * For each state, the first that has the same targets for the wide characters. The states that would
 * take the choices among those past MAX_DECODED_RANGES are left out.
 */
function groupByWideTargets(ids: readonly number[], { dfa, view }: Parts): Map<number, number> {
  const firstWith = new Map<string, number>();
  const groups = new Map<number, number>();
  let ranges = 0;
  for (const id of ids) {
    const { type, next } = dfa.states[id];
    const changes = view.wideSymbols.filter((it, index, all) => next[it] !== next[all[index - 1]]);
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

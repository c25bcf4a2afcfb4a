// The layouts in which each state is a block of code. In `code` a state branches straight to the
// next, so the place in the program is the state. `switch` is the textbook's doubly nested case:
// the same blocks, each reached through a `br_table` on a state variable.

import { DECODE } from '../../automata/bytes.js';
import { DEAD, isLast, NO_RULE, reachable } from '../../automata/dfa.js';
import { type Retreat, findRetreats } from '../../automata/retreats.js';
import { contains } from '../../pattern/code-set.js';
import { ERROR_ACTION } from '../../grammar/action.js';
import { type ActionFields, fieldsOf, tokenOf } from '../scanner/actions.js';
import { MAX_WIDTH, symbolOf, widthOf } from '../scanner/decoder.js';
import type { FastPath } from '../scanner/driver.js';
import { type Block, flow, type Label, label } from '../dsl/flow.js';
import {
  type Callable,
  define,
  give,
  type Int,
  local,
  type Local,
  type Statement,
} from '../dsl/language.js';
import { add, decrease, ge, gt, increase, loadByte, lookUp, or } from '../dsl/operators.js';
import type { Parts } from '../scanner/parts.js';
import { loopsOf, SENTINEL } from '../scanner/rows.js';
import { byTable, byTests } from './branching.js';
import { fastPath, type Locals } from './fast-path.js';
import { detoursOf, fetchPast, isLongLoop, skippedBy, staysIn } from './loops.js';
import { plainKindOf, shortcuts } from './shortcuts.js';

/** Engines take too long to optimise a larger function. States further from a start are left out. */
const MAX_STATES = 600;

/** For the same reason, only this many of the starts have shortcuts. */
const MAX_SHORTCUTS = 16;

/** Fewer kinds than this are not worth a table. */
const MIN_MERGED = 3;

export function codeLayout(parts: Parts): FastPath {
  return define('code', 'none', (stop) => scan(parts, stop, { direct: true }));
}

export function switchLayout(parts: Parts): FastPath {
  return define('switch', 'none', (stop) => scan(parts, stop, { direct: false }));
}

/**
 * A variant of `code` for the layout `lanes`. It also ends after the match that reaches the
 * register `goal`, and returns the number of matches.
 */
export function pausingCode(parts: Parts): Callable<'i32'> {
  return define('code', 'i32', (stop) => {
    const matches = local();
    return [scan(parts, stop, { direct: true, matches }), give(matches)];
  });
}

interface Style {
  readonly direct: boolean;
  /** Counts the matches of a scanner that pauses. */
  readonly matches?: Local;
}

function scan(parts: Parts, stop: Local, style: Style): Statement {
  return fastPath(parts, stop, (locals) => flow(new Graph(parts, locals, style).restart));
}

/** Makes the blocks of the scanner. Each method gives a label, whose block is made on first use. */
class Graph {
  /** Ends the layout's function, which leaves the current attempt to the general run. */
  private readonly leave = label('leave', () => ({}));
  private readonly byte = local();
  private readonly character = local();
  private readonly stateVariable = local();
  /**
   * For each state, the match to back up to if an attempt ends there, where that is always the
   * same.
   */
  private readonly retreats: (Retreat | undefined)[];
  private readonly plainKinds: (number | undefined)[];
  /** The states that have a block, and the number of each. */
  private readonly numbers: Map<number, number>;
  /**
   * For each state with a long loop, the states from which a step to it is a return to that loop.
   */
  private readonly detours: Map<number, Set<number>>;

  constructor(
    private readonly parts: Parts,
    private readonly locals: Locals,
    private readonly style: Style,
  ) {
    const { dfa, view } = parts;
    this.retreats = findRetreats(dfa, view);
    this.plainKinds = dfa.states.map((state, id) =>
      isLast(state) ? plainKindOf(id, parts) : undefined,
    );
    const nearest = reachable(dfa.states, dfa.starts).slice(0, MAX_STATES);
    const included = nearest.filter((id) => !('probe' in dfa.states[id]));
    this.numbers = new Map(included.map((id, number) => [id, number]));
    this.detours = detoursOf(style.direct ? included : [], parts);
  }

  readonly restart = label('restart', () =>
    byTable(
      this.locals.mode,
      this.parts.dfa.starts.map((start) => this.begin(start)),
    ),
  );

  private begin(start: number): Label {
    const hasShortcuts =
      this.style.direct &&
      (this.numbers.get(start) ?? Infinity) < MAX_SHORTCUTS &&
      this.parts.dfa.states[start].type === 'read' &&
      skippedBy(this.parts.view, start).length === 0;
    if (!hasShortcuts) return this.goTo(start);
    return label(`begin ${start}`, () => ({
      body: shortcuts(this.parts, start, this.locals, this.byte),
      next: this.branch(start),
    }));
  }

  private goTo(id: number): Label {
    if (!this.numbers.has(id)) return this.leave;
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

  private advance(name: string, width: Int, id: number): Label {
    if (!this.numbers.has(id)) return this.leave;
    return label(`${name} ${id}`, () => ({
      body: increase(this.locals.address, width),
      next: this.goTo(id),
    }));
  }

  /** Steps back into a long loop. Escapes come in runs, so one byte is tested before the skip. */
  private resume(id: number): Label {
    const { byte } = this;
    const { address } = this.locals;
    return label(`resume ${id}`, () => ({
      body: [increase(address), byte.set(loadByte(address))],
      branches: [
        [staysIn(skippedBy(this.parts.view, id), byte, this.parts.memory), this.state(id)],
      ],
      next: this.branch(id),
    }));
  }

  private state(id: number): Label {
    return label(`state ${id}`, () => {
      const state = this.parts.dfa.states[id];
      if (state.type === 'behind') {
        const character = this.parts.decoder.before(this.locals.address);
        return byTable(
          symbolOf(character),
          Array.from(state.next, (target) => this.goTo(target)),
        );
      }
      return isLast(state) ? { next: this.die(id) } : this.read(id);
    });
  }

  private read(id: number): Block {
    const { address } = this.locals;
    if (!this.style.direct) return byTable(loadByte(address), this.targetsOf(id));
    const body = fetchPast(skippedBy(this.parts.view, id), address, this.byte, this.parts.memory);
    return { body, next: this.branch(id) };
  }

  /** Chooses the next block by `byte`, once the state's own loop has been skipped. */
  private branch(id: number): Label {
    return label(`branch ${id}`, () => {
      const { view, memory, dfa } = this.parts;
      const [row, skipped] = [view.row(id), skippedBy(view, id)];
      const all = this.targetsOf(id);
      const merged = dfa.states[id].type === 'ahead' ? all : this.mergeLastSteps(id, all);
      const targets = merged.map((target, value) =>
        contains(skipped, value) ? undefined : target,
      );
      // Most tokens that no shortcut takes are names or strings.
      const isLikely = (value: number): boolean =>
        dfa.states[row[value]]?.type === 'read' && isLongLoop(loopsOf(view, row[value]));
      return byTests(this.byte, targets, isLikely, memory);
    });
  }

  /** The block that each of the 256 bytes leads to from this state. */
  private targetsOf(id: number): Label[] {
    const { view, dfa } = this.parts;
    const { address, stop } = this.locals;
    const row = view.row(id);
    const looksAhead = dfa.states[id].type === 'ahead';
    const targets = row.map((target) => {
      if (target === DECODE) return this.decode(id);
      if (looksAhead) return this.goTo(target);
      if (target === DEAD) return this.die(id);
      return this.detours.get(target)?.has(id)
        ? this.resume(target)
        : this.advance('step', 1, target);
    });
    // After a look ahead, the state that reads has the sentinel to deal with.
    if (!looksAhead && row[SENTINEL] !== DEAD) {
      targets[SENTINEL] = this.unless(
        `sentinel ${row[SENTINEL]}`,
        ge(address, stop),
        targets[SENTINEL],
      );
    }
    return targets;
  }

  /** Bytes that each end a plain token, as brackets do, share one target that is easier to predict. */
  private mergeLastSteps(id: number, targets: readonly Label[]): readonly Label[] {
    const { view, memory } = this.parts;
    const { address, stop } = this.locals;
    const kinds = view.row(id).map((target) => this.plainKinds[target]);
    kinds[SENTINEL] = undefined;
    if (new Set(kinds.filter((kind) => kind !== undefined)).size < MIN_MERGED) return targets;

    const name = `last step ${id}`;
    const kind = lookUp(memory.words(kinds.map((it) => it ?? 0)), this.byte);
    const accepted = label(`accept ${name}`, () => this.finish(tokenOf(kind), undefined));
    const step = label(name, () => ({
      body: increase(address),
      next: this.unless(name, ge(address, stop), accepted),
    }));
    return targets.map((target, value) => (kinds[value] === undefined ? target : step));
  }

  /**
   * Decodes a character past ASCII and goes on by its class. States with equal targets share this.
   */
  private decode(id: number): Label {
    const { dfa, view, decoder } = this.parts;
    const { address, stop } = this.locals;
    const { character } = this;
    const { type, next } = dfa.states[id];
    const targets = view.wideSymbols.map((symbol) => {
      if (type === 'ahead') return this.goTo(next[symbol]);
      return next[symbol] === DEAD
        ? this.die(id)
        : this.advance('wide step', widthOf(character), next[symbol]);
    });
    const name = `decode ${targets.map((target) => target.name).join()}`;
    const decode = label(name, () => {
      const bySymbol = Array<Label>(dfa.alphabet.size).fill(targets[0]);
      view.wideSymbols.forEach((symbol, index) => (bySymbol[symbol] = targets[index]));
      return {
        body: character.set(decoder.at(address)),
        ...byTable(symbolOf(character), bySymbol),
      };
    });
    return this.unless(name, gt(add(address, MAX_WIDTH), stop), decode);
  }

  /** Ends an attempt that can't go on from this state: backs up to its match and acts on that. */
  private die(id: number): Label {
    const retreat = this.retreats[id];
    if (!retreat) return this.leave;
    const { actions } = this.parts;
    const { address, stop } = this.locals;
    const { accept, distance } = retreat;
    if (accept === NO_RULE) return this.unmatched();
    const action = actions.fieldsOfRule(accept);
    if (action.cut) return this.leave;
    const name = `accept ${accept} ${distance}`;
    const accepted = label(name, () =>
      this.finish(action, distance > 0 && decrease(address, distance)),
    );
    const popsPastCall = actions.popsPastCall(action);
    return this.unless(
      name,
      popsPastCall ? or(popsPastCall, ge(address, stop)) : ge(address, stop),
      accepted,
    );
  }

  /**
   * Makes an error token of one byte. A character past ASCII is left to the general run, since a
   * call to the decoder here would make the engine spill the processor's registers everywhere.
   */
  private unmatched(): Label {
    const { address, position, stop } = this.locals;
    const isWide = ge(loadByte(position), this.parts.view.narrowSymbols.length);
    const oneByte = address.set(add(position, 1));
    const error = label('error', () => this.finish(fieldsOf(ERROR_ACTION), oneByte));
    return this.unless('error', or(isWide, ge(add(address, 1), stop)), error);
  }

  private finish(action: ActionFields, backUp: Statement): Block {
    const { locals } = this;
    return {
      body: [backUp, this.parts.actions.perform(action, locals, locals.address)],
      next: this.matched(),
    };
  }

  private matched(): Label {
    const { matches } = this.style;
    if (!matches) return this.restart;
    return label('matched', () => ({
      body: increase(matches),
      branches: [[ge(this.locals.address, this.parts.registers.goal), this.leave]],
      next: this.restart,
    }));
  }

  /** Goes on to `next`, or leaves the attempt to the general run. */
  private unless(name: string, condition: Int, next: Label): Label {
    return label(`check ${name}`, () => ({ branches: [[condition, this.leave]], next }));
  }
}

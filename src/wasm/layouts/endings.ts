// The blocks of the layouts `code` and `switch` in which an attempt ends: it backs up to its last
// match, does what that rule's action says, and goes round for the next attempt. Whatever is rare is
// left to the general run, which begins the attempt again.

import { isLast, NO_RULE } from '../../automata/dfa.js';
import { findLastMatches, findRetreats, type Retreat } from '../../automata/retreats.js';
import { ERROR_ACTION, takesMatch } from '../../grammar/action.js';
import { type Block, type Label, label } from '../dsl/flow.js';
import { type Int, local, type Local, type Statement } from '../dsl/language.js';
import { add, decrease, eq, ge, gt, increase, loadByte, or, sub } from '../dsl/operators.js';
import type { ActionFields } from '../scanner/actions.js';
import { MAX_WIDTH, widthByTails } from '../scanner/decoder.js';
import type { Parts } from '../scanner/parts.js';
import { SENTINEL } from '../scanner/rows.js';
import type { Locals } from './fast-path.js';
import { shortActionOf } from './shortcuts.js';

/** Fewer kinds than this are not worth a table. */
const MIN_MERGED = 3;

/** Backing up any further is left to the general run, whose memo keeps that linear. */
const MAX_BACKING = 32;

/** The retreat of an attempt that has read nothing yet. */
export const NO_MATCH_YET: Retreat = { accept: NO_RULE, distance: 0 };

/** Ends the layout's function, which leaves the current attempt to the general run. */
export const LEAVE = label('leave', () => ({}));

/** Goes on to `next`, unless the condition holds and the attempt is left to the general run. */
export function unless(name: string, condition: Int, next: Label): Label {
  return label(`check ${name}`, () => ({ branches: [[condition, LEAVE]], next }));
}

export class Endings {
  /** Follows every match. */
  readonly matched: Label;
  /** Makes an error token of the attempt's first character, unless a fallback may take it. */
  readonly unmatched: Label;
  /** For each state, the match to back up to if an attempt ends there, where that is always the same. */
  readonly retreats: readonly (Retreat | undefined)[];
  /** For each other state, the rules that it may back up to. `mark` notes which, on the way there. */
  private readonly lastMatches: ReadonlyMap<number, ReadonlySet<number>>;
  private readonly usesMarks: boolean;
  private readonly markedEnd = local();
  private readonly markedRule = local();

  /**
   * `ids` are the states that have a block. If there is a local to count `matches` in, scanning ends
   * once it reaches the register `goal`.
   */
  constructor(
    private readonly parts: Parts,
    private readonly locals: Locals,
    ids: readonly number[],
    restart: Label,
    matches?: Local,
  ) {
    this.retreats = findRetreats(parts.dfa, parts.view);
    this.lastMatches = findLastMatches(parts.dfa, this.retreats, ids);
    this.usesMarks = [...this.lastMatches.values()].some((rules) => rules.size > 0);
    this.matched = !matches
      ? restart
      : label('matched', () => ({
          body: increase(matches),
          branches: [[ge(locals.address, parts.registers.goal), LEAVE]],
          next: restart,
        }));
    this.unmatched = parts.grammar.fallbacks.length > 0 ? LEAVE : this.error();
  }

  /** Ends an attempt that can't go on from a state. The way there may have told its `retreat`. */
  die(id: number, retreat = this.retreats[id]): Label {
    if (!retreat) return this.backToMark(id);
    const { address, stop } = this.locals;
    const { accept, distance } = retreat;
    if (accept === NO_RULE) return this.unmatched;
    const accepted = this.accept(accept, distance);
    return accepted === LEAVE ? LEAVE : unless(accepted.name, ge(address, stop), accepted);
  }

  /** Goes on to `next`, which leads to the state `id`. If that has no retreat, notes this one first. */
  mark(retreat: Retreat | undefined, id: number, next: Label): Label {
    if (!retreat || !this.usesMarks || !this.lastMatches.has(id) || next === LEAVE) return next;
    const { markedEnd, markedRule } = this;
    const { accept, distance } = retreat;
    const body =
      accept === NO_RULE
        ? this.unmark()
        : [markedEnd.set(sub(this.locals.address, distance)), markedRule.set(accept)];
    return label(`mark ${accept} ${distance}, ${next.name}`, () => ({ body, next }));
  }

  /** Drops the mark. An end of 0 is too far to back up to. */
  unmark(): Statement {
    return this.usesMarks && this.markedEnd.set(0);
  }

  /**
   * Gives the bytes that each end a token, as brackets do, one target that is easier to predict.
   * `row` has the state that each value of `byte` leads to, and `targets` its block.
   */
  mergeLastSteps(
    name: string,
    row: readonly number[],
    targets: readonly (Label | undefined)[],
    byte: Int,
  ): readonly (Label | undefined)[] {
    const { dfa, view, actions } = this.parts;
    const { address, stop } = this.locals;
    const tokens = row.map((id, value) => {
      const isWhole = value !== SENTINEL && value < view.narrowSymbols.length;
      const action = isWhole ? shortActionOf(id, this.parts) : undefined;
      if (action?.output !== 'token' || !isLast(dfa.states[id])) return undefined;
      const fields = actions.fieldsOf(action);
      // A push or a pop would take a branch of its own after all.
      return fields.stack ? undefined : fields;
    });
    if (new Set(tokens.flatMap((token) => token?.kind ?? [])).size < MIN_MERGED) return targets;

    const accepted = label(`accept last ${name}`, () => this.finish(actions.choose(tokens, byte)));
    const step = label(`last step ${name}`, () => ({
      body: increase(address),
      next: unless(`last step ${name}`, ge(address, stop), accepted),
    }));
    return targets.map((target, value) => (tokens[value] ? step : target));
  }

  private backToMark(id: number): Label {
    const rules = [...(this.lastMatches.get(id) ?? [])];
    if (rules.length === 0) return LEAVE;
    const { markedEnd, markedRule } = this;
    const { address, stop } = this.locals;
    const name = `back to ${rules.join()}`;
    const backUp = label(name, () => ({
      body: address.set(markedEnd),
      branches: rules.slice(1).map((rule) => [eq(markedRule, rule), this.accept(rule, 0)]),
      next: this.accept(rules[0], 0),
    }));
    return unless(name, or(ge(address, stop), gt(sub(address, markedEnd), MAX_BACKING)), backUp);
  }

  /** Takes the match of a rule, which ended `distance` bytes before the address. */
  private accept(rule: number, distance: number): Label {
    const { actions, grammar } = this.parts;
    if (!takesMatch(grammar.rules[rule].action)) return LEAVE;
    const backUp = distance > 0 && decrease(this.locals.address, distance);
    return label(`accept ${rule} ${distance}`, () =>
      this.finish(actions.fieldsOfRule(rule), backUp),
    );
  }

  /**
   * Without stand-ins, a character past ASCII is left to the general run, since a call to the decoder
   * here would make the engine spill the processor's registers everywhere.
   */
  private error(): Label {
    const { view, actions } = this.parts;
    const { address, position, stop } = this.locals;
    const isWide = ge(loadByte(position), view.narrowSymbols.length);
    const hasStandIns = view.standIns.length > 0;
    const takeOne = address.set(add(position, hasStandIns ? widthByTails(position) : 1));
    const error = label('error', () => this.finish(actions.fieldsOf(ERROR_ACTION), takeOne));
    const isDoubtful = hasStandIns
      ? ge(add(address, MAX_WIDTH), stop)
      : or(isWide, ge(add(address, 1), stop));
    return unless('error', isDoubtful, error);
  }

  private finish(action: ActionFields, backUp?: Statement): Block {
    const { locals } = this;
    return {
      body: [backUp, this.parts.actions.perform(action, locals, locals.address, locals.leave)],
      next: this.matched,
    };
  }
}

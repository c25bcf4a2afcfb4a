// The blocks of the layouts `code` and `switch` in which an attempt ends: it backs up to its last
// match, does what that rule's action says, and goes round for the next attempt. Whatever is rare is
// left to the general run, which begins the attempt again.

import { isLast, NO_RULE } from '../../automata/dfa.js';
import { findRetreats, type Retreat } from '../../automata/retreats.js';
import { ERROR_ACTION, takesMatch } from '../../grammar/action.js';
import { type Block, type Label, label } from '../dsl/flow.js';
import { type Int, type Local, type Statement } from '../dsl/language.js';
import { add, decrease, ge, increase, loadByte, or } from '../dsl/operators.js';
import type { ActionFields } from '../scanner/actions.js';
import { MAX_WIDTH, widthByTails } from '../scanner/decoder.js';
import type { Parts } from '../scanner/parts.js';
import { SENTINEL } from '../scanner/rows.js';
import type { Locals } from './fast-path.js';
import { shortActionOf } from './shortcuts.js';

/** Fewer kinds than this are not worth a table. */
const MIN_MERGED = 3;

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
  private readonly retreats: (Retreat | undefined)[];

  /** If there is a local to count `matches` in, scanning ends once it reaches the register `goal`. */
  constructor(
    private readonly parts: Parts,
    private readonly locals: Locals,
    restart: Label,
    matches?: Local,
  ) {
    this.retreats = findRetreats(parts.dfa, parts.view);
    this.matched = !matches
      ? restart
      : label('matched', () => ({
          body: increase(matches),
          branches: [[ge(locals.address, parts.registers.goal), LEAVE]],
          next: restart,
        }));
    this.unmatched = parts.grammar.fallbacks.length > 0 ? LEAVE : this.error();
  }

  /** Ends an attempt that can't go on from this state. */
  die(id: number): Label {
    const retreat = this.retreats[id];
    if (!retreat) return LEAVE;
    const { actions, grammar } = this.parts;
    const { address, stop } = this.locals;
    const { accept, distance } = retreat;
    if (accept === NO_RULE) return this.unmatched;
    if (!takesMatch(grammar.rules[accept].action)) return LEAVE;
    const name = `accept ${accept} ${distance}`;
    const accepted = label(name, () =>
      this.finish(actions.fieldsOfRule(accept), distance > 0 && decrease(address, distance)),
    );
    return unless(name, ge(address, stop), accepted);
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

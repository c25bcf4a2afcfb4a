// The action of a Lex rule is C, which is never run. This sums up the effects that effects.ts finds
// in it as one plan, and reports what a compiled module cannot do. The plan of `{ BEGIN(STR);
// return QUOTE; }` is a token `QUOTE` and a change to the mode `STR`.

import type { Cut, ModeChange } from '../../grammar/action.js';
import type { CodeToken } from './c-code.js';
import type { StartCondition } from '../file/declarations.js';
import { readEffects, type Effect } from './effects.js';
import type { Returned } from './expressions.js';
import type { Source } from '../file/source.js';

export interface Plan {
  /** What becomes of the matched text. It is absent if the match is skipped. */
  readonly result?: Returned | { readonly type: 'echo' | 'more' };
  readonly change?: ModeChange;
  /** How much of the match `yyless` gives back, to be scanned again. */
  readonly cut?: Cut;
  /** The offsets in the file at which the result and the `yyless` are written, for messages. */
  readonly resultOffset: number;
  readonly cutOffset: number;
}

export const OFFER_RULE_TOKENS =
  'With --rule-tokens (ruleTokens: true), every rule gives a token, and your program does the rest.';

const MOST_CALLS_LISTED = 20;

export class ActionReader {
  /** The plan of each action that has been read, since the rules joined by `|` share one. */
  private readonly plans = new Map<readonly CodeToken[], Plan>();
  /** The first place where each function is called. */
  private readonly calls = new Map<string, number>();

  constructor(
    private readonly source: Source,
    private readonly conditions: ReadonlyMap<string, StartCondition>,
    private readonly ruleTokens: boolean,
  ) {}

  read(code: readonly CodeToken[]): Plan {
    const plan = this.plans.get(code) ?? this.plan(readEffects(code, this.conditions));
    this.plans.set(code, plan);
    return plan;
  }

  /**
   * Checks the code before the first rule. flex runs it at every call of `yylex`, and it belongs to
   * no rule, so it may have no effect.
   */
  readEntryCode(code: readonly CodeToken[]): void {
    for (const effect of readEffects(code, this.conditions)) {
      if (effect.type === 'call') this.noteCall(effect);
      else this.refuse(effect, 'is outside any rule, and runs at every call of the scanner');
    }
  }

  warnOfCalls(): void {
    const [offset] = this.calls.values();
    if (offset === undefined || this.ruleTokens) return;
    const names = [...this.calls.keys()];
    const unlisted = names.splice(MOST_CALLS_LISTED).length;
    const list = names.join(', ') + (unlisted > 0 ? ` and ${unlisted} more` : '');
    const hint = 'A call that returns a token, changes the mode or reads input has no effect here.';
    this.source.warn(offset, 'lex-calls', `Actions are not run, and call ${list}.`, hint);
  }

  private plan(effects: readonly Effect[]): Plan {
    const all = <Type extends Effect['type']>(type: Type): (Effect & { type: Type })[] =>
      effects.filter((effect): effect is Effect & { type: Type } => effect.type === type);
    const [[returned], [more], [echo]] = [all('return'), all('more'), all('echo')];
    const [cut, secondCut] = all('cut');

    for (const effect of all('call')) this.noteCall(effect);
    for (const { offset, word } of all('reject')) {
      const message = `${word} is not supported: a scanner takes only the best match.`;
      const hint = 'Write the rules so that the one that should match wins.';
      this.source.error(offset, 'lex-reject', message, hint);
    }
    for (const effect of all('unknown')) {
      // A doubtful ECHO does no harm if something else in the action decides the result.
      if (effect.word !== 'ECHO' || !(returned ?? more ?? echo)) this.refuse(effect, effect.reason);
    }
    if (secondCut) this.refuse(secondCut, 'is the second in its action');
    if (more && returned) this.refuse(more, 'keeps text that is also returned as a token');

    return {
      result: returned?.value ?? (more ? { type: 'more' } : echo && { type: 'echo' }),
      change: this.netChange(all('change')),
      cut: cut?.cut.type === 'drop' && cut.cut.count === 0 ? undefined : cut?.cut,
      resultOffset: (returned ?? more ?? echo)?.offset ?? 0,
      cutOffset: cut?.offset ?? 0,
    };
  }

  private netChange(effects: readonly (Effect & { type: 'change' })[]): ModeChange | undefined {
    let net: ModeChange | undefined;
    for (const effect of effects) {
      const combined = net ? combine(net, effect.change) : effect.change;
      if (combined === 'impossible') {
        const message = `This ${effect.word} and the change of mode before it do not make one change.`;
        if (this.ruleTokens) {
          const hint = 'Neither is applied: make them through the cursor.';
          this.source.warn(effect.offset, 'lex-action', message, hint);
        } else {
          this.source.error(effect.offset, 'lex-action', message, OFFER_RULE_TOKENS);
        }
        return undefined;
      }
      net = combined;
    }
    return net;
  }

  private noteCall({ word, offset }: Effect): void {
    if (!this.calls.has(word)) this.calls.set(word, offset);
  }

  private refuse({ word, offset }: Effect, reason: string): void {
    if (this.ruleTokens) return;
    const { line } = this.source.locate(offset);
    const message = `The ${word} on line ${line} ${reason}, and C is not run.`;
    this.source.error(offset, 'lex-action', message, OFFER_RULE_TOKENS);
  }
}

/** The one change, or none, that does the same as `first` and then `second`. */
function combine(first: ModeChange, second: ModeChange): ModeChange | undefined | 'impossible' {
  if (first.pop) return second.push === undefined ? 'impossible' : { mode: second.push };
  const pushed = first.push !== undefined;
  if (second.mode !== undefined) return pushed ? { push: second.mode } : second;
  if (second.pop) return pushed ? undefined : second;
  return 'impossible';
}

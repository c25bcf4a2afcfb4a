// Delimiters and waiting pushes, on a given input. grammar/delimiters.ts says what they are.

import type { Action } from '../../grammar/action.js';
import { applies, type Situation } from '../../grammar/conditions.js';
import { MAX_DELIMITER_BYTES, type Repetition } from '../../grammar/delimiters.js';
import type { Grammar } from '../../grammar/grammar.js';
import { fixedProbesOf, type OpenerProbes } from '../../grammar/probes.js';
import { contains } from '../../pattern/code-set.js';
import { foldCase } from '../../pattern/unicode.js';
import { changeMode, type Modes } from './apply.js';
import type { Matcher } from './attempt.js';
import { type Offer, outranks } from './offers.js';

/** An input, and what is needed to match a grammar's rules in it. */
export interface Text {
  readonly grammar: Grammar;
  readonly match: Matcher;
  readonly codes: readonly number[];
}

type Delimiter = readonly number[];

/** The delimiter of the opener that begins at `start`. Undefined if it is too long. */
export function delimiterOf(
  { grammar, match, codes }: Text,
  { toStart, toEnd }: OpenerProbes,
  start: number,
): Delimiter | undefined {
  const delimiter = codes.slice(match.probe(toStart, start), match.probe(toEnd, start));
  const asString = (): string => delimiter.map((code) => String.fromCodePoint(code)).join('');
  const { length } =
    grammar.encoding === 'bytes' ? delimiter : new TextEncoder().encode(asString());
  return length > MAX_DELIMITER_BYTES ? undefined : delimiter;
}

/** Where a pattern that repeats the delimiter ends, if it matches from `start`. */
export function endOfRepetition(
  { match, codes }: Text,
  { head, tail }: { head: number; tail: number },
  { folding }: Repetition,
  delimiter: Delimiter,
  start: number,
): number | undefined {
  const first = match.probe(head, start);
  if (first === undefined) return undefined;
  const isRepeated = delimiter.every((code, index) =>
    folding
      ? contains(foldCase([[code, code]], folding), codes[first + index] ?? -1)
      : code === codes[first + index],
  );
  return isRepeated ? match.probe(tail, first + delimiter.length) : undefined;
}

/** What a scan keeps for the rules with `remember`, `recall` and `pushAfter`. */
export class Delimiters {
  /** The delimiter of each level of the mode stack, the current one last. */
  private readonly ofLevels: (Delimiter | undefined)[] = [undefined];
  private waitingPushes: { mode: number; kind: number; delimiter?: Delimiter }[] = [];

  get waiting(): number {
    return this.waitingPushes.length;
  }

  /** The better of an attempt's best offer and those of the rules with `recall`. */
  withRecalls(text: Text, situation: Situation, start: number, offer?: Offer): Offer | undefined {
    const { grammar } = text;
    const delimiter = this.ofLevels.at(-1);
    if (!delimiter) return offer;
    for (const [index, rule] of grammar.rules.entries()) {
      const { recall } = rule.action;
      if (recall === undefined || !applies(rule, situation)) continue;
      const probes = fixedProbesOf(grammar).recalls[recall];
      const end = endOfRepetition(text, probes, grammar.recalls![recall].group, delimiter, start);
      if (end === undefined || end === start) continue;
      const own = { rule: index, end, reach: end };
      if (rule.preempts && offer ? index < offer.rule : outranks(own, offer)) offer = own;
    }
    return offer;
  }

  /**
   * Follows an action, whose own change of mode has led to `modes`. Returns the modes after the
   * pushes that have waited for it.
   */
  follow({ change, pushAfter, releases }: Action, modes: Modes, delimiter?: Delimiter): Modes {
    const { ofLevels, waitingPushes } = this;
    if (change?.pop && ofLevels.length > 1) ofLevels.pop();
    if (change?.push !== undefined) ofLevels.push(delimiter);
    for (const push of waitingPushes.filter(({ kind }) => kind === releases).reverse()) {
      modes = changeMode(modes, { push: push.mode });
      ofLevels.push(push.delimiter);
    }
    this.waitingPushes = waitingPushes.filter(({ kind }) => kind !== releases);
    if (pushAfter) this.waitingPushes.push({ ...pushAfter, delimiter });
    return { mode: modes.mode, saved: modes.saved };
  }
}

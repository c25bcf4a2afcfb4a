// Tells most names from keywords while they are read, so that the layout `lanes` has few to look up.
// A name can be a keyword only if it begins as one does, has no character that none has, and is not
// too short. With the keywords `if` and `for`, that leaves `fir`, but not `i`, `of` or `fox`.
//
// This takes a few more states and columns, where spelling the keywords out would take hundreds.

import { acceptOf, leadingTo } from '../dfa.js';
import type { Extraction } from '../keywords.js';
import { CASE_BIT, type Letter } from '../words.js';

// A spelling is what is known of the token so far.
export const NO_KEYWORD = 0;
const TOO_SHORT = 1;
const POSSIBLE = 2;

export class KeywordSieve {
  private readonly initials: ReadonlySet<number>;
  private readonly others: ReadonlySet<number>;
  private readonly afterInitial: number;
  private readonly hosts: ReadonlySet<number>;
  /** The states from which a match may turn out to be a host's. */
  private readonly hopeful: ReadonlySet<number>;

  constructor(extraction: Extraction | undefined) {
    const words = extraction?.keywords.map(({ letters }) => letters) ?? [];
    const states = extraction?.dfa.states ?? [];
    this.initials = new Set(words.flatMap(([first]) => bytesOf(first)));
    this.others = new Set(words.flatMap((letters) => letters.slice(1).flatMap(bytesOf)));
    this.afterInitial = words.some((letters) => letters.length === 1) ? POSSIBLE : TOO_SHORT;
    this.hosts = extraction?.hosts ?? new Set();
    const hosting = [...states.keys()].filter((id) => this.hosts.has(acceptOf(states[id])));
    this.hopeful = leadingTo(states, hosting);
  }

  /** The spelling after the first byte of a token. */
  first(byte: number): number {
    return this.initials.has(byte) ? this.afterInitial : NO_KEYWORD;
  }

  next(spelling: number, byte: number): number {
    return spelling !== NO_KEYWORD && this.others.has(byte) ? POSSIBLE : NO_KEYWORD;
  }

  /** What has to be remembered of a spelling in a state. */
  relevant(id: number, spelling: number): number {
    return this.hopeful.has(id) ? spelling : NO_KEYWORD;
  }

  /** Whether a match of the rule with this spelling may be a keyword. */
  passes(rule: number, spelling: number): boolean {
    return spelling === POSSIBLE && this.hosts.has(rule);
  }

  /** Bytes of the same sort have the same effect on a spelling. */
  sortOf(byte: number): string {
    return [this.initials.has(byte), this.others.has(byte)].join();
  }
}

function bytesOf({ code, anyCase }: Letter): number[] {
  return anyCase ? [code, code ^ CASE_BIT] : [code];
}

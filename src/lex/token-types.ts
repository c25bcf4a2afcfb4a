// A Lex file declares no token types: they are the names that its actions return. `return ns::A;`
// and `return 'A';` would both give the type `A`, so each return claims its name, and two that
// differ are reported.

import { ERROR_KIND } from '../grammar/action.js';
import type { Source } from './file/source.js';

/** A `return` or `ECHO` that gives a token type its name. */
export interface Claim {
  /** The value as a message shows it: `ns::A`, `'A'`. */
  readonly value: string;
  readonly offset: number;
}

/** Numbers token types by first appearance, and keeps different returns from sharing a name. */
export class TokenTypes {
  private readonly kinds = new Map([['error', ERROR_KIND]]);
  private readonly claims = new Map<string, Claim>();

  constructor(private readonly source: Source) {}

  get names(): string[] {
    return [...this.kinds.keys()];
  }

  kindOf(name: string): number {
    const kind = this.kinds.get(name) ?? this.kinds.size;
    this.kinds.set(name, kind);
    return kind;
  }

  claimOn(name: string): Claim | undefined {
    return this.claims.get(name);
  }

  /** The kind of the tokens that a `return` or `ECHO` makes. */
  claim(name: string, claim: Claim): number {
    const earlier = this.claims.get(name) ?? claim;
    if (qualifies(claim.value, earlier.value)) {
      this.claims.set(name, claim);
    } else if (!qualifies(earlier.value, claim.value)) {
      const { line } = this.source.locate(earlier.offset);
      const both = `${claim.value} here and ${earlier.value} on line ${line}`;
      const message = `${both} would both give the token type ${JSON.stringify(name)}.`;
      this.source.error(claim.offset, 'lex-name-clash', message, 'Return another name for one.');
    }
    return this.kindOf(name);
  }
}

/** `token::A` and `A` are taken for one value, `left::A` and `right::A` for two. */
function qualifies(long: string, short: string): boolean {
  return long === short || long.endsWith(`::${short}`);
}

// control-flow.ts asks of each token alone whether it always runs. This asks it of several together:
// neither `return` of `if (x) return A; else return A;` always runs, but exactly one of them does.
// It follows the statements with the set of how many chosen tokens may have run so far. Code whose
// structure it doesn't know, such as a `goto` or a macro that stands for a loop, gets the answer no.

import type { FlowToken } from './control-flow.js';
import { spell } from './tokens.js';

/** A set of the following bits. It is empty where the code can't be reached. */
type Counts = number;
const [NONE, ONE, SEVERAL] = [1, 2, 4];

/** The counts with which `break` and `continue` leave a statement, and `case` labels are reached. */
interface Targets {
  readonly break: { counts: Counts };
  readonly continue: { counts: Counts };
  readonly labels?: { readonly counts: Counts; hasDefault: boolean };
}

const DEEPEST = 500;
const STRUCTURE = /^(?:[{}]|if|else|for|while|do|switch|return|yyterminate|break|continue|goto)$/;

class UnknownStructure extends Error {}

/** `chosen` and `fatal` are indexes. A path that runs a fatal token, such as `exit`, is left out. */
export function runsExactlyOne(
  tokens: readonly FlowToken[],
  chosen: ReadonlySet<number>,
  fatal: ReadonlySet<number>,
): boolean {
  try {
    return new Walk(tokens, chosen, fatal).all() === ONE;
  } catch (error) {
    if (error instanceof UnknownStructure) return false;
    throw error;
  }
}

/** Each method reads a construct. It takes the counts before it, and returns those after it. */
class Walk {
  private index = 0;
  private depth = 0;
  private readonly exit = { counts: 0 };

  constructor(
    private readonly tokens: readonly FlowToken[],
    private readonly chosen: ReadonlySet<number>,
    private readonly fatal: ReadonlySet<number>,
  ) {}

  all(): Counts {
    const atEnd = this.block(NONE, { break: this.exit, continue: this.exit });
    if (this.word !== '') throw new UnknownStructure();
    return atEnd | this.exit.counts;
  }

  private block(counts: Counts, targets: Targets): Counts {
    while (this.word !== '' && this.word !== '}') {
      const { doubtful } = this.tokens[this.index];
      if (targets.labels && /^(?:case|default)$/.test(this.word) && !doubtful) {
        targets.labels.hasDefault ||= this.word === 'default';
        while (this.word && !this.eat(':')) this.index++;
        counts |= targets.labels.counts;
      } else {
        // A whole statement under an `#if` may be missing.
        counts = this.statement(counts, targets, doubtful) | (doubtful ? counts : 0);
      }
    }
    return counts;
  }

  private statement(counts: Counts, targets: Targets, doubtful: boolean | undefined): Counts {
    const inPart = (index: number): boolean => !this.tokens[index]?.doubtful !== !doubtful;
    if (inPart(this.index) || this.depth++ > DEEPEST) throw new UnknownStructure();
    const after = this.compound(counts, targets, doubtful) ?? this.simple(counts, targets);
    if (inPart(this.index - 1)) throw new UnknownStructure();
    this.depth--;
    return after;
  }

  private compound(counts: Counts, targets: Targets, doubtful?: boolean): Counts | undefined {
    const body = (before: Counts, own?: Partial<Targets>): Counts =>
      this.statement(before, { ...targets, ...own }, doubtful);
    const loop = { break: { counts: 0 }, continue: { counts: 0 } };

    if (this.eat('{')) {
      const after = this.block(counts, targets);
      this.eat('}');
      return after;
    }
    if (this.eat('if')) {
      this.head();
      return body(counts) | (this.eat('else') ? body(counts) : counts);
    }
    if (this.eat('switch')) {
      this.head();
      const labels = { counts, hasDefault: false };
      const after = body(0, { break: loop.break, labels }) | loop.break.counts;
      return labels.hasDefault ? after : after | counts;
    }
    if (this.eat('while') || this.eat('for')) {
      this.head();
      return counts | body(counts, loop) | loop.continue.counts | loop.break.counts;
    }
    if (this.eat('do')) {
      const after = body(counts, loop) | loop.continue.counts;
      const tail = spell(this.tokens.slice(this.index++, this.index + 3));
      this.head();
      this.eat(';');
      const repeats = (after & ~counts) !== 0 && !/^while \( (?:0|false) \)$/.test(tail);
      return after | loop.break.counts | (repeats ? SEVERAL : 0);
    }
    if (!this.eat('try')) return undefined;
    const start = this.index;
    let after = body(counts);
    // An exception can come after any chosen token that is not a `return`.
    const goesOn = this.tokens
      .slice(start, this.index)
      .some(({ text }, step) => this.chosen.has(start + step) && text !== 'return');
    while (this.eat('catch')) {
      this.head();
      after |= body(goesOn ? counts | SEVERAL : counts);
    }
    return after;
  }

  /** Reads an expression, a declaration or a jump. */
  private simple(counts: Counts, targets: Targets): Counts {
    const [first, start] = [this.word, this.index];
    const isJump = /^(?:return|yyterminate|break|continue|YY_BREAK)$/.test(first);
    let conditional = false;
    for (; this.word !== '' && !this.eat(';'); this.index++) {
      const { text, doubtful } = this.tokens[this.index];
      const opensValue = text === '{' && this.holdsNoStatement();
      const isPlain = opensValue || (isJump && this.index === start);
      const isStructure = STRUCTURE.test(text) && !isPlain;
      conditional ||= /^(?:\?|&&|\|\|)$/.test(text) || !doubtful !== !this.tokens[start].doubtful;
      const isChosen = this.chosen.has(this.index);
      if (isStructure || (isChosen && conditional)) throw new UnknownStructure();
      if (isChosen) counts = ((counts << 1) & (ONE | SEVERAL)) | (counts & SEVERAL);
      if (this.fatal.has(this.index) && !conditional) counts = 0;
      if (opensValue) this.skipGroup();
    }
    if (!isJump) return counts;
    const leaves = first === 'return' || first === 'yyterminate';
    (leaves ? this.exit : targets[first === 'continue' ? 'continue' : 'break']).counts |= counts;
    return 0;
  }

  /** Whether the braces that begin here are those of a value, as in `string{yytext}`. */
  private holdsNoStatement(): boolean {
    const inside = this.tokens.slice(this.index, this.tokens[this.index].closer);
    return inside.every(({ text }) => text !== ';');
  }

  /** Moves past the parentheses after a keyword. */
  private head(): void {
    if (this.word !== '(') throw new UnknownStructure();
    this.skipGroup();
    this.index++;
  }

  /** Moves from an opening bracket to its closer, over no chosen token. */
  private skipGroup(): void {
    for (const { closer } = this.tokens[this.index]; this.index < closer; this.index++) {
      if (this.chosen.has(this.index)) throw new UnknownStructure();
    }
  }

  private get word(): string {
    return this.tokens[this.index]?.text ?? '';
  }

  private eat(word: string): boolean {
    const found = this.word === word;
    if (found) this.index++;
    return found;
  }
}

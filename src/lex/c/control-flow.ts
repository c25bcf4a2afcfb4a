// Tells which tokens of an action's C code run every time that the action does. In `BEGIN(A); if
// (x) return B;` the `BEGIN` is certain and the `return` is not. When in doubt it says "not
// certain", which at worst refuses an action that could have been read.

import type { ExpandedToken } from './macros.js';
import { isIdentifier, matchBrackets, spell } from './tokens.js';

export interface FlowToken extends ExpandedToken {
  readonly certain: boolean;
  readonly startsStatement: boolean;
  /** Whether it is in the body of a lambda or a local class, which a `return` does not get out of. */
  readonly nested: boolean;
  /** For an opening bracket, the index of the one that closes it. Otherwise the token's own. */
  readonly closer: number;
}

const LOOPS = ['for', 'while', 'do'];
/** The keywords whose statement may not run, or may run more than once. */
const CONTROLS = [...LOOPS, 'if', 'else', 'switch', 'try', 'catch'];
const SHORT_CIRCUITS = ['?', '&&', '||'];
const CLASSES = ['struct', 'class', 'union'];

/** The most tokens that are looked for between the start of a lambda or class and its body. */
const LONGEST_HEAD = 40;

/** The tokens up to the place that the code never gets past, such as the end of a plain `return`. */
export function traceFlow(tokens: readonly ExpandedToken[]): FlowToken[] {
  const code = new Statements(tokens);
  const flow: FlowToken[] = [];
  // Each of these is the index before which tokens are inside such a construct.
  const until = { conditional: 0, loop: 0, switch: 0, nested: 0 };
  const enter = (construct: keyof typeof until, index: number): void => {
    if (index >= until[construct]) until[construct] = code.endOfStatement(index);
  };
  /** The ends of the blocks `do { … } while (0)` around a token, the innermost last. */
  const blockEnds: number[] = [];
  /** The indexes at which the statement of an `if` or the like begins, and those of nested bodies. */
  const controlledStarts = new Set<number>();
  const nestedBodies = new Set<number | undefined>();
  /** The index from which the code may have been left, and the one at which it surely has. */
  let [mayHaveLeft, hasLeft] = [Infinity, tokens.length];
  let jumps = false;

  for (let index = 0; index < hasLeft; index++) {
    const { text: word, doubtful } = tokens[index];
    const conditional = index < until.conditional || doubtful;
    const nested = index < until.nested;
    const certain = !conditional && index < mayHaveLeft;
    const startsStatement =
      /^(?:|[;{}]|do|else)$/.test(code.text(index - 1)) || controlledStarts.has(index);
    flow.push({ ...tokens[index], certain, startsStatement, nested, closer: code.closers[index] });
    if (nested) continue;

    while (index >= (blockEnds.at(-1) ?? Infinity)) blockEnds.pop();
    if (code.runsOnce(index)) {
      blockEnds.push(code.after(index + 1));
    } else {
      if (CONTROLS.includes(word) || SHORT_CIRCUITS.includes(word)) enter('conditional', index);
      if (LOOPS.includes(word)) enter('loop', index);
    }
    if (CONTROLS.includes(word) && code.text(index + 1) === '(')
      controlledStarts.add(code.after(index + 1));
    if (word === 'switch') enter('switch', index);
    nestedBodies.add(code.nestedBodyOf(index));
    if (nestedBodies.has(index)) until.nested = code.after(index);
    // A brace within a statement opens the body of a lambda, or of a macro that stands for a loop.
    if (word === '{' && !startsStatement) enter('conditional', index);

    const breaks = (word === 'break' || word === 'YY_BREAK') && index >= until.switch;
    const leavesBlock = (breaks || word === 'continue') && index >= until.loop;
    jumps ||= word === 'goto';
    if (leavesBlock && blockEnds.length > 0) {
      until.conditional = Math.max(until.conditional, blockEnds[blockEnds.length - 1]);
    } else if (leavesBlock || word === 'return' || word === 'yyterminate' || word === 'goto') {
      const end = word === 'YY_BREAK' ? index + 1 : code.endOfStatement(index);
      mayHaveLeft = Math.min(mayHaveLeft, end);
      if (!conditional && !jumps) hasLeft = Math.min(hasLeft, end);
    }
  }
  return flow;
}

/** Finds the extent of constructs in a list of tokens. */
class Statements {
  readonly closers: readonly number[];
  /** For each token, the result of `endOfStatement`. */
  private readonly ends: number[];

  constructor(private readonly tokens: readonly ExpandedToken[]) {
    this.closers = matchBrackets(tokens);
    this.ends = Array<number>(tokens.length + 1).fill(tokens.length);
    for (let index = tokens.length - 1; index >= 0; index--) {
      const [text, after] = [this.text(index), this.after(index)];
      // Braces that an operator follows are part of an expression.
      const isLast = text === ';' || (text === '{' && !/^[,.?]$/.test(this.text(after)));
      this.ends[index] = text === '}' ? index : isLast ? after : this.ends[after];
    }
  }

  text(index: number): string {
    return this.tokens[index]?.text ?? '';
  }

  /** The index after a token, or after the whole group if it is an opening bracket. */
  after(index: number): number {
    return (this.closers[index] ?? index) + 1;
  }

  /**
   * The index after the statement that begins at `index`, with any `if (…)` or the like before it.
   */
  endOfStatement(index: number): number {
    return this.ends[index];
  }

  /** Whether `do { … } while (0)` begins here, which is no loop but a plain block. */
  runsOnce(index: number): boolean {
    if (this.text(index) !== 'do' || this.text(index + 1) !== '{') return false;
    const tail = this.after(index + 1);
    return /^while \( (?:0|false) \)$/.test(spell(this.tokens.slice(tail, tail + 4)));
  }

  /** If a lambda or a class begins here, the index of the brace that opens its body. */
  nestedBodyOf(index: number): number | undefined {
    const isClass = CLASSES.includes(this.text(index));
    // Two brackets in a row begin an attribute, such as `[[likely]]`.
    const isLambda = this.text(index) === '[' && this.text(index + 1) !== '[';
    if (!isClass && !isLambda) return undefined;
    for (let step = 0; step < LONGEST_HEAD; step++) {
      index = this.after(index);
      const text = this.text(index);
      if (text === '{') return index;
      const inHead = isIdentifier(text) || /^(?:[(<>*&,]|::|->|>>|&&)$/.test(text);
      if (!inHead && !(isClass && text === ':')) break;
    }
    return undefined;
  }
}

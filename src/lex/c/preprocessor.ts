// Follows the `#define`, `#undef` and `#if` lines of a file, to tell what a name may mean at each
// place. Headers and compiler flags are not known, so most conditions could go either way. After
//
//   #ifdef DEBUG
//   #define LOG(x) puts(x)
//   #endif
//
// `LOG` has two meanings: that macro, and none.

import { lastAtOrBefore, type Source } from '../file/source.js';
import { isIdentifier, spell, type CodeToken } from './tokens.js';

export interface Macro {
  readonly name: string;
  /** Where it is defined. */
  readonly offset: number;
  /** Absent for a macro that takes no parentheses. */
  readonly parameters?: readonly string[];
  /** Whether the last parameter takes all the arguments that are left. */
  readonly variadic: boolean;
  readonly body: readonly string[];
}

/** What a name may stand for. `undefined` is the possibility that the file does not define it. */
export type Meanings = readonly (Macro | undefined)[];

/** A token that the preprocessor may pass on to the compiler. */
export interface LiveToken extends CodeToken {
  /** Whether it is under an `#if` that could go either way. */
  readonly doubtful?: boolean;
}

/** An `#if` whose `#endif` has not been reached. Its branches begin at `#if`, `#elif` and `#else`. */
interface Conditional {
  /** Whether the current branch is compiled: surely, surely not, or `undefined` for perhaps. */
  taken: boolean | undefined;
  /** Whether one of the branches so far is sure to be compiled. */
  settled: boolean;
  /** How many of the branches so far may be compiled. */
  branches: number;
  /** What the names that the current branch has changed meant before it. */
  readonly before: Map<string, Meanings>;
  /** For each name, what it meant at the end of each branch that changed it. */
  readonly outcomes: Map<string, Meanings[]>;
}

/**
 * The most ways in which an action is read. A name keeps one meaning more, to show that it has too
 * many.
 */
export const MOST_READINGS = 64;

const DEEPEST_CONDITIONAL = 200;
const UNDEFINED: Meanings = [undefined];

export class Preprocessor {
  /** For each name, the offsets from which it has new meanings, in order, and those meanings. */
  private readonly history = new Map<string, { offsets: number[]; meanings: Meanings[] }>();
  private open: Conditional[] = [];

  constructor(private readonly source: Source) {}

  meaningsAt(name: string, offset: number): Meanings {
    const history = this.history.get(name);
    return history?.meanings[lastAtOrBefore(history.offsets, offset)] ?? UNDEFINED;
  }

  /**
   * Obeys the directives in a block of code, and returns the other tokens but for those that are
   * surely not compiled. Blocks must come in the order of the file.
   */
  run(code: readonly CodeToken[]): LiveToken[] {
    const live: LiveToken[] = [];
    let [dead, doubtful] = [false, false];
    this.open = [];
    for (const [index, token] of code.entries()) {
      if (!token.operands) {
        if (!dead) live.push({ ...token, doubtful });
        continue;
      }
      this.obey(token, code[index + 1], dead);
      dead = this.open.some(({ taken }) => taken === false);
      doubtful = this.open.some(({ taken }) => taken === undefined);
    }
    return live;
  }

  private obey(directive: CodeToken, next: CodeToken | undefined, dead: boolean): void {
    const { text, offset, operands = [] } = directive;
    const name = operands[0]?.text ?? '';
    if (text === '#define' && !dead) this.set(name, [parseMacro(operands)], offset);
    if (text === '#undef' && !dead) this.set(name, UNDEFINED, offset);
    if (text.startsWith('#if')) this.begin(offset);

    const conditional = this.open.at(-1);
    if (!conditional || !/^#(?:if|el|endif)/.test(text)) return;
    this.endBranch(conditional, offset);
    if (text === '#endif') return this.end(conditional, offset);
    const holds = text === '#else' || this.evaluate(directive, next);
    conditional.taken = conditional.settled ? false : holds;
    if (conditional.taken === false) return;
    // If an earlier branch may be compiled, this one is not sure to be, even if it is an `#else`.
    if (conditional.branches++ > 0) conditional.taken = undefined;
    conditional.settled = holds === true;
  }

  /** Whether the condition of a directive holds, if the file alone decides that. */
  private evaluate(directive: CodeToken, next: CodeToken | undefined): boolean | undefined {
    const { text, offset, operands = [] } = directive;
    const prefix = text.endsWith('ndef') ? '! defined ' : text.endsWith('def') ? 'defined ' : '';
    const condition = prefix + spell(operands.filter(({ text }) => text !== '(' && text !== ')'));
    if (/^\d+$/.test(condition)) return Number(condition) !== 0;
    const [, not, name] = /^(! )?defined (\S+)$/.exec(condition) ?? [];
    if (name === undefined) return undefined;
    if (!this.meaningsAt(name, offset).includes(undefined)) return !not;
    // `#ifndef A` right before `#define A` gives a default, which is taken to be used.
    const givesDefault = not && next?.text === '#define' && next.operands?.[0]?.text === name;
    return givesDefault ? true : undefined;
  }

  private begin(offset: number): void {
    if (this.open.length === DEEPEST_CONDITIONAL) {
      const message = `This #if is nested more than ${DEEPEST_CONDITIONAL} deep.`;
      return this.source.error(offset, 'lex-syntax', message);
    }
    const changes = { before: new Map(), outcomes: new Map() };
    this.open.push({ taken: false, settled: false, branches: 0, ...changes });
  }

  /** Notes what a branch has defined, and undoes it, since the next branch does not see it. */
  private endBranch({ before, outcomes }: Conditional, offset: number): void {
    for (const [name, meanings] of before) {
      if (!outcomes.has(name)) outcomes.set(name, []);
      outcomes.get(name)!.push(this.meaningsAt(name, offset));
      this.set(name, meanings, offset);
    }
    before.clear();
  }

  /** Gives each name the meanings that it has on any way through the conditional. */
  private end({ settled, branches, outcomes }: Conditional, offset: number): void {
    this.open.pop();
    for (const [name, changed] of outcomes) {
      const alwaysChanged = settled && changed.length === branches;
      const all = [...changed.flat(), ...(alwaysChanged ? [] : this.meaningsAt(name, offset))];
      this.set(name, [...new Set(all)].slice(0, MOST_READINGS + 1), offset);
    }
  }

  private set(name: string, meanings: Meanings, from: number): void {
    if (!isIdentifier(name)) return;
    const before = this.open.at(-1)?.before;
    if (before && !before.has(name)) before.set(name, this.meaningsAt(name, from));
    const history = this.history.get(name) ?? { offsets: [], meanings: [] };
    history.offsets.push(from);
    history.meanings.push(meanings);
    this.history.set(name, history);
  }
}

/** Reads what follows `#define`. */
function parseMacro(operands: readonly CodeToken[]): Macro | undefined {
  if (operands.length === 0) return undefined;
  const [name, ...rest] = operands.map(({ text }) => text);
  const { offset } = operands[0];
  // After a space, a parenthesis is part of the body.
  if (rest[0] !== '(' || operands[1].offset > offset + name.length) {
    return { name, offset, variadic: false, body: rest };
  }
  const end = rest.indexOf(')');
  if (end < 0) return undefined;
  const parameters = rest.slice(1, end).filter(isIdentifier);
  const variadic = rest[end - 1] === '...';
  if (variadic && !isIdentifier(rest[end - 2])) parameters.push('__VA_ARGS__');
  return { name, offset, parameters, variadic, body: rest.slice(end + 1) };
}

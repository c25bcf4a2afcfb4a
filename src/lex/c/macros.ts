// Expands macros as a C compiler does: with `#define GIVE(t) return t`, `GIVE(NUM);` becomes `return
// NUM;`. A name may have several meanings (see preprocessor.ts), so a piece of code has several
// readings: one for each way to choose among the meanings of the names that it uses.

import { MOST_READINGS, type LiveToken, type Macro, type Preprocessor } from './preprocessor.js';

export interface ExpandedToken extends LiveToken {
  /**
   * The macros in whose expansion the token lies, outermost first. None of them is expanded again
   * here, which is how C ends recursion. A token from a macro's body has the offset of its use.
   */
  readonly macros: readonly Macro[];
}

export interface Reading {
  readonly tokens: readonly ExpandedToken[];
  /** In any reading but the first, a use of a macro to which it gives another meaning. */
  readonly varied?: ExpandedToken;
}

export interface Expansion {
  /** There is at least one. If even the first is too large, it is the code as written. */
  readonly readings: readonly Reading[];
  /** Present if readings are missing: what there was too much of, and the macro to blame. */
  readonly excess?: { readonly of: 'text' | 'readings'; readonly use: ExpandedToken };
}

/** For each name with several meanings, the index of the one that a reading gives it. */
type Choices = ReadonlyMap<string, number>;

/** How many characters macros may make: in one piece of code, and in a whole file. */
const BUDGET = { piece: 200_000, file: 1_000_000, fileForEachCharacter: 20 };
/** How deep macros may lie in the bodies and arguments of others. */
const DEEPEST = 200;

class TooLarge extends Error {}

export class MacroExpander {
  private leftInFile: number;
  private leftInPiece = 0;
  private choices: Choices = new Map();
  /** The names with several meanings that the current reading has met, and `choices` leaves open. */
  private readonly undecided = new Map<string, { use: ExpandedToken; count: number }>();
  /** The macro that was met last in the code as written. */
  private outermost?: ExpandedToken;

  constructor(
    private readonly preprocessor: Preprocessor,
    fileLength: number,
  ) {
    this.leftInFile = BUDGET.file + BUDGET.fileForEachCharacter * fileLength;
  }

  expand(code: readonly LiveToken[]): Expansion {
    const written = code.map((token) => ({ ...token, macros: [] }));
    const readings: Reading[] = [];
    const queue: { choices: Choices; varied?: ExpandedToken }[] = [{ choices: new Map() }];
    this.leftInPiece = BUDGET.piece;
    try {
      for (const { choices, varied } of queue) {
        if (varied && readings.length === MOST_READINGS) {
          return { readings, excess: { of: 'readings', use: varied } };
        }
        if (varied) this.spend(written.length);
        this.choices = choices;
        this.undecided.clear();
        readings.push({ tokens: this.rescan(written, 0), varied });

        // That reading took the first meaning of each undecided name. Queue the other choices.
        const decided = new Map(choices);
        for (const [name, { use, count }] of this.undecided) {
          for (let index = 1; index < count && queue.length <= MOST_READINGS; index++) {
            queue.push({ choices: new Map(decided).set(name, index), varied: use });
          }
          decided.set(name, 0);
        }
      }
      return { readings };
    } catch (error) {
      if (!(error instanceof TooLarge)) throw error;
      if (readings.length === 0) readings.push({ tokens: written });
      return { readings, excess: { of: 'text', use: this.outermost ?? written[0] } };
    }
  }

  /** Replaces each macro, and reads on from the start of its replacement. */
  private rescan(tokens: readonly ExpandedToken[], depth: number): ExpandedToken[] {
    const output: ExpandedToken[] = [];
    /** The tokens that are yet to be read, the next one last. */
    const pending = tokens.toReversed();
    for (let use; (use = pending.pop());) {
      const macro = this.meaningOf(use);
      if (macro && depth === 0 && use.macros.length === 0) this.outermost = use;
      const call = macro?.parameters && this.takeCall(pending, macro);
      if (!macro || (macro.parameters && !call)) {
        output.push(use);
        continue;
      }
      // A call that ends outside a macro's expansion is no longer within that macro.
      const within = use.macros.filter((outer) => call?.closer.macros.includes(outer) ?? true);
      if (Math.max(depth, within.length) >= DEEPEST) throw new TooLarge();
      const place = { ...use, macros: [...within, macro] };
      const replacement = this.substitute(macro, call?.args ?? [], place, depth);
      for (const token of replacement.reverse()) pending.push(token);
    }
    return output;
  }

  private meaningOf(use: ExpandedToken): Macro | undefined {
    const { text: name, offset, macros } = use;
    const meanings = this.preprocessor.meaningsAt(name, offset);
    if (meanings.length > 1 && !this.choices.has(name) && !this.undecided.has(name)) {
      this.undecided.set(name, { use, count: meanings.length });
    }
    const macro = meanings[Math.min(this.choices.get(name) ?? 0, meanings.length - 1)];
    return macro && !macros.includes(macro) ? macro : undefined;
  }

  /** Takes the parentheses that follow the name of a macro, if any do, and splits what they hold. */
  private takeCall(
    pending: ExpandedToken[],
    { parameters = [], variadic }: Macro,
  ): { args: ExpandedToken[][]; closer: ExpandedToken } | undefined {
    if (pending.at(-1)?.text !== '(') return undefined;
    const args: ExpandedToken[][] = [[]];
    let depth = 0;
    for (let index = pending.length - 2; index >= 0; index--) {
      const token = pending[index];
      this.spend(1);
      if (token.text === '(') depth++;
      if (token.text === ')' && depth-- === 0) {
        pending.length = index;
        return { args, closer: token };
      }
      const takesRest = variadic && args.length === parameters.length;
      if (token.text === ',' && depth === 0 && !takesRest) args.push([]);
      else args[args.length - 1].push(token);
    }
    return undefined;
  }

  /** The body of a macro with its arguments in place. Its own tokens are copies of `place`. */
  private substitute(
    { parameters = [], variadic, body }: Macro,
    args: readonly ExpandedToken[][],
    place: ExpandedToken,
    depth: number,
  ): ExpandedToken[] {
    const output: ExpandedToken[] = [];
    const expanded: ExpandedToken[][] = [];
    /** Where in the output the left operand of a `##` would begin. It may be empty. */
    let operandStart = 0;
    const words = variadic ? resolveOptions(body, args[parameters.length - 1] ?? []) : body;
    this.spend(1 + body.length + parameters.length);

    for (const [index, text] of words.entries()) {
      const [before, after] = [words[index - 1], words[index + 1]];
      if (text === '##' || text === '#') continue;
      const parameter = parameters.indexOf(text);
      const argument = args[parameter] ?? [];
      let tokens: readonly ExpandedToken[];
      if (before === '#') tokens = [{ ...place, text: stringify(argument) }];
      else if (parameter < 0) tokens = [{ ...place, text }];
      else if (before === '##' || after === '##') tokens = argument;
      else tokens = expanded[parameter] ??= this.rescan(argument, depth + 1);

      // In GNU C, `, ## __VA_ARGS__` joins nothing.
      const joins = before === '##' && output.length > operandStart && output.at(-1)?.text !== ',';
      if (before !== '##') operandStart = output.length;
      for (const [position, token] of tokens.entries()) {
        const added =
          joins && position === 0
            ? { ...place, text: output.pop()!.text + token.text }
            : placedIn(place, token);
        this.spend(added.text.length + added.macros.length);
        output.push(added);
      }
    }
    return output;
  }

  private spend(characters: number): void {
    this.leftInPiece -= characters;
    this.leftInFile -= characters;
    if (this.leftInPiece < 0 || this.leftInFile < 0) throw new TooLarge();
  }
}

/**
 * The string literal that `#` makes of an argument. Only its length can matter, and tokens don't
 * record the spaces between them, so anything but one word gives a quote that is left open.
 */
function stringify(argument: readonly ExpandedToken[]): string {
  return argument.length === 1 && /^\w+$/.test(argument[0].text) ? `"${argument[0].text}"` : '"';
}

/** A token of an argument, once it stands in the expansion that `place` is part of. */
function placedIn(place: ExpandedToken, token: ExpandedToken): ExpandedToken {
  if (token.macros === place.macros) return token;
  const macros = [...new Set([...place.macros, ...token.macros])];
  return { ...token, macros, doubtful: token.doubtful || place.doubtful };
}

/** Replaces each `__VA_OPT__(x)` in a body: by `x` if there are variable arguments, or by nothing. */
function resolveOptions(body: readonly string[], rest: readonly ExpandedToken[]): string[] {
  let depth = 0;
  return body.filter((text, index) => {
    const opens = text === '(' && (depth > 0 || body[index - 1] === '__VA_OPT__');
    if (opens && depth++ === 0) return false;
    if (text === ')' && depth > 0 && --depth === 0) return false;
    return text !== '__VA_OPT__' && (depth === 0 || rest.length > 0);
  });
}

// Matches patterns by Brzozowski's derivatives: the derivative of a term by a character is the term
// for what may follow that character. Assertions are asked of the input itself, at the position
// where they stand. Nothing here is shared with the compiler but the type of the pattern tree.

import type { Pattern } from '../../src/pattern/pattern.js';

type Shape =
  | { type: 'atom'; pattern: Pattern }
  | { type: 'then'; first: Term; rest: Term }
  | { type: 'or'; options: Term[] }
  | { type: 'loop'; body: Term; min: number; max: number }
  | { type: 'done' };

/** Equal terms are one object, which keeps their number finite. */
type Term = Shape & {
  id: number;
  /** Those found so far, by character. Only a term without assertions has the same everywhere. */
  derivatives?: Map<number, Term>;
};

const NOTHING: Term = { id: -1, type: 'or', options: [] };
const DONE: Term = { id: -2, type: 'done', derivatives: new Map() };

export function inSet(set: readonly (readonly number[])[], code: number | undefined): boolean {
  return code !== undefined && set.some(([first, last]) => first <= code && code <= last);
}

export class Derivatives {
  private readonly terms = new Map<string, Term>();
  private readonly ofPattern = new Map<Pattern, Term>();

  constructor(readonly codes: readonly number[]) {}

  /** Every position at which a match from `start` can end, in ascending order. */
  *ends(pattern: Pattern, start: number): Generator<number> {
    let term = this.termOf(pattern);
    for (let at = start; term !== NOTHING; term = this.derive(term, at++)) {
      if (this.canEnd(term, at)) yield at;
    }
  }

  /** Whether `pattern` is an assertion that holds at this position. */
  holds(pattern: Pattern, at: number): boolean {
    if (pattern.type === 'neighbour') {
      const code = this.codes[pattern.side === 'ahead' ? at : at - 1];
      return inSet(pattern.set, code) !== pattern.negated;
    }
    if (pattern.type !== 'lookahead') return false;
    const matches = !this.ends(pattern.item, at).next().done;
    return matches !== pattern.negated;
  }

  private canEnd(term: Term, at: number): boolean {
    switch (term.type) {
      case 'done':
        return true;
      case 'atom':
        return this.holds(term.pattern, at);
      case 'then':
        return this.canEnd(term.first, at) && this.canEnd(term.rest, at);
      case 'or':
        return term.options.some((option) => this.canEnd(option, at));
      case 'loop':
        return term.min === 0 || this.canEnd(term.body, at);
    }
  }

  private derive(term: Term, at: number): Term {
    const derivative = term.derivatives?.get(this.codes[at]) ?? this.deriveAnew(term, at);
    term.derivatives?.set(this.codes[at], derivative);
    return derivative;
  }

  private deriveAnew(term: Term, at: number): Term {
    switch (term.type) {
      case 'done':
        return NOTHING;
      case 'atom':
        return term.pattern.type === 'set' && inSet(term.pattern.set, this.codes[at])
          ? DONE
          : NOTHING;
      case 'then':
        return this.or([
          this.concat(this.derive(term.first, at), term.rest),
          this.canEnd(term.first, at) ? this.derive(term.rest, at) : NOTHING,
        ]);
      case 'or':
        return this.or(term.options.map((option) => this.derive(option, at)));
      case 'loop': {
        // Where the body can be empty, all the rounds that are owed can be made here.
        const owed = this.canEnd(term, at) ? 0 : term.min - 1;
        return this.concat(this.derive(term.body, at), this.loop(term.body, owed, term.max - 1));
      }
    }
  }

  private termOf(pattern: Pattern): Term {
    if (!this.ofPattern.has(pattern)) this.ofPattern.set(pattern, this.convert(pattern));
    return this.ofPattern.get(pattern)!;
  }

  private convert(pattern: Pattern): Term {
    switch (pattern.type) {
      case 'sequence':
        return pattern.items.reduceRight<Term>(
          (rest, item) => this.concat(this.termOf(item), rest),
          DONE,
        );
      case 'choice':
        return this.or(pattern.items.map((item) => this.termOf(item)));
      case 'repeat':
        return this.loop(this.termOf(pattern.item), pattern.min, pattern.max);
      default:
        return this.intern(`atom ${this.terms.size}`, { type: 'atom', pattern });
    }
  }

  private concat(first: Term, rest: Term): Term {
    if (first === NOTHING || rest === NOTHING) return NOTHING;
    if (first === DONE) return rest;
    if (rest === DONE) return first;
    // Distributing keeps a derivative a flat set of options, of which there are few.
    if (first.type === 'or') return this.or(first.options.map((each) => this.link(each, rest)));
    return this.link(first, rest);
  }

  private link(first: Term, rest: Term): Term {
    return this.intern(`then ${first.id} ${rest.id}`, { type: 'then', first, rest });
  }

  private or(terms: Term[]): Term {
    const flat = terms.flatMap((term) => (term.type === 'or' ? term.options : [term]));
    const options = [...new Set(flat)].sort((a, b) => a.id - b.id);
    if (options.length <= 1) return options[0] ?? NOTHING;
    return this.intern(`or ${options.map(({ id }) => id)}`, { type: 'or', options });
  }

  private loop(body: Term, min: number, max: number): Term {
    if (max === 0) return DONE;
    return this.intern(`loop ${body.id} ${min} ${max}`, { type: 'loop', body, min, max });
  }

  private intern(key: string, shape: Shape): Term {
    if (!this.terms.has(key)) {
      const derivatives = hasAssertion(shape) ? undefined : new Map<number, Term>();
      this.terms.set(key, { ...shape, id: this.terms.size, derivatives });
    }
    return this.terms.get(key)!;
  }
}

function hasAssertion(shape: Shape): boolean {
  const inAny = (...parts: Term[]) => parts.some((part) => !part.derivatives);
  switch (shape.type) {
    case 'done':
      return false;
    case 'atom':
      return shape.pattern.type !== 'set';
    case 'then':
      return inAny(shape.first, shape.rest);
    case 'or':
      return inAny(...shape.options);
    case 'loop':
      return inAny(shape.body);
  }
}

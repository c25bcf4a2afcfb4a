// Turns the syntax tree of a RegExp into a pattern: `/a|b+/` becomes a choice of a set and a
// repeat. A part that is refused, such as a long lookbehind, is reported and read as empty. The walk
// goes on, so that all faults are found in one run.
//
// At a group that a backreference needs, the pattern forks (see backreferences.ts). What follows the
// group is then translated once for each of its texts, by a continuation.

import type { AST } from '@eslint-community/regexpp';
import { choice, EMPTY, lookahead, repeat, sequence, type Pattern } from '../pattern/pattern.js';
import { tag, tagsOfGroup } from '../pattern/tags.js';
import { asNeighbours, boundary, consumes } from './assertions.js';
import {
  branchesOf,
  type Captured,
  type Continuation,
  findReferences,
  groupsOf,
  type References,
  spellOut,
  type SpeltBranch,
} from './backreferences.js';
import { classPattern } from './classes.js';
import { isSurrogate, type Scope, unitsOf, unitsPattern } from './dialect.js';
import {
  type Excerpt,
  HALF_CHARACTER,
  LONG_LOOKBEHIND,
  MANY_COMBINATIONS,
  MANY_TEXTS,
  REPEATED_GROUP,
  type Refusal,
  UNPLACED_GROUP,
} from './refusals.js';
import { isHighHalf, joinHalves } from './surrogates.js';

/** How many nodes the branches of a RegExp may have in all. */
const MAX_COPIED = 500_000;
/** How many forks may be open at once. Each takes a few frames of the stack. */
const MAX_OPEN_FORKS = 200;

/** The flags in force, and what the groups have taken on this branch. */
interface Context extends Scope {
  readonly captured: Captured;
}

class TooLarge extends Error {
  constructor(readonly reference: AST.Backreference) {
    super();
  }
}

/**
 * `firstMatch` says that the RegExp has a lazy quantifier. Its match then ends where JavaScript
 * would end it, not as late as it can. The groups of `tagged` get a tag at each end.
 */
export function translate(
  tree: AST.Pattern,
  scope: Scope,
  tagged: readonly Excerpt[] = [],
): { pattern: Pattern; firstMatch: boolean } {
  const translator = new Translator(findReferences(tree, scope), tagged);
  try {
    const pattern = translator.disjunction(tree, { ...scope, captured: new Map() });
    return { pattern, firstMatch: translator.isLazy };
  } catch (error) {
    if (!(error instanceof TooLarge)) throw error;
    return { pattern: refuse(error.reference, MANY_COMBINATIONS, scope), firstMatch: false };
  }
}

class Translator {
  isLazy = false;
  /** The patterns that are the same on every branch. */
  private readonly translated = new Map<AST.Node, Pattern>();
  /** The nodes whose branches are being written, outermost first. */
  private readonly openForks: AST.Node[] = [];
  private copied = 0;

  /** The index of each tagged group, by `keyOf`. */
  private readonly tagged: ReadonlyMap<string, number>;

  constructor(
    private readonly references: References,
    tagged: readonly Excerpt[],
  ) {
    this.tagged = new Map(tagged.map((group, index) => [keyOf(group), index]));
  }

  disjunction(
    { alternatives }: { alternatives: AST.Alternative[] },
    context: Context,
    rest?: Continuation,
  ): Pattern {
    return choice(alternatives.map(({ elements }) => this.concatenation(elements, context, rest)));
  }

  private concatenation(elements: AST.Element[], context: Context, rest?: Continuation): Pattern {
    const items: Pattern[] = [];
    for (let index = 0; index < elements.length; index++) {
      const node = elements[index];
      if (!this.forks(node)) {
        const pair = this.pair(node, elements.at(index + 1), context);
        items.push(pair ?? this.element(node, context));
        this.spend(items.at(-1)!.size);
        if (pair) index++;
        continue;
      }
      // The branches meet again after the last element that needs a text from this fork.
      const start = index + 1;
      let reach = this.reachOf(node);
      while (index + 1 < elements.length && elements[index + 1].start < reach) {
        reach = Math.max(reach, this.reachOf(elements[++index]));
      }
      const copied = elements.slice(start, index + 1);
      const further = reach > elements[index].end ? rest : undefined;
      const after: Continuation = (captured) =>
        this.concatenation(copied, { ...context, captured }, further);
      items.push(this.fork(node, context, after));
      if (further) return sequence(items);
    }
    return sequence(rest ? [...items, rest(context.captured)] : items);
  }

  /** The pattern for two elements, if they hold the halves of a character. */
  private pair(
    first: AST.Element,
    next: AST.Element | undefined,
    context: Context,
  ): Pattern | undefined {
    if (!next) return undefined;
    const isPlainGroup = next.type === 'Group' && !next.modifiers && !this.forks(next);
    if (!isPlainGroup || !isHighHalf(first, context)) return joinHalves(first, next, context);
    const joined = next.alternatives.map(({ elements }) => [first, ...elements]);
    return choice(joined.map((elements) => this.concatenation(elements, context)));
  }

  private element(node: AST.Element, context: Context): Pattern {
    const pattern = this.translated.get(node) ?? this.translateElement(node, context);
    if (!this.references.varying.has(node)) this.translated.set(node, pattern);
    const tags = this.tagsOf(node);
    return tags ? sequence([tags[0], pattern, tags[1]]) : pattern;
  }

  /** The tags that stand before and after a node, if it is tagged. */
  private tagsOf(node: AST.Element): Pattern[] | undefined {
    const index = this.tagged.size > 0 ? this.tagged.get(keyOf(node)) : undefined;
    return index === undefined ? undefined : tagsOfGroup(index).map(tag);
  }

  private translateElement(node: AST.Element, context: Context): Pattern {
    switch (node.type) {
      case 'Character':
        if (isSurrogate(node.value)) return refuse(node, HALF_CHARACTER, context);
        return unitsPattern(unitsOf(node, context), context);
      case 'CharacterClass':
      case 'CharacterSet':
      case 'ExpressionCharacterClass':
        return classPattern(node, context);
      case 'CapturingGroup':
        return this.disjunction(node, context);
      case 'Group':
        return this.disjunction(node, modify(context, node.modifiers));
      case 'Quantifier':
        return this.quantifier(node, context);
      case 'Assertion':
        if (!('alternatives' in node)) return boundary(node, context);
        return lookaround(node, this.disjunction(node, context), node.negate, context);
      case 'Backreference':
        // A group that has taken no part in the match stands for the empty string.
        return unitsPattern(
          groupsOf(node).flatMap((group) => context.captured.get(group) ?? []),
          context,
        );
    }
  }

  private quantifier({ min, max, greedy, element }: AST.Quantifier, context: Context): Pattern {
    this.isLazy ||= !greedy;
    const item = this.element(element, context);
    if (max > 0 && consumes(item)) return repeat(item, min, max, !greedy);
    return min > 0 ? item : EMPTY;
  }

  /** Where the last backreference to a group in the node ends, or else the node itself. */
  private reachOf(node: AST.Node): number {
    return Math.max(node.end, this.references.lastTo.get(node)?.end ?? 0);
  }

  /** Whether what follows a node needs the text of a group in it. */
  private forks(node: AST.Element): boolean {
    const keepsNoText =
      (node.type === 'Assertion' && 'alternatives' in node && node.negate) ||
      (node.type === 'Quantifier' && node.max === 0);
    return !keepsNoText && this.reachOf(node) > node.end;
  }

  /** The pattern for a node, with `rest` at the end of each of its branches. */
  private fork(node: AST.Element, context: Context, rest: Continuation): Pattern {
    if (!this.forks(node)) return sequence([this.element(node, context), rest(context.captured)]);
    this.openForks.push(node);
    this.spend(1);
    const tags = this.tagsOf(node);
    const after: Continuation = tags ? (captured) => sequence([tags[1], rest(captured)]) : rest;
    const pattern = this.branches(node, context, after);
    this.openForks.pop();
    return tags ? sequence([tags[0], pattern]) : pattern;
  }

  private branches(node: AST.Element, context: Context, rest: Continuation): Pattern {
    if (node.type === 'Quantifier') return this.optional(node, context, rest);
    if (node.type === 'Group') return this.disjunction(node, modify(context, node.modifiers), rest);
    if (node.type !== 'CapturingGroup') {
      return this.firstOf(node as AST.LookaroundAssertion, context, rest);
    }
    if (!this.references.to.has(node)) return this.disjunction(node, context, rest);
    const branches = this.spell((end) => this.disjunction(node, context, end), context);
    if (!branches) return this.abandon(node, MANY_TEXTS, context, rest);
    return choice(
      branches.map(({ pattern, text, captured }) =>
        sequence([pattern, rest(new Map(captured).set(node, text))]),
      ),
    );
  }

  /** The branches of `(…)?`. No other quantifier forks, since a repeated group is refused. */
  private optional(node: AST.Quantifier, context: Context, rest: Continuation): Pattern {
    this.isLazy ||= !node.greedy;
    const part = (end: Continuation): Pattern => this.fork(node.element, context, end);
    if (node.min > 0) return part(rest);
    let taken: Pattern;
    if (!part(() => EMPTY).nullable) taken = part(rest);
    else {
      // JavaScript rejects a round that takes no text, so the empty branches have to be told apart.
      const branches = this.spell(part, context)?.filter(({ text }) => text.length > 0);
      if (!branches) return this.abandon(node, REPEATED_GROUP, context, rest);
      taken = choice(branches.map(({ pattern, captured }) => sequence([pattern, rest(captured)])));
    }
    const skipped = rest(context.captured);
    return choice(node.greedy ? [taken, skipped] : [skipped, taken]);
  }

  /** JavaScript never goes back into a lookaround, so each branch holds only if no earlier one does. */
  private firstOf(node: AST.LookaroundAssertion, context: Context, rest: Continuation): Pattern {
    const branches = branchesOf((end) => this.disjunction(node, context, end));
    if (!branches) return this.abandon(node, UNPLACED_GROUP, context, rest);
    const bodies = branches.map(({ pattern }) => pattern);
    return choice(
      branches.map(({ pattern, captured }, index) => {
        const earlier = choice(bodies.slice(0, index));
        this.spend(earlier.size);
        return sequence([
          lookaround(node, pattern, false, context),
          lookaround(node, earlier, true, context),
          rest(captured),
        ]);
      }),
    );
  }

  private spell(part: (end: Continuation) => Pattern, context: Context): SpeltBranch[] | undefined {
    const dialect = { ...context, ignoreCase: this.references.caseless };
    return spellOut(part, dialect, (nodes) => this.spend(nodes));
  }

  /** Refuses the backreference for which a node forks, and goes on to find the other faults. */
  private abandon(node: AST.Node, refusal: Refusal, context: Context, rest: Continuation): Pattern {
    const { to, lastTo } = this.references;
    refuse(to.get(node)?.[0] ?? lastTo.get(node)!, refusal, context);
    return rest(context.captured);
  }

  /** Counts the nodes that are written on a branch. */
  private spend(nodes: number): void {
    const { openForks } = this;
    if (openForks.length === 0) return;
    this.copied += nodes;
    if (this.copied <= MAX_COPIED && openForks.length <= MAX_OPEN_FORKS) return;
    throw new TooLarge(this.references.lastTo.get(openForks[0])!);
  }
}

/** Names a node by its place in the source, which is the same however often that is parsed. */
function keyOf({ start, raw }: Excerpt): string {
  return `${start} ${raw.length}`;
}

function lookaround(
  node: AST.LookaroundAssertion,
  body: Pattern,
  negated: boolean,
  scope: Scope,
): Pattern {
  const near = asNeighbours(body, node.kind === 'lookahead' ? 'ahead' : 'behind', negated);
  if (near) return near;
  return node.kind === 'lookahead'
    ? lookahead(body, negated)
    : refuse(node, LONG_LOOKBEHIND, scope);
}

function refuse(node: AST.Node, refusal: Refusal, scope: Scope): Pattern {
  scope.refuse(node, refusal);
  return EMPTY;
}

/** The context inside `(?ims-ims:…)`. */
function modify(context: Context, modifiers: AST.Modifiers | null): Context {
  if (!modifiers) return context;
  const flag = (name: 'ignoreCase' | 'multiline' | 'dotAll'): boolean =>
    modifiers.add[name] || (context[name] && !modifiers.remove?.[name]);
  return {
    ...context,
    ignoreCase: flag('ignoreCase'),
    multiline: flag('multiline'),
    dotAll: flag('dotAll'),
  };
}

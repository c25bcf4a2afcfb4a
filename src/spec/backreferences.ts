// A backreference is matched by writing out each text that its group can take. `(["'])x\1` becomes
// `"x"|'x'`: the pattern forks at the group, and each branch has its own copy of what follows, as far
// as the last backreference. translate.ts does the copying. This file finds where a pattern has to
// fork, and lists the branches in the order in which JavaScript would try them.

import type { AST } from '@eslint-community/regexpp';
import { lengthsOf } from '../pattern/characters.js';
import { type CodeSet, intersect, sizeOf, subtract } from '../pattern/code-set.js';
import { EMPTY, oneOf, type Pattern, sequence } from '../pattern/pattern.js';
import { consumes } from './assertions.js';
import { fold, type Scope } from './dialect.js';
import { BACKREFERENCE_BEHIND, MAX_GROUP_TEXTS, REPEATED_GROUP } from './refusals.js';

/** The units of text that each group has taken, on one branch. */
export type Captured = ReadonlyMap<AST.CapturingGroup, readonly number[]>;

/** Makes the pattern that follows, given what the groups have taken. */
export type Continuation = (captured: Captured) => Pattern;

export interface References {
  /** For each group whose text is needed, the backreferences after it. */
  readonly to: ReadonlyMap<AST.Node, readonly AST.Backreference[]>;
  /** For each node that is or holds such a group, the one of those backreferences that comes last. */
  readonly lastTo: ReadonlyMap<AST.Node, AST.Backreference>;
  /** The nodes that are or hold a backreference, so that their pattern depends on the branch. */
  readonly varying: ReadonlySet<AST.Node>;
  /** Whether every backreference is sure to ignore case, so that "a" and "A" need only one branch. */
  readonly caseless: boolean;
}

/** Refuses each backreference whose group stands where its text can't be written out. */
export function findReferences(tree: AST.Pattern, scope: Scope): References {
  const to = new Map<AST.Node, AST.Backreference[]>();
  const lastTo = new Map<AST.Node, AST.Backreference>();
  const varying = new Set<AST.Node>();
  let caseless = scope.ignoreCase;

  function add(reference: AST.Backreference, group: AST.CapturingGroup): void {
    const around = ancestryOf(group);
    const isBehind = (node: AST.Node): boolean =>
      node.type === 'Assertion' && node.kind === 'lookbehind';
    if (around.some((node) => node.type === 'Quantifier' && node.max > 1)) {
      scope.refuse(reference, REPEATED_GROUP);
    } else if (around.some((node) => isBehind(node) && ancestryOf(reference).includes(node))) {
      // A lookbehind is matched from right to left, which the branches are not.
      scope.refuse(reference, BACKREFERENCE_BEHIND);
    } else if (reference.start >= group.end) {
      // A backreference that comes before the end of its group finds no text yet, and matches the
      // empty string.
      if (!to.get(group)?.push(reference)) to.set(group, [reference]);
      for (const node of around) lastTo.set(node, reference);
    }
  }

  for (const node of nodesIn(tree)) {
    if (node.type === 'Group' && node.modifiers) caseless = false;
    if (node.type !== 'Backreference') continue;
    for (const outer of ancestryOf(node)) varying.add(outer);
    for (const group of groupsOf(node)) add(node, group);
  }
  return { to, lastTo, varying, caseless };
}

/** A name may belong to several groups, of which a match passes one at most. */
export function groupsOf({ resolved }: AST.Backreference): AST.CapturingGroup[] {
  return [resolved].flat();
}

/**
 * A node and all inside it, in the order of the source, but not the insides of a class. regexpp's
 * own visitor recurses, and so overflows the stack on a long row of subtractions.
 */
export function* nodesIn(root: AST.Node): Generator<AST.Node> {
  for (const pending = [root]; pending.length > 0;) {
    const node = pending.pop()!;
    yield node;
    if (node.type === 'Quantifier') pending.push(node.element);
    const inside =
      node.type === 'Alternative' ? node.elements : 'alternatives' in node ? node.alternatives : [];
    for (const child of inside.toReversed()) pending.push(child);
  }
}

/** A node, and all that enclose it. */
export function ancestryOf(node: AST.Node): AST.Node[] {
  const nodes = [node];
  while (node.parent) nodes.push((node = node.parent));
  return nodes;
}

/** One way through a part of a RegExp, and what the groups have taken at its end. */
export interface Branch {
  readonly pattern: Pattern;
  readonly captured: Captured;
}

/** A branch that has only one text, apart from its case. */
export interface SpeltBranch extends Branch {
  readonly text: readonly number[];
}

/** Makes the pattern of a part of a RegExp, and ends each way through it with a continuation. */
type Part = (rest: Continuation) => Pattern;

/**
 * The pattern of a part, with an exit at the end of each way through it. An exit is an empty
 * sequence that is recognised by its identity.
 */
function withExits(part: Part): { whole: Pattern; exits: Map<Pattern, Captured> } {
  const exits = new Map<Pattern, Captured>();
  const whole = part((captured) => {
    const exit = sequence([]);
    exits.set(exit, captured);
    return exit;
  });
  return { whole, exits };
}

/**
 * The branches of a lookaround, of which JavaScript keeps the first that matches. Undefined if their
 * order depends on the input, because what comes before a fork can end in several places.
 */
export function branchesOf(part: Part): Branch[] | undefined {
  const { whole, exits } = withExits(part);
  function split(pattern: Pattern): Branch[] | undefined {
    const captured = exits.get(pattern);
    if (captured) return [{ pattern: EMPTY, captured }];
    if (pattern.type === 'choice') {
      const lists = pattern.items.map(split);
      return lists.every((list) => list !== undefined) ? lists.flat() : undefined;
    }
    if (pattern.type !== 'sequence' || pattern.items.length === 0) return [];
    const before = pattern.items.slice(0, -1);
    const branches = split(pattern.items.at(-1)!);
    const { fewest, most } = lengthsOf(sequence(before));
    if (!branches || (branches.length > 1 && fewest < most)) return undefined;
    return branches.map((it) => ({ ...it, pattern: sequence([...before, it.pattern]) }));
  }
  return split(whole);
}

/** A way through the beginning of a pattern. */
interface Path {
  /** The sets that it has read, the assertions and tags that it has passed, and perhaps an exit. */
  readonly steps: readonly Pattern[];
  readonly text: readonly number[];
  /** If two paths have the same key, the later one is redundant. */
  readonly key: string;
}

/** Assertions can give one text several paths, so there may be more paths than texts. */
const MAX_PATHS = 16 * MAX_GROUP_TEXTS;

/** Copying so many steps of a path costs as much as making one node of a pattern. */
const STEPS_PER_NODE = 16;

class TooManyTexts extends Error {}

/**
 * The branches of a part, one for each text. Undefined if there are too many. `spend` is told the
 * cost, in nodes.
 */
export function spellOut(
  part: Part,
  scope: Scope,
  spend: (nodes: number) => void,
): SpeltBranch[] | undefined {
  const { whole, exits } = withExits(part);
  const numbers = new Map<Pattern, number>();

  function hasExit(pattern: Pattern): boolean {
    return exits.has(pattern) || ('items' in pattern && pattern.items.some(hasExit));
  }

  /** The ways in which a path goes on through a pattern. */
  function extend(path: Path, pattern: Pattern): Path[] {
    const { steps, text, key } = path;
    spend(1 + steps.length / STEPS_PER_NODE);
    const isEmpty =
      pattern.type === 'sequence' && pattern.items.length === 0 && pattern.tag === undefined;
    const isAssertion = !isEmpty && !consumes(pattern) && !hasExit(pattern);
    if (isAssertion || exits.has(pattern)) {
      if (!numbers.has(pattern)) numbers.set(pattern, numbers.size);
      return [{ steps: [...steps, pattern], text, key: `${key}?${numbers.get(pattern)}` }];
    }
    switch (pattern.type) {
      case 'set':
        return lettersOf(pattern.set, scope).map((letter) => ({
          steps: [...steps, oneOf(letter)],
          text: [...text, letter[0][0]],
          key: `${key} ${letter.join()}`,
        }));
      case 'sequence':
        return pattern.items.reduce(extendAll, [path]);
      case 'choice':
        return distinct(pattern.items.flatMap((item) => extend(path, item)));
      case 'repeat': {
        if (pattern.max - pattern.min >= MAX_GROUP_TEXTS) throw new TooManyTexts();
        let paths = [path];
        for (let round = 0; round < pattern.min; round++) paths = extendAll(paths, pattern.item);
        return distinct(paths.flatMap((it) => extendFurther(it, pattern, pattern.min)));
      }
      default:
        return [];
    }
  }

  function extendAll(paths: Path[], pattern: Pattern): Path[] {
    return distinct(paths.flatMap((path) => extend(path, pattern)));
  }

  /** Adds the optional rounds of a repeat, of which none may be empty. */
  function extendFurther(path: Path, repeat: Pattern & { type: 'repeat' }, rounds: number): Path[] {
    if (rounds === repeat.max) return [path];
    const further = extend(path, repeat.item)
      .filter(({ text }) => text.length > path.text.length)
      .flatMap((longer) => extendFurther(longer, repeat, rounds + 1));
    return distinct(repeat.lazy ? [path, ...further] : [...further, path]);
  }

  try {
    const paths = extend({ steps: [], text: [], key: '' }, whole);
    if (new Set(paths.map(({ text }) => text.join())).size > MAX_GROUP_TEXTS) return undefined;
    return paths.map(({ steps, text }) => ({
      pattern: sequence(steps.slice(0, -1)),
      text,
      captured: exits.get(steps.at(-1)!)!,
    }));
  } catch (error) {
    if (error instanceof TooManyTexts) return undefined;
    throw error;
  }
}

function distinct(paths: readonly Path[]): Path[] {
  const unique = [...new Map(paths.map((path) => [path.key, path])).values()];
  if (unique.length > MAX_PATHS) throw new TooManyTexts();
  return unique;
}

/** Splits a set into its characters, each with its other cases if the scope ignores case. */
function lettersOf(set: CodeSet, scope: Scope): CodeSet[] {
  if (sizeOf(set) > MAX_PATHS) throw new TooManyTexts();
  const letters: CodeSet[] = [];
  for (let rest = set; rest.length > 0; rest = subtract(rest, letters.at(-1)!)) {
    const [[code]] = rest;
    letters.push(intersect(rest, fold([[code, code]], scope)));
  }
  return letters;
}

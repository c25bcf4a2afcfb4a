// Assertions that depend only on the two neighbouring characters. They are formulas over
// `neighbour` patterns, with `sequence` as "and" and `choice` as "or", and may stand anywhere.
//
// For example, `(?![ab]|$)` becomes "the next character is not a or b, and there is one".

import type { AST } from '@eslint-community/regexpp';
import { subtract, UNIVERSE } from '../pattern/code-set.js';
import {
  choice,
  EMPTY,
  neighbour,
  sequence,
  type Neighbour,
  type Pattern,
} from '../pattern/pattern.js';
import { escapeSet, lineEnds, type Scope } from './dialect.js';

/** The formula for `^`, `$`, `\b` or `\B`. */
export function boundary(node: AST.BoundaryAssertion, scope: Scope): Pattern {
  if (node.kind === 'word') {
    const word = escapeSet('word', scope);
    return choice([
      sequence([neighbour('behind', word), neighbour('ahead', word, !node.negate)]),
      sequence([neighbour('behind', word, true), neighbour('ahead', word, node.negate)]),
    ]);
  }
  const inside = subtract(UNIVERSE[scope.encoding], scope.multiline ? lineEnds(scope) : []);
  return neighbour(node.kind === 'start' ? 'behind' : 'ahead', inside, true);
}

/**
 * The formula for a lookahead or lookbehind, or undefined if its body looks more than one character
 * to that side.
 */
export function asNeighbours(
  body: Pattern,
  side: Neighbour['side'],
  negated: boolean,
): Pattern | undefined {
  const join = (items: readonly Pattern[], operator: typeof choice): Pattern | undefined => {
    const parts = items.map((item) => asNeighbours(item, side, negated));
    return parts.every((part) => part !== undefined) ? operator(parts) : undefined;
  };
  const [all, any] = negated ? [choice, sequence] : [sequence, choice];
  switch (body.type) {
    case 'set':
      return neighbour(side, body.set, negated);
    case 'neighbour':
      return neighbour(body.side, body.set, body.negated !== negated);
    case 'choice':
      return join(body.items, any);
    case 'sequence': {
      // Only the item furthest from the position may take a character. Otherwise the items would
      // not all be tested at the same position.
      const nearer = side === 'ahead' ? body.items.slice(0, -1) : body.items.slice(1);
      return nearer.some(consumes) ? undefined : join(body.items, all);
    }
    case 'repeat':
      // The repeat is the last thing that the lookaround tests, so only its minimum number of
      // rounds matters: `(?=a+)` is `(?=a)`.
      return body.min > 1 ? undefined : asNeighbours(body.min ? body.item : EMPTY, side, negated);
    case 'lookahead':
      return undefined;
  }
}

/** Whether a pattern can take a character, rather than being made of assertions alone. */
export function consumes(pattern: Pattern): boolean {
  if ('items' in pattern) return pattern.items.some(consumes);
  return pattern.type === 'repeat' ? consumes(pattern.item) : pattern.type === 'set';
}

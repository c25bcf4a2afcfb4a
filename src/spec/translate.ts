// Turns the syntax tree of a RegExp into a pattern: `/a|b+/` becomes a choice of a set and a
// repeat. A part that is refused, such as a backreference, is reported and read as empty. The walk
// goes on, so that all faults are found in one run.

import type { AST } from '@eslint-community/regexpp';
import { choice, EMPTY, lookahead, repeat, sequence, type Pattern } from '../pattern/pattern.js';
import { asNeighbours, boundary, consumes } from './assertions.js';
import { isSurrogate, textPattern, unitsOf, unitsPattern, type Scope } from './dialect.js';
import { classPattern } from './classes.js';
import {
  BACKREFERENCE,
  HALF_CHARACTER,
  LONG_LOOKBEHIND,
  REPEATED_HALF,
  type Refusal,
} from './refusals.js';

/**
 * `firstMatch` says that the RegExp has a lazy quantifier. Its match then ends where JavaScript
 * would end it, not as late as it can.
 */
export function translate(
  tree: AST.Pattern,
  scope: Scope,
): { pattern: Pattern; firstMatch: boolean } {
  let firstMatch = false;

  function disjunction(alternatives: AST.Alternative[], scope: Scope): Pattern {
    return choice(alternatives.map(({ elements }) => concatenation(elements, scope)));
  }

  function concatenation(elements: AST.Element[], scope: Scope): Pattern {
    const items: Pattern[] = [];
    for (let i = elements.length - 1; i >= 0; i--) {
      const pair = scope.unicode ? undefined : surrogatePair(elements[i - 1], elements[i], scope);
      const item = pair ?? element(elements[i], scope);
      if (pair) i--;
      items.push(item);
    }
    return sequence(items.reverse());
  }

  function element(node: AST.Element, scope: Scope): Pattern {
    switch (node.type) {
      case 'Character':
        if (isSurrogate(node.value)) return refuse(node, HALF_CHARACTER);
        return unitsPattern(unitsOf(node, scope), scope);
      case 'CharacterClass':
      case 'CharacterSet':
      case 'ExpressionCharacterClass':
        return classPattern(node, scope);
      case 'CapturingGroup':
        return disjunction(node.alternatives, scope);
      case 'Group':
        return disjunction(node.alternatives, modify(scope, node.modifiers));
      case 'Quantifier':
        return quantifier(node, scope);
      case 'Assertion':
        return 'alternatives' in node ? lookaround(node, scope) : boundary(node, scope);
      case 'Backreference':
        return refuse(node, BACKREFERENCE);
    }
  }

  function quantifier(node: AST.Quantifier, scope: Scope): Pattern {
    const { min, max, greedy } = node;
    firstMatch ||= !greedy;
    const item = element(node.element, scope);
    if (max > 0 && consumes(item)) return repeat(item, min, max, !greedy);
    return min > 0 ? item : EMPTY;
  }

  function lookaround(node: AST.LookaroundAssertion, scope: Scope): Pattern {
    const side = node.kind === 'lookahead' ? 'ahead' : 'behind';
    const body = disjunction(node.alternatives, scope);
    const near = asNeighbours(body, side, node.negate);
    if (near) return near;
    if (side === 'behind') return refuse(node, LONG_LOOKBEHIND);
    return lookahead(body, node.negate);
  }

  function refuse(node: AST.Node, refusal: Refusal): Pattern {
    scope.refuse(node, refusal);
    return EMPTY;
  }

  const pattern = disjunction(tree.alternatives, scope);
  return { pattern, firstMatch };
}

/** Joins two surrogates into their character. Without u, one above U+FFFF is parsed as two. */
function surrogatePair(
  first: AST.Element | undefined,
  next: AST.Element,
  scope: Scope,
): Pattern | undefined {
  const second = next.type === 'Quantifier' ? next.element : next;
  if (first?.type !== 'Character' || second.type !== 'Character') return undefined;
  const code = String.fromCharCode(first.value, second.value).codePointAt(0)!;
  if (code <= 0xffff) return undefined;
  if (second !== next)
    scope.refuse({ raw: first.raw + next.raw, start: first.start }, REPEATED_HALF);
  return textPattern([code], scope);
}

/** The scope inside `(?ims-ims:…)`. */
function modify(scope: Scope, modifiers: AST.Modifiers | null): Scope {
  if (!modifiers) return scope;
  const flag = (name: 'ignoreCase' | 'multiline' | 'dotAll'): boolean =>
    modifiers.add[name] || (scope[name] && !modifiers.remove?.[name]);
  return {
    ...scope,
    ignoreCase: flag('ignoreCase'),
    multiline: flag('multiline'),
    dotAll: flag('dotAll'),
  };
}

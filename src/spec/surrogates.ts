// Without the flag u, JavaScript sees a character above U+FFFF as two units: a high surrogate and a
// low one. Patterns here match whole characters, so two neighbouring elements that take one half
// each are joined. `[\uD83C-\uD83E][\uDC00-\uDFFF]` becomes the one set U+1F000-U+1FBFF.

import type { AST } from '@eslint-community/regexpp';
import {
  type CodeRange,
  type CodeSet,
  fromRanges,
  intersect,
  sizeOf,
  subtract,
} from '../pattern/code-set.js';
import { NOTHING, oneOf, type Pattern } from '../pattern/pattern.js';
import { unitsIn } from './classes.js';
import { type Scope, textPattern } from './dialect.js';
import { REPEATED_HALF } from './refusals.js';

const HIGH: CodeSet = [[0xd800, 0xdbff]];
const LOW: CodeSet = [[0xdc00, 0xdfff]];
const MENTIONS_SURROGATE = /\\u[dD][89a-fA-F]|[\ud800-\udfff]/;

/** The pattern for two elements that take the halves of one character, or else undefined. */
export function joinHalves(
  first: AST.Element,
  next: AST.Element,
  scope: Scope,
): Pattern | undefined {
  if (scope.unicode || !MENTIONS_SURROGATE.test(first.raw + next.raw)) return undefined;
  // Generated RegExps often have an alternative for a lone surrogate. It can never match here,
  // since a lone surrogate in the input reads as U+FFFD.
  if (isOnly(HIGH, unitsOf(first, scope)) && forbids(next, 'lookahead', LOW, scope)) return NOTHING;
  if (forbids(first, 'lookbehind', HIGH, scope) && isOnly(LOW, unitsOf(next, scope)))
    return NOTHING;

  const second = next.type === 'Quantifier' ? next.element : next;
  const [highs, lows] = [unitsOf(first, scope), unitsOf(second, scope)];
  if (!highs || !lows) return undefined;
  const isPair = isOnly(HIGH, highs)
    ? intersect(lows, LOW).length > 0
    : isOnly(LOW, lows) && first.type !== 'Character';
  if (!isPair) return undefined;
  if (second !== next) {
    scope.refuse({ raw: first.raw + next.raw, start: first.start }, REPEATED_HALF);
  }
  const set = astralSet(intersect(highs, HIGH), intersect(lows, LOW));
  return sizeOf(set) === 1 ? textPattern([set[0][0]], scope) : oneOf(set);
}

/** Whether an element takes a high surrogate and nothing else. */
export function isHighHalf(node: AST.Element, scope: Scope): boolean {
  return !scope.unicode && MENTIONS_SURROGATE.test(node.raw) && isOnly(HIGH, unitsOf(node, scope));
}

function isOnly(half: CodeSet, units: CodeSet | undefined): boolean {
  return units !== undefined && units.length > 0 && subtract(units, half).length === 0;
}

/** Whether an element is a negated lookaround that rules out every unit of `half`. */
function forbids(
  node: AST.Element,
  kind: 'lookahead' | 'lookbehind',
  half: CodeSet,
  scope: Scope,
): boolean {
  if (node.type !== 'Assertion' || node.kind !== kind || !node.negate) return false;
  return subtract(half, unitsOfChoice(node.alternatives, scope) ?? []).length === 0;
}

/** The units that an element can take, if it takes no more than one. Under `bytes` no class does. */
function unitsOf(node: AST.Element, scope: Scope): CodeSet | undefined {
  switch (node.type) {
    case 'Character':
      return [[node.value, node.value]];
    case 'CharacterClass':
    case 'CharacterSet':
      return scope.encoding === 'utf8' ? unitsIn(node, scope) : undefined;
    case 'Group':
      return node.modifiers ? undefined : unitsOfChoice(node.alternatives, scope);
    case 'Assertion':
      // No high surrogate stands before the start of a line, so `^` joins with no low one.
      return node.kind === 'start' ? [] : undefined;
    default:
      return undefined;
  }
}

function unitsOfChoice(alternatives: AST.Alternative[], scope: Scope): CodeSet | undefined {
  if (alternatives.some(({ elements }) => elements.length !== 1)) return undefined;
  const sets = alternatives.map(({ elements }) => unitsOf(elements[0], scope));
  return sets.every((set) => set !== undefined) ? fromRanges(sets.flat()) : undefined;
}

function astralSet(highs: CodeSet, lows: CodeSet): CodeSet {
  const codeOf = (high: number, low: number): number =>
    String.fromCharCode(high, low).codePointAt(0)!;
  const ranges: CodeRange[] = [];
  for (const [from, to] of highs) {
    for (let high = from; high <= to; high++) {
      for (const [first, last] of lows) ranges.push([codeOf(high, first), codeOf(high, last)]);
    }
  }
  return fromRanges(ranges);
}

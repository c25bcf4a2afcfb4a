// Works out the members of a RegExp's character class: `[\w--\d]` holds the letters and `_`. Most
// members are one unit, which is a character, or a byte under the encoding `bytes`. Others are
// strings of units, such as `\q{ab}`, or `é` as two bytes.
//
// When case is ignored, every operand gets its other cases before it is used, so the set operations
// need not know. That is what ECMAScript's comparison of canonical forms comes to, with one
// exception: without the flag v, `\P{…}` is negated first and gets its other cases after.

import type { AST } from '@eslint-community/regexpp';
import {
  ASCII,
  type CodeSet,
  fromCodes,
  fromRanges,
  intersect,
  MAX_CODE_POINT,
  sizeOf,
  subtract,
  SURROGATES,
  union,
  UNIVERSE,
} from '../pattern/code-set.js';
import { choice, EMPTY, oneOf, type Pattern } from '../pattern/pattern.js';
import { stringProperty, unicodeProperty } from '../pattern/unicode.js';
import {
  complement,
  encode,
  escapeSet,
  fold,
  isSurrogate,
  lineEnds,
  type Scope,
  unitsOf,
  unitsPattern,
} from './dialect.js';
import { SOME_SURROGATES, UNKNOWN_PROPERTY, NOT_A_BYTE } from './refusals.js';

type Class = AST.CharacterClass | AST.ExpressionCharacterClass | AST.CharacterSet;
type Operand = Class | AST.CharacterClassElement | AST.ClassIntersection | AST.ClassSubtraction;
type Units = readonly number[];

interface Members {
  readonly set: CodeSet;
  /** The members that are not one unit long, under a key that ignores case if the scope does. */
  readonly strings: ReadonlyMap<string, Units>;
}

/** Longer members come first, since that is the order in which JavaScript tries them. */
export function classPattern(node: Class, scope: Scope): Pattern {
  const { set, strings } = evaluate(node, scope);
  const longer = [...strings.values()]
    .filter((units) => units.length > 0)
    .sort((a, b) => b.length - a.length)
    .map((units) => unitsPattern(units, scope));
  const single = oneOf(wholeCharacters(set, node, scope));
  return choice([...longer, single, ...(strings.has('') ? [EMPTY] : [])]);
}

/** The single units in a class. Without u, those are UTF-16 units, surrogates among them. */
export function unitsIn(node: Class, scope: Scope): CodeSet {
  return evaluate(node, scope).set;
}

/** Without u, a class that takes both halves of every astral character takes the character. */
function wholeCharacters(set: CodeSet, node: Class, scope: Scope): CodeSet {
  const whole = intersect(set, UNIVERSE[scope.encoding]);
  const surrogates = sizeOf(intersect(set, SURROGATES));
  if (scope.unicode || surrogates === 0) return whole;
  if (surrogates < sizeOf(SURROGATES)) scope.refuse(node, SOME_SURROGATES);
  return union(whole, [[0x10000, MAX_CODE_POINT]]);
}

function evaluate(node: Operand, scope: Scope): Members {
  switch (node.type) {
    case 'Character':
      return ofStrings([memberUnits(node, scope)], scope);
    case 'CharacterClassRange':
      if (unitsOf(node.min, scope).length + unitsOf(node.max, scope).length > 2) {
        return refuseMultibyte(node, scope);
      }
      return ofSet(fold([[node.min.value, node.max.value]], scope));
    case 'ClassStringDisjunction': {
      const spell = ({ elements }: AST.StringAlternative): Units =>
        elements.flatMap((character) => memberUnits(character, scope));
      return ofStrings(node.alternatives.map(spell), scope);
    }
    case 'CharacterSet':
      if (node.kind === 'property') return property(node, scope);
      if (node.kind === 'any') return ofSet(complement(scope.dotAll ? [] : lineEnds(scope), scope));
      return negateIf(node, ofSet(escapeSet(node.kind, scope)), scope);
    case 'CharacterClass': {
      const parts = node.elements.map((element) => evaluate(element, scope));
      const set = fromRanges(parts.flatMap((part) => part.set));
      const strings = new Map(parts.flatMap((part) => [...part.strings]));
      return negateIf(node, { set, strings }, scope);
    }
    case 'ExpressionCharacterClass':
      return negateIf(node, evaluate(node.expression, scope), scope);
    case 'ClassIntersection':
    case 'ClassSubtraction':
      return operation(node, scope);
  }
}

/**
 * Evaluates `a--b--c` or `a&&b&&c`. Its tree is as deep as the chain is long, so this loops, where
 * recursion could overflow the stack.
 */
function operation(node: AST.ClassIntersection | AST.ClassSubtraction, scope: Scope): Members {
  const operands: Operand[] = [];
  let first: Operand = node;
  for (; first.type === node.type; first = first.left) operands.push(first.right);
  const common = node.type === 'ClassIntersection';
  return operands
    .map((operand) => evaluate(operand, scope))
    .reduce(
      (left, right) => ({
        set: (common ? intersect : subtract)(left.set, right.set),
        strings: new Map([...left.strings].filter(([key]) => right.strings.has(key) === common)),
      }),
      evaluate(first, scope),
    );
}

function property(node: AST.UnicodePropertyCharacterSet, scope: Scope): Members {
  const strings = node.strings ? stringProperty(node.key) : undefined;
  if (strings) {
    const spell = (text: string): number[] => Array.from(text, (part) => part.codePointAt(0)!);
    return ofStrings(
      strings.map((text) => encode(spell(text), scope)),
      scope,
    );
  }
  const set = unicodeProperty(node.value === null ? node.key : `${node.key}=${node.value}`);
  if (!set) {
    scope.refuse(node, UNKNOWN_PROPERTY);
    return ofSet([]);
  }
  if (scope.encoding === 'bytes' && subtract(set, ASCII).length > 0)
    return refuseMultibyte(node, scope);
  if (node.negate && !scope.unicodeSets) return ofSet(fold(complement(set, scope), scope));
  return negateIf(node, ofSet(fold(set, scope)), scope);
}

function negateIf(node: Class & { negate: boolean }, members: Members, scope: Scope): Members {
  if (!node.negate) return members;
  // The syntax allows no strings in a negated class, but under `bytes` a character such as `é` has
  // become one.
  return members.strings.size > 0
    ? refuseMultibyte(node, scope)
    : ofSet(complement(members.set, scope));
}

function memberUnits(node: AST.Character, scope: Scope): Units {
  const inString = node.parent.type === 'StringAlternative';
  if (isSurrogate(node.value) && (scope.encoding === 'bytes' || inString)) {
    scope.refuse(node, SOME_SURROGATES);
  }
  return unitsOf(node, scope);
}

function refuseMultibyte(node: AST.Node, scope: Scope): Members {
  scope.refuse(node, NOT_A_BYTE);
  return ofSet([]);
}

function ofSet(set: CodeSet): Members {
  return { set, strings: new Map() };
}

function ofStrings(members: readonly Units[], scope: Scope): Members {
  const keyOf = (units: Units): string =>
    units.map((unit) => fold([[unit, unit]], scope)[0][0]).join();
  const singles = members.filter((units) => units.length === 1).flat();
  const others = members.filter((units) => units.length !== 1);
  return {
    set: singles.length > 0 ? fold(fromCodes(singles), scope) : [],
    strings: new Map(others.map((units) => [keyOf(units), units])),
  };
}

// Reads the expressions that stand for a start condition: its name or number, `YY_START`, or a
// variable in which the file keeps one. A variable may be a member, as `yyextra->back` is.

import type { ExpandedToken } from '../c/macros.js';
import { isName, matchBrackets, spell } from '../c/tokens.js';
import { isAddressed, isWritten } from '../c/variables.js';
import { conditionNamed, type Declarations } from '../file/declarations.js';
import { parseInteger, unwrap, type Expression } from './expressions.js';
import type { Condition } from './transition.js';

export interface ConditionNames {
  readonly conditions: Declarations['conditions'];
  /** If a path such as `a.b` holds a start condition, a name for it that is unique in the file. */
  conditionVariable(path: string): string | undefined;
}

const LONGEST_PATH = 9;
const SELECTS = /^(?:\.|->)$/;

export function parseCondition(
  expression: Expression,
  names: ConditionNames,
): Condition | undefined {
  const value = unwrap(expression);
  if (spell(value) === 'YY_START') return 'current';
  const mode = parseInteger(value) ?? conditionNamed(spell(value), names.conditions)?.mode;
  if (mode !== undefined) return mode >= 0 && mode < names.conditions.size ? mode : undefined;
  const last = value.length - 1;
  const variable = pathStart(value, last) === 0 ? variableAt(value, last, names) : undefined;
  return variable === undefined ? undefined : { variable };
}

/** The variable for a start condition whose name ends at `index`, if one does. */
export function variableAt(
  tokens: Expression,
  index: number,
  names: ConditionNames,
): string | undefined {
  return names.conditionVariable(pathAt(tokens, index));
}

/** Where a path such as `a->b.c` begins, given where it ends. */
export function pathStart(tokens: Expression, end: number): number {
  let start = end;
  while (start > 1 && end - start < LONGEST_PATH && SELECTS.test(tokens[start - 1].text))
    start -= 2;
  return start;
}

/**
 * The variables to which some of this code assigns `YY_START` or the name of a start condition. One
 * is left out if it could be written without being named: through its address or a reference, as a
 * member of another object, or with the whole of its object.
 */
export function findConditionVariables(
  code: readonly Expression[],
  conditions: Declarations['conditions'],
  /** The functions that take an argument by reference. */
  byReference: ReadonlySet<string>,
): Set<string> {
  const [candidates, addressed] = [new Set<string>(), new Set<string>()];
  /** The paths that are written to, by their last name. */
  const written = new Map<string, Set<string>>();
  for (const tokens of code) {
    const closers = matchBrackets(tokens);
    /** The index before which tokens are arguments of such a function. */
    let lentUntil = 0;
    for (const [index, { text }] of tokens.entries()) {
      if (byReference.has(text)) lentUntil = Math.max(lentUntil, closers[index + 1] ?? 0);
      if (index < lentUntil) addressed.add(pathAt(tokens, index));
      const start = pathStart(tokens, index);
      const goesOn = SELECTS.test(tokens[index + 1]?.text ?? '');
      if (!isName(text) || goesOn || !isWritten(tokens, start, index + 1)) continue;
      const path = pathAt(tokens, index);
      written.set(text, (written.get(text) ?? new Set()).add(path));
      if (isAddressed(tokens, start)) addressed.add(path);
      const next = tokens.slice(index + 1, index + LONGEST_PATH);
      const value = next.find(({ text }) => isName(text) || text === ';')?.text ?? '';
      if (value === 'YY_START' || conditions.has(value)) candidates.add(path);
    }
  }
  const isReliable = (path: string): boolean => {
    const names = path.split(/\.|->/);
    const last = names.pop()!;
    const objectsStay = names.every((name) => isName(name) && !written.has(name));
    return objectsStay && !addressed.has(path) && written.get(last)?.size === 1;
  };
  return new Set([...candidates].filter(isReliable));
}

function pathAt(tokens: readonly ExpandedToken[], end: number): string {
  const words = tokens.slice(pathStart(tokens, end), end + 1).map(({ text }) => text);
  return words.join('').replace(/^this->/, '');
}

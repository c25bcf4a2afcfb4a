// Where JavaScript ends a match: a backtracking search in ECMAScript's order of preference.

import type { Pattern } from '../../src/pattern/pattern.js';
import { inSet, type Derivatives } from './derivatives.js';

/** What remains to be matched. A repeat carries the rounds it has made. */
type Step = { pattern: Pattern; rounds: number } | typeof MUST_HAVE_MOVED;

/** Ends an optional round, which ECMAScript rejects if empty. Reading a character removes it. */
const MUST_HAVE_MOVED = 'moved?';

/** A tag of the pattern, and where the match passed it. */
export type Passed = [tag: number, at: number];

export function firstEnd(root: Pattern, start: number, input: Derivatives): number | undefined {
  return firstMatch(root, start, input)?.end;
}

/** The match that JavaScript finds, or with `end` the first of those that end there. */
export function firstMatch(
  root: Pattern,
  start: number,
  input: Derivatives,
  end?: number,
): { end: number; tags: Passed[] } | undefined {
  const ids = new Map<Pattern, number>();
  const keyOf = (step: Step): string => {
    if (step === MUST_HAVE_MOVED) return step;
    if (!ids.has(step.pattern)) ids.set(step.pattern, ids.size);
    return `${ids.get(step.pattern)}:${step.rounds}`;
  };
  const tried = new Set<string>();
  const untried: [number, Step[], Passed[]][] = [[start, [begin(root)], []]];
  while (untried.length > 0) {
    const [at, steps, tags] = untried.pop()!;
    if (steps.length === 0 && at === (end ?? at)) return { end: at, tags };
    const key = `${at} ${steps.map(keyOf)}`;
    if (steps.length === 0 || tried.has(key)) continue;
    tried.add(key);
    const [step] = steps;
    const tag = step !== MUST_HAVE_MOVED && 'tag' in step.pattern ? step.pattern.tag : undefined;
    const passed: Passed[] = tag === undefined ? tags : [...tags, [tag, at]];
    for (const way of waysOn(at, steps, input).reverse()) untried.push([...way, passed]);
  }
  return undefined;
}

/** The preferred way comes first. */
function waysOn(at: number, [step, ...rest]: Step[], input: Derivatives): [number, Step[]][] {
  if (step === MUST_HAVE_MOVED) return [];
  const { pattern, rounds } = step;
  switch (pattern.type) {
    case 'set':
      if (!inSet(pattern.set, input.codes[at])) return [];
      return [[at + 1, rest.filter((later) => later !== MUST_HAVE_MOVED)]];
    case 'sequence':
      return [[at, [...pattern.items.map(begin), ...rest]]];
    case 'choice':
      return pattern.items.map((item) => [at, [begin(item), ...rest]]);
    case 'repeat': {
      const { item, min, max, lazy } = pattern;
      const again = { pattern, rounds: Math.min(rounds + 1, max === Infinity ? min : max) };
      if (rounds < min) return [[at, [begin(item), again, ...rest]]];
      if (rounds === max) return [[at, rest]];
      const round: Step[] = [begin(item), MUST_HAVE_MOVED, again, ...rest];
      return (lazy ? [rest, round] : [round, rest]).map((steps) => [at, steps]);
    }
    default:
      return input.holds(pattern, at) ? [[at, rest]] : [];
  }
}

function begin(pattern: Pattern): Step {
  return { pattern, rounds: 0 };
}

// A tag names a place in a pattern, such as the start or the end of a capturing group. It is an
// empty sequence with a number, so code that has no use for tags sees only the empty string. With
// its group tagged, `/a(b+)/` is the sequence of `a`, tag 0, `b+` and tag 1.
//
// A pattern with a backreference has a copy of its parts for each text of the group, so one tag may
// stand in several branches. No match passes more than one of them.

import { choice, EMPTY, lookahead, type Pattern, sequence } from './pattern.js';

export function tag(number: number): Pattern {
  return { ...EMPTY, type: 'sequence', items: [], tag: number };
}

/** The number of a pattern that is a tag. */
export function tagOf(pattern: Pattern): number | undefined {
  return pattern.type === 'sequence' ? pattern.tag : undefined;
}

/** The tags at the start and at the end of the group with this index among the tagged ones. */
export function tagsOfGroup(index: number): [start: number, end: number] {
  return [2 * index, 2 * index + 1];
}

/**
 * A pattern that takes the text up to a tag, and only looks ahead at the rest. For tag 0 of
 * `/a(b+)/` it is `/a(?=b+)/`. Undefined if the tag is not there. It must not stand in a repeat.
 */
export function upToTag(
  pattern: Pattern,
  number: number,
  rest: () => readonly Pattern[] = () => [],
): Pattern | undefined {
  if (tagOf(pattern) === number) return lookahead(sequence(rest()));
  if (pattern.type === 'choice') {
    const branches = pattern.items.flatMap((item) => upToTag(item, number, rest) ?? []);
    return branches.length > 0 ? choice(branches) : undefined;
  }
  const items = pattern.type === 'sequence' ? pattern.items : [];
  for (const [index, item] of items.entries()) {
    const last = upToTag(item, number, () => [...items.slice(index + 1), ...rest()]);
    if (last) return sequence([...items.slice(0, index), last]);
  }
  return undefined;
}

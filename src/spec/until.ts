// Reads a rule's `until` into a closer (see grammar/closer.ts). If it has a capturing group, so has
// the rule's `match`, and delimiters.ts reads the two.

import type { Closer } from '../grammar/closer.js';
import { type Field, readOpener, readRepetition } from './delimiters.js';
import { capturingGroupsOf } from './groups.js';
import { type PatternOptions, patternOf, readRegExp, readString } from './regexp.js';
import { writtenForm } from './values.js';

/**
 * `match` must have been read without a fault. `groupIsUsed` says that another field has a use for
 * its group, so that the closer need not repeat it. The result is undefined if a fault is reported.
 */
export function readCloser(
  match: Field,
  until: Field,
  groupIsUsed: boolean,
  options: PatternOptions,
): Closer | undefined {
  const { text } = until;
  const source = writtenForm(text);
  const [opening, closing] = [match, until].map((it) => capturingGroupsOf(it.text, options.limits));
  if (closing.length === 0) {
    const reading =
      typeof text === 'string' ? readString(text, options) : readRegExp(text, options);
    const head = patternOf(reading, until.report);
    if (!head || opening.length === 0 || groupIsUsed) return head && { source, head };
    return refuseLoneGroup(match, until, opening[0].start);
  }
  if (opening.length === 0) return refuseLoneGroup(until, match, closing[0].start);

  const opener = readOpener(match, options);
  const repetition = readRepetition(until, opener ? [opener] : [], options);
  if (!opener || !repetition) return undefined;
  return { source, head: repetition.head, group: { ...repetition.group, opener } };
}

function refuseLoneGroup(has: Field, lacks: Field, offset: number): undefined {
  has.report({
    code: 'until-group',
    offset,
    problem: `\`${has.name}\` has a capturing group, and \`${lacks.name}\` has none to go with it`,
    hint: 'Give both a group, as in { match: /r(#*)"/, until: /"(#*)/ }. Write (?:…) for a group that the closer does not repeat.',
  });
}

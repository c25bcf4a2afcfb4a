// Refuses the fields of a rule that can't stand together, or that make no sense without another.

import { endOfInput } from './define.js';
import type { Report } from './fault.js';
import { isSymbolMatch, nameOfSymbol } from './symbols.js';
import { type Fields, isRegExp } from './values.js';

/** Each entry has fields of which a rule may have only one, and what to write instead. */
const EXCLUSIVE: [fields: string[], hint?: string][] = [
  [['skip', 'more', 'rescan', 'trivia']],
  [['until', 'rescan']],
  [['after', 'notAfter']],
  [['split', 'until'], 'Write the closer into `match`, as in /(<)([^]*?)(>)/, and remove `until`.'],
  [['split', 'more'], 'Remove `more`, or move the text that it keeps to a rule of its own.'],
  [
    ['split', 'rescan'],
    'Let this rule only change mode, and split the text by a rule of that mode.',
  ],
  [['split', 'remember'], 'Match the text before the delimiter by a rule of its own.'],
  [['split', 'recall'], 'Match the text around the delimiter by rules of their own.'],
  [
    ['remember', 'recall'],
    'To keep the delimiter in another mode, write `mode` for `push` and remove `remember`.',
  ],
];

/** Each entry has a field, the field that it needs, and why. */
const DEPENDENT: [field: string, needed: string, purpose: string][] = [
  ['remember', 'push', 'gives a delimiter to the level that is pushed'],
  ['pushAfter', 'push', 'says when the push is made'],
  ['unclosed', 'until', 'is the type of a token whose closer is missing'],
];

export function checkConflicts(options: Fields, report: Report): void {
  const conflict = (problem: string, hint: string): void =>
    report({ code: 'conflicting-fields', problem, hint });
  const has = (name: string): boolean => options[name] !== undefined && options[name] !== false;
  for (const [names, hint = 'Keep one of them.'] of EXCLUSIVE) {
    const given = names.filter(has).map((name) => `\`${name}\``);
    if (given.length > 1) conflict(`${given.join(' and ')} exclude each other`, hint);
  }
  for (const [field, needed, purpose] of DEPENDENT) {
    if (!has(field) || has(needed)) continue;
    conflict(
      `\`${field}\` ${purpose}, and the rule has no \`${needed}\``,
      `Add \`${needed}\`, or remove \`${field}\`.`,
    );
  }

  const { match } = options;
  if (match === endOfInput && has('more')) {
    conflict('`more` waits for a next match, and none follows `endOfInput`', 'Remove `more`.');
  }
  const pushesAtOnce = has('push') && !has('pushAfter');
  if (match === endOfInput && has('rescan')) {
    conflict(
      '`rescan` scans the text again, and `endOfInput` matches only once',
      'Remove `rescan`, and give the other mode an `endOfInput` rule.',
    );
  } else if (has('rescan') && !has('pop') && !has('mode') && !pushesAtOnce) {
    conflict(
      '`rescan` without a change of mode would find the same match for ever',
      has('push') ? 'Add `mode` or `pop`, or remove `pushAfter`.' : 'Add `mode`, `push` or `pop`.',
    );
  }
  if (has('split') && !isRegExp(match)) {
    conflict(
      '`split` needs `match` to be one RegExp',
      'Write a RegExp with a group for each type. For several, make the rule a list of objects, each with its own `split`.',
    );
  }
  if (!isSymbolMatch(match)) return;
  if (has('until')) {
    conflict(
      `\`until\` needs an opener, and \`${nameOfSymbol(match)}\` is none`,
      'Remove `until`, or let `match` be a string or a RegExp.',
    );
  }
  for (const field of ['remember', 'recall'].filter(has)) {
    conflict(
      `\`${field}\` needs a group, and \`${nameOfSymbol(match)}\` has none`,
      `Remove \`${field}\`, or let \`match\` be a RegExp with a group.`,
    );
  }
}

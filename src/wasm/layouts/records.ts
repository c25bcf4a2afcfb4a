// For a layout that knows a match's action only by the address of its record, as `table` does.

import { takesMatch } from '../../grammar/action.js';
import { type Int, type Statement, when } from '../dsl/language.js';
import { eq, or } from '../dsl/operators.js';
import { ActionRecord } from '../scanner/actions.js';
import type { Parts } from '../scanner/parts.js';
import { takeSplitMatch } from '../splits/tagger-code.js';
import type { Locals } from './fast-path.js';

/** Takes the match that ends at the address, or leaves it to the general run if only that can. */
export function takeByRecord(parts: Parts, record: Int, locals: Locals): Statement {
  const { grammar, plan, actions } = parts;
  const { address, leave } = locals;
  const action = ActionRecord.at(record);
  const takeWhole = actions.perform(action, locals, address, leave);
  if (!plan.extension) {
    return [
      plan.actions.usesCuts && when(action.cut, leave),
      grammar.closers.length > 0 && when(action.closer, leave),
      takeWhole,
    ];
  }
  const takeSplit = (plan.splits?.splits ?? [])
    .filter(({ blocks }) => blocks)
    .reduce<Statement>((otherwise, split) => {
      const isOfSplit = split.rules.map((rule) => eq(record, actions.addressOf(rule))).reduce(or);
      return when(isOfSplit, takeSplitMatch(parts, split, locals, address, leave), otherwise);
    }, leave);
  return when(actions.lookupByRecord((it) => Number(takesMatch(it)))(record), takeWhole, takeSplit);
}

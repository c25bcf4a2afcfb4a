// Turns the rules of a Lex file, as written, into a Grammar. Each action's plan gives the token
// type: `[0-9]+ return NUM;` becomes a rule of the type `NUM`. With `ruleTokens`, the types are
// `rule1`, `rule2`, … instead.

import { type Action, ERROR_KIND } from '../grammar/action.js';
import { type EndRule, type Grammar, type Rule, SKIPPED_TYPE } from '../grammar/grammar.js';
import { ActionReader, type Plan } from './actions/actions.js';
import { checkRules, type PlannedRule } from './checks.js';
import type { Declarations } from './file/declarations.js';
import { splitByFirstCharacter } from './first-character.js';
import { END_OF_FILE, type RulesSection, type WrittenRule } from './rules.js';
import type { Source } from './file/source.js';
import { TokenTypes } from './token-types.js';

const END_TYPE = 'EOF';

export function translate(
  source: Source,
  { options, conditions }: Declarations,
  { entryCode, rules: written }: RulesSection,
  ruleTokens: boolean,
): Grammar {
  const modes = [...conditions.keys()].with(0, 'main');
  const inclusive = [...conditions.values()].filter((c) => !c.exclusive).map(({ mode }) => mode);
  const types = new TokenTypes(source);
  const actions = new ActionReader(source, conditions, ruleTokens);
  actions.readEntryCode(entryCode);

  const planned: PlannedRule[] = [];
  const rules: Rule[] = [];
  const endRules: EndRule[] = [];
  const withoutEnd = new Set(modes.keys());
  /** The number of the last rule, for `ruleTokens`. Like flex, it leaves out `<<EOF>>` rules. */
  let number = 0;

  for (const entry of written) {
    const { match, origin } = entry;
    const plan = actions.read(entry.code);
    if (match === END_OF_FILE) {
      const action = ruleTokens ? numbered(END_TYPE, plan, types) : endAction(plan, types);
      const covered = takeEndModes(source, entry, withoutEnd, [...conditions.keys()]);
      if (covered.length > 0) endRules.push({ modes: covered, action, origin });
      continue;
    }
    const action = ruleTokens ? numbered(`rule${++number}`, plan, types) : toAction(plan, types);
    if (!match) continue;
    const rule = { ...match, modes: entry.modes ?? inclusive, action, origin };
    const splits = !ruleTokens && plan.result?.type === 'first-character';
    rules.push(...(splits ? splitByFirstCharacter(rule, types) : [rule]));
    planned.push({ rule, plan });
  }

  actions.warnOfCalls();
  if (!ruleTokens) checkRules(source, planned, [...conditions.keys()], types);
  const modeLocations = Array.from(conditions.values(), ({ offset }) =>
    offset === undefined ? undefined : source.locate(offset),
  );
  return { encoding: options.encoding, types: types.names, modes, modeLocations, rules, endRules };
}

function numbered(type: string, { change }: Plan, types: TokenTypes): Action {
  return { kind: types.kindOf(type), output: 'token', ...(change && { change }) };
}

function toAction(plan: Plan, types: TokenTypes): Action {
  const { result, change, cut } = plan;
  const output = !result ? 'skip' : result.type === 'more' ? 'more' : 'token';
  return { kind: kindOf(plan, types), output, ...(change && { change }), ...(cut && { cut }) };
}

/** The action of an `<<EOF>>` rule. It has no text to keep or give back, and `yytext[0]` is 0. */
function endAction(plan: Plan, types: TokenTypes): Action {
  const silent = ['zero', 'first-character', 'more'].includes(plan.result?.type ?? '');
  return toAction({ ...plan, result: silent ? undefined : plan.result, cut: undefined }, types);
}

function kindOf({ result, resultOffset: offset }: Plan, types: TokenTypes): number {
  switch (result?.type) {
    case 'name':
      return types.claim(result.path[result.path.length - 1], {
        value: result.path.join('::'),
        offset,
      });
    case 'character':
      return types.claim(result.text, { value: `'${result.text}'`, offset });
    case 'number':
      return types.claim(result.text, { value: result.text, offset });
    case 'zero':
      return types.claim(END_TYPE, { value: '0', offset });
    case 'echo':
      return types.claim('ECHO', { value: 'the action ECHO', offset });
    case 'first-character':
      return ERROR_KIND; // until the rule is split
    case 'more':
    case undefined:
      return types.kindOf(SKIPPED_TYPE);
  }
}

/** The modes that an `<<EOF>>` rule covers: those it names, or all, that have no such rule yet. */
function takeEndModes(
  source: Source,
  { modes, offset }: WrittenRule,
  withoutEnd: Set<number>,
  names: readonly string[],
): number[] {
  const taken = modes?.filter((mode) => !withoutEnd.has(mode)).map((mode) => names[mode]) ?? [];
  if (taken.length > 0 || withoutEnd.size === 0) {
    const message = `An earlier <<EOF>> rule wins in ${taken.join(', ') || 'every mode'}.`;
    source.warn(offset, 'lex-duplicate', message);
  }
  return (modes ?? [...withoutEnd]).filter((mode) => withoutEnd.delete(mode));
}

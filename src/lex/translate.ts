// Turns the rules of a Lex file, as written, into a Grammar. Each action's plan gives the token
// type: `[0-9]+ return NUM;` becomes a rule of the type `NUM`. A rule that is numbered has the type
// `rule1`, `rule2`, … instead, and leaves its action to the user's program. `ruleTokens` says which
// rules are: all, none, or those whose plan has an obstacle.

import { type Action, ERROR_KIND } from '../grammar/action.js';
import { type EndRule, type Grammar, type Rule, SKIPPED_TYPE } from '../grammar/grammar.js';
import type { RuleTokens } from '../grammar/spec.js';
import { planOf, type Plan } from './actions/plan.js';
import { readProgram } from './actions/program.js';
import { ActionReporter } from './actions/report.js';
import { checkRules, findUnknownFirstCharacters, type PlannedRule } from './checks.js';
import { companionsOf } from './empty-head.js';
import type { Declarations } from './file/declarations.js';
import { splitByFirstCharacter } from './first-character.js';
import { END_OF_FILE, type RulesSection, type WrittenRule } from './rules.js';
import type { Source } from './file/source.js';
import { TokenTypes } from './token-types.js';

const END_TYPE = 'EOF';

export function translate(
  source: Source,
  declarations: Declarations,
  { rules: written, blocks, userCode }: RulesSection,
  ruleTokens: RuleTokens,
): Grammar {
  const { options, conditions } = declarations;
  const modeNames = [...conditions.keys()];
  const inclusive = [...conditions.values()].filter((c) => !c.exclusive).map(({ mode }) => mode);
  const program = readProgram(source, declarations, blocks, userCode);
  const plans = new Map(Array.from(program, ([block, does]) => [block, planOf(block.role, does)]));
  const isNumbered = ({ obstacles }: Plan): boolean =>
    ruleTokens === 'if-needed' ? obstacles.length > 0 : ruleTokens;

  // Whether `yytext[0]` is known depends on the other rules, so all are drafted first, without types.
  const drafts = new Map<WrittenRule, PlannedRule>();
  for (const entry of written) {
    const { match, modes = inclusive, origin, offset } = entry;
    if (!match || match === END_OF_FILE) continue;
    const plan = plans.get(entry.action)!;
    const action = toAction(isNumbered(plan) ? numbered(plan, '') : plan, ERROR_KIND);
    drafts.set(entry, { rule: { ...match, modes, action, origin }, plan, offset });
  }
  const unknownFirst = findUnknownFirstCharacters([...drafts.values()]);

  const reporter = new ActionReporter(source);
  const entryPlan = plans.get(blocks[0])!;
  if (ruleTokens === 'if-needed') reporter.unowned(entryPlan);
  else if (ruleTokens) reporter.leftToProgram(entryPlan);
  else reporter.compiled(entryPlan);

  const types = new TokenTypes(source);
  const planned: PlannedRule[] = [];
  const rules: Rule[] = [];
  const endRules: EndRule[] = [];
  const withoutEnd = new Set(modeNames.keys());
  /** The number of the last rule. Like flex, it leaves out `<<EOF>>` rules. */
  let number = 0;

  for (const entry of written) {
    const isEnd = entry.match === END_OF_FILE;
    const ownType = isEnd ? END_TYPE : `rule${++number}`;
    const draft = drafts.get(entry);
    const obstacle = draft && unknownFirst.get(draft.rule);
    let plan = plans.get(entry.action)!;
    if (obstacle) plan = { ...plan, obstacles: [...plan.obstacles, obstacle] };
    if (isNumbered(plan)) {
      reporter.leftToProgram(plan);
      plan = numbered(plan, ownType);
    } else {
      reporter.compiled(plan);
    }

    if (isEnd) plan = atEnd(plan);
    const action = toAction(plan, kindOf(plan, types, entry));
    if (isEnd) {
      const covered = takeEndModes(source, entry, withoutEnd, modeNames);
      if (covered.length > 0) endRules.push({ modes: covered, action, origin: entry.origin });
    } else if (draft) {
      const rule = { ...draft.rule, action };
      const splits = plan.result?.type === 'first-character';
      rules.push(...(splits ? splitByFirstCharacter(rule, types) : [rule]), ...companionsOf(rule));
      planned.push({ ...draft, rule, plan });
    }
  }

  reporter.warnOfCalls();
  if (ruleTokens !== true) checkRules(source, planned, modeNames, types);
  const modes = modeNames.with(0, 'main');
  const modeLocations = Array.from(conditions.values(), ({ offset }) =>
    offset === undefined ? undefined : source.locate(offset),
  );
  return {
    encoding: options.encoding,
    types: types.names,
    modes,
    modeLocations,
    rules,
    endRules,
    fallbacks: [],
    closers: [],
  };
}

/** What is left of a plan in a numbered rule: its change of mode, and a token of the rule's own. */
function numbered(plan: Plan, type: string): Plan {
  return { ...plan, result: { type: 'own', text: type }, cut: undefined };
}

function toAction({ result, change, cut }: Plan, kind: number): Action {
  const output = !result ? 'skip' : result.type === 'more' ? 'more' : 'token';
  return { kind, output, ...(change && { change }), ...(cut && { cut }) };
}

/** The plan of an `<<EOF>>` rule. It has no text to keep or give back, and `yytext[0]` is 0. */
function atEnd(plan: Plan): Plan {
  const silent = ['zero', 'first-character', 'more'].includes(plan.result?.type ?? '');
  return { ...plan, result: silent ? undefined : plan.result, cut: undefined };
}

function kindOf(
  { result, resultOffset: offset }: Plan,
  types: TokenTypes,
  rule: WrittenRule,
): number {
  switch (result?.type) {
    case 'own':
      if (result.text === END_TYPE) return types.kindOf(END_TYPE);
      return types.claim(result.text, { value: 'the number of the rule', offset: rule.offset });
    case 'error':
      return ERROR_KIND;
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

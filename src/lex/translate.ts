// Turns the rules of a Lex file, as written, into a Grammar. The summary of each action gives the
// token type: `[0-9]+ return NUM;` becomes a rule of the type `NUM`.

import { ERROR_KIND } from '../grammar/action.js';
import { type EndRule, type Grammar, type Rule, SKIPPED_TYPE } from '../grammar/grammar.js';
import type { RuleTokens } from '../grammar/spec.js';
import { expandCode } from './actions/code.js';
import { readProgram } from './actions/program.js';
import { ActionReporter } from './actions/report.js';
import { obstacleAt, summarise, type Summary } from './actions/summary.js';
import {
  checkRules,
  findUnknownFirstCharacters,
  type SummarisedRule,
  warnOfSecondEnds,
} from './checks.js';
import { draftRules, END_TYPE, type Draft } from './drafts.js';
import { companionsOf } from './empty-head.js';
import type { Declarations } from './file/declarations.js';
import type { Source } from './file/source.js';
import { splitByFirstCharacter } from './first-character.js';
import { END_OF_FILE, type RulesSection, type WrittenRule } from './rules.js';
import { SavedConditions, type Mismatch } from './saved-conditions.js';
import { TokenTypes } from './token-types.js';

const NONE_SAVED = new SavedConditions([]);

const MISMATCHES: Record<Mismatch['fault'], (line: number) => string> = {
  'unknown-value': (line) => `the rule on line ${line} can read a value that was not saved for it`,
  'other-order': (line) => `after the rule on line ${line}, the stack can hold another mode`,
  'too-large': () => 'there are too many cases to check',
};

export function translate(
  source: Source,
  declarations: Declarations,
  { rules: written, blocks, userCode }: RulesSection,
  ruleTokens: RuleTokens,
): Grammar {
  const { options, conditions } = declarations;
  const code = expandCode(source, declarations, blocks, userCode);
  const program = readProgram(code, conditions);
  const entry = summarise('entry', program.get(blocks[0])!, 'all');
  const drafts = draftRules(source, declarations, written, code.defaultEnd, {
    program,
    ruleTokens,
    entry,
  });

  // Whether `yytext[0]` is known depends on the other rules, so all are made once without types.
  const untyped = drafts.flatMap((draft) => rulesOf(draft, NONE_SAVED, ERROR_KIND));
  const unknownFirst = findUnknownFirstCharacters(untyped);
  for (const draft of drafts) {
    const obstacle = unknownFirst.get(draft.written.origin);
    if (obstacle) draft.obstruct(obstacle);
  }
  const saved = replaceVariables(source, drafts, entry);

  const reporter = new ActionReporter(source);
  if (ruleTokens === 'if-needed') reporter.entry(entry);
  else if (ruleTokens) reporter.leftToProgram(entry);
  else reporter.compiled(entry);

  const types = new TokenTypes(source);
  const summarised: SummarisedRule[] = [];
  const rules: Rule[] = [];
  const endRules: EndRule[] = [];
  for (const draft of drafts) {
    if (draft.isNumbered) reporter.leftToProgram(draft.summary);
    else reporter.compiled(draft.summary);
    const kind = kindOf(draft.compiled, types, draft.written);
    if (draft.written.match === END_OF_FILE) endRules.push(...draft.variants(saved, kind));
    for (const made of rulesOf(draft, saved, kind)) {
      const { rule, summary } = made;
      const splits = summary.result?.type === 'first-character';
      rules.push(...(splits ? splitByFirstCharacter(rule, types) : [rule]), ...companionsOf(rule));
      summarised.push(made);
    }
  }

  reporter.warnOfCalls();
  warnOfSecondEnds(source, drafts);
  const modeNames = [...conditions.keys()];
  if (ruleTokens !== true) checkRules(source, summarised, modeNames, types);
  const modeLocations = Array.from(conditions.values(), ({ offset }) =>
    offset === undefined ? undefined : source.locate(offset),
  );
  return {
    encoding: options.encoding,
    types: types.names,
    modes: modeNames.with(0, 'main'),
    modeLocations,
    rules,
    endRules,
    fallbacks: [],
    closers: [],
  };
}

/** The rules that a draft gives, if it has a pattern. */
function rulesOf(draft: Draft, saved: SavedConditions, kind: number): SummarisedRule[] {
  const { match, offset } = draft.written;
  if (!match || match === END_OF_FILE) return [];
  const summary = draft.compiled;
  return draft
    .variants(saved, kind)
    .map((rule) => ({ rule: { ...match, ...rule }, summary, offset }));
}

/**
 * Lets the stack of modes stand for the variables to which `BEGIN` returns. If it can't, each rule
 * that returns to one gets an obstacle.
 */
function replaceVariables(
  source: Source,
  drafts: readonly Draft[],
  entry: Summary,
): SavedConditions {
  const restoring = drafts.filter(({ summary }) => typeof summary.transition.mode === 'object');
  if (restoring.length === 0) return NONE_SAVED;
  const owners = new Map(drafts.flatMap((draft) => draft.moves.map((move) => [move, draft])));
  const saved = new SavedConditions([...owners.keys()]);
  const hidden = [entry, ...drafts.map(({ summary }) => summary)]
    .flatMap(({ obstacles }) => obstacles)
    .find(({ hidesChange }) => hidesChange);
  const mismatch = hidden ? undefined : saved.findMismatch();
  const culprit = mismatch ? owners.get(mismatch.move)!.written : hidden;
  if (!culprit) return saved;

  const { line } = source.locate(culprit.offset);
  const why = mismatch
    ? MISMATCHES[mismatch.fault](line)
    : `the change of mode on line ${line} is not known`;
  const reason = `takes its start condition from a variable that no stack can stand for (${why})`;
  for (const draft of restoring) draft.obstruct(obstacleAt(draft.summary.lastChange!, reason));
  return NONE_SAVED;
}

function kindOf(
  { result, resultOffset: offset }: Summary,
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

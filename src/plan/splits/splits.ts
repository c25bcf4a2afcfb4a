// Plans how a module cuts the matches of rules with `split` into tokens. The general run walks each
// rule's tagger (see automata/taggers) as a table, which can wait for input and go on from inside a
// match. A tagger that is small and asks about no assertion is compiled to code too, and the layouts
// call that.

import { taggersOf } from '../../automata/taggers/construction.js';
import { lengthsOf } from '../../pattern/characters.js';
import type { ActionsPlan } from '../actions.js';
import type { Automaton } from '../automaton.js';
import { type Addresses, type Declarations, type MemoryPlanner, WORD } from '../memory.js';
import { planTaggerBlocks, type TaggerBlock } from './tagger-blocks.js';

const REGISTERS = {
  state: { lifetime: 'attempt', holds: "the tagger's state, or 0 if none is under way" },
  step: { lifetime: 'attempt', holds: 'the step whose question it is answering, or 0' },
  at: { lifetime: 'attempt', isAddress: true, holds: 'the next character of the match' },
} satisfies Declarations;

export interface SplitPlan {
  /** An index into the grammar's `splits`. */
  readonly split: number;
  /** The rules that states accept for it. They all have the same action. */
  readonly rules: readonly number[];
  /** The number by which an extension names its first tag. The others follow. */
  readonly firstTag: number;
  /** Its tagger as code. It begins with the first block. */
  readonly blocks?: readonly TaggerBlock[];
  /** If there are no blocks, the reason. */
  readonly whyNoBlocks?: string;
}

export interface SplitsPlan {
  readonly registers: Addresses<typeof REGISTERS>;
  /** The address of the taggers' own registers. */
  readonly places: number;
  /** The splits of the rules that can win. */
  readonly splits: readonly SplitPlan[];
  /** The most tokens of one match, and the most for each byte. The arrays need room for them. */
  readonly mostTokens: number;
  readonly tokensPerByte: number;
}

/** Gives nothing if no rule with `split` can win. */
export function planSplits(
  automaton: Automaton,
  actions: ActionsPlan,
  memory: MemoryPlanner,
): SplitsPlan | undefined {
  const { grammar } = automaton;
  const taggers = taggersOf(grammar);
  const splits: SplitPlan[] = [];
  let [firstTag, mostTokens, tokensPerByte, registers] = [1, 0, 0, 0];
  grammar.splits?.forEach(({ tags, groups, pattern }, split) => {
    const rules = actions.rules.filter((rule) => grammar.rules[rule].action.split === split);
    if (rules.length === 0) return;
    const code = grammar.rules[rules[0]].action.pushAfter
      ? { whyNoBlocks: 'its rule has `pushAfter`' }
      : planTaggerBlocks(taggers[split], automaton);
    splits.push({ split, rules, firstTag, ...code });

    const tokens = 2 * groups + 1;
    firstTag += tags.length;
    mostTokens = Math.max(mostTokens, tokens);
    tokensPerByte = Math.max(tokensPerByte, tokens / Math.max(lengthsOf(pattern).fewest, 1), 1);
    registers = Math.max(registers, taggers[split].registers);
  });
  if (splits.length === 0) return undefined;
  return {
    registers: memory.declare('splits', REGISTERS),
    places: memory.carriedRegion('splits', 'places', {
      size: WORD * registers,
      holds: 'for each register of the tagger, 0 or one more than its distance from `position`',
    }),
    splits,
    mostTokens,
    tokensPerByte: Math.ceil(tokensPerByte),
  };
}

/** The split of a rule, if it has one that a layout can take. */
export function splitInCode(plan: SplitsPlan | undefined, rule: number): SplitPlan | undefined {
  return plan?.splits.find(({ rules, blocks }) => blocks && rules.includes(rule));
}

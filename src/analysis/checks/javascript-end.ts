// Warns where a RegExp matches more here than in JavaScript. A lexer takes the longest text that the
// pattern allows, while JavaScript takes the first match that backtracking finds: on "<=", /<|<=/
// matches both characters here, and one there.

import type { Dfa } from '../../automata/dfa.js';
import { conditionsOf, conditionsOfRule } from '../../grammar/conditions.js';
import type { Diagnostic } from '../../grammar/diagnostic.js';
import type { Grammar, Rule } from '../../grammar/grammar.js';
import { UNIVERSE } from '../../pattern/code-set.js';
import type { Pattern } from '../../pattern/pattern.js';
import { dfaMatcher } from '../interpret/attempt.js';
import { combine } from '../search/combine.js';
import type { Effort } from '../interpret/effort.js';
import { mention } from '../interpret/examples.js';
import { type Attempt, attemptFrom, keyOfAttempt } from '../search/position.js';
import { find, type Question, type Witness } from '../search/search.js';
import { exampleIn, isolate, type Subject } from './subject.js';
import { aboutRule } from './wording.js';

/** The modes of a DFA that has the rule twice: matching as a lexer does, and as JavaScript does. */
const LONGEST = 0;
const FIRST = 1;
/** The state of the search once the lexer's match has ended later than JavaScript's. */
const OUTRUN = 'outrun';

type Race = readonly [ours: Attempt, theirs: Attempt] | typeof OUTRUN;

export function checkJavaScriptEnd(subject: Subject, rule: Rule, effort: Effort): Diagnostic[] {
  const { grammar, dfa } = subject;
  if (rule.origin.syntax !== 'regexp' || rule.firstMatch || isStraight(rule.pattern)) return [];
  const alone = isolate(grammar, [[rule], [{ ...rule, firstMatch: true }]], effort);
  if (!alone || alone.starts[LONGEST] === alone.starts[FIRST]) return [];

  const both = combine(dfa, alone, UNIVERSE[grammar.encoding]);
  effort.spend(both.states.length);
  const index = grammar.rules.indexOf(rule);
  const conditions = conditionsOfRule(rule, conditionsOf(grammar));
  const question = race(both, conditions, dfa.starts.length + FIRST, index);
  const witness = find(both, question, (state) => state === OUTRUN, effort);
  if (!witness) return [];

  const { codes, offset } = witness;
  const match = dfaMatcher(dfa, codes, { effort });
  const condition = conditions.find((it) => match(it, offset).best?.rule === index)!;
  const [ours, theirs] = [LONGEST, FIRST].map((way) => {
    const end = dfaMatcher(alone, codes, { effort })(way, offset).best?.end ?? offset;
    return `${mention(codes.slice(offset, end), grammar.encoding)} (length ${end - offset})`;
  });
  return [
    {
      severity: 'warning',
      code: 'ends-earlier-in-javascript',
      ...aboutRule(grammar, rule, `takes ${ours}, where JavaScript would stop after ${theirs}`),
      ...exampleIn(subject, condition, witness, effort),
      hint: dependsOnOrder(grammar, rule, witness, effort)
        ? HINT_FOR_ALTERNATIVES
        : HINT_FOR_QUANTIFIERS,
    },
  ];
}

const HINT_FOR_ALTERNATIVES = String.raw`The longest match wins here. If you mean that, put the longer alternative first. If not, keep the alternatives from overlapping, as [^"\\] does beside \\. in a string.`;

const HINT_FOR_QUANTIFIERS =
  'The longest match wins here, while in JavaScript a quantifier keeps text that the optional part after it needs. If you mean the longest match, put the form that has that part first, as in /a+ab|a+/ for /a+(?:ab)?/. If not, add (?:)?? at the end: a RegExp with a lazy quantifier ends where JavaScript ends it.';

/** Whether JavaScript's match in the example would be another if the alternatives stood the other way round. */
function dependsOnOrder(
  grammar: Grammar,
  rule: Rule,
  { codes, offset }: Witness,
  effort: Effort,
): boolean {
  const ways = [rule.pattern, withAlternativesReversed(rule.pattern)];
  const dfa = isolate(
    grammar,
    ways.map((pattern) => [{ ...rule, pattern, firstMatch: true }]),
    effort,
  );
  const match = dfa && dfaMatcher(dfa, codes, { effort });
  return !match || match(0, offset).best?.end !== match(1, offset).best?.end;
}

function withAlternativesReversed(pattern: Pattern): Pattern {
  if (pattern.type === 'repeat')
    return { ...pattern, item: withAlternativesReversed(pattern.item) };
  if (!('items' in pattern)) return pattern;
  const items = pattern.items.map(withAlternativesReversed);
  return { ...pattern, items: pattern.type === 'choice' ? items.reverse() : items };
}

/** Whether a pattern is plainly one character after another, as most keywords are. */
function isStraight(pattern: Pattern): boolean {
  const items = pattern.type === 'sequence' ? pattern.items : [pattern];
  return items.every(({ type }) => type === 'set' || type === 'neighbour');
}

/** Looks for an input on which `rule` wins, and JavaScript's match of it ends earlier. */
function race({ starts }: Dfa, ours: number[], theirs: number, rule: number): Question<Race> {
  return {
    starts: ours.map((condition) => [attemptFrom(starts[condition]), attemptFrom(starts[theirs])]),
    anywhere: true,
    step(state, position) {
      if (state === OUTRUN) return state;
      const next = position.finish(state[0]);
      if (typeof next !== 'number') return [next, position.pass(state[1])];
      if (next !== rule) return undefined;
      position.forbid(state[1]);
      return OUTRUN;
    },
    key: (state) => (state === OUTRUN ? state : state.map(keyOfAttempt).join()),
  };
}

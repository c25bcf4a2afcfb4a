// The JavaScript example for re2c. All the modes of code share one DFA, which has each pattern once.
// Where the mode and the previous token decide what a match is, as for `{` or a keyword, the action
// looks that up in a table. Only a `/` that may begin a regular expression goes on to another DFA.

import { type Action, actionKey, ERROR_ACTION } from '../../../src/grammar/action.js';
import { type Grammar, type Rule, START_OF_INPUT } from '../../../src/grammar/grammar.js';
import { REGEX } from '../../inputs/languages.js';
import { ANY_CHARACTER, byteRegex } from '../byte-regex.js';
import {
  block,
  bySource,
  type Clause,
  END,
  kindOf,
  patternOf,
  scanner,
  textBlock,
} from './port.js';

export function javascriptPort(grammar: Grammar): string {
  const template = grammar.modes.indexOf('template');
  const rules = grammar.rules.filter(({ modes }) => modes.some((mode) => mode !== template));
  const named = (type: string): Rule[] => rules.filter(({ origin }) => origin.name === type);
  const groups = bySource(rules);
  const spelt = (text: string): Rule[] => groups.get(JSON.stringify(text))!;
  const act = (action: Action): string => perform(action, template);
  const choose = (candidates: readonly Rule[]): string => chooseAmong(grammar, candidates, act);
  const inTemplate = (type: string): string =>
    act(grammar.rules.find((it) => it.modes.includes(template) && it.origin.name === type)!.action);
  const regexOr = (text: string): string =>
    chooseAmong(grammar, [...named('regex'), ...spelt(text)], (action) =>
      action.kind === kindOf(grammar, 'regex') ? 'YYCURSOR = start; goto regex;' : act(action),
    );

  const shared = [...groups.values()]
    .filter(([{ origin }]) => !['comment', 'regex', '?.'].includes(origin.name))
    .filter(([{ origin }]) => !origin.source.startsWith('"/'))
    // A word that is a keyword in only some modes must still come before the rule for names.
    .sort(([a], [b]) => Number(isWord(b)) - Number(isWord(a)))
    .map((group): Clause => {
      const candidates = isWord(group[0]) ? [...group, ...named('name')] : group;
      return [byteRegex(group[0]), choose(candidates)];
    });

  const declarations = `const uint8_t *run;
  enum { STACK_SIZE = 4096, NONE = ${grammar.types.length} };
  uintptr_t depth = 0, mode = 0, previous = NONE;
  uint8_t stack[STACK_SIZE];`;
  return scanner(declarations, [
    block('code', [
      [patternOf(/\/\*[^]*?\*\//), 'goto code;'],
      [patternOf(/(?:\/\/|<!--).*/), 'goto code;'],
      ['"#!"', `if (start == input) goto comment; YYCURSOR--; ${act(ERROR_ACTION)}`],
      [
        '"-->"',
        String.raw`if (count == 0) goto comment;
  for (run = input + ends[count - 1]; run < start; run++) if (*run == '\n' || *run == '\r') goto comment;
  YYCURSOR--; ${choose(spelt('--'))}`,
      ],
      ['"?."', choose(named('?.'))],
      ['"?." [0-9]', `YYCURSOR -= 2; ${choose(spelt('?'))}`],
      ['"/"', regexOr('/')],
      ['"/="', regexOr('/=')],
      ...shared,
      [ANY_CHARACTER, act(ERROR_ACTION)],
      [END, 'return count;'],
    ]),
    block('comment', [
      [patternOf(/.+/), 'goto code;'],
      ['*', 'YYCURSOR = start; goto code;'],
    ]),
    block('regex', [
      [patternOf(REGEX), act(named('regex')[0].action)],
      ['"/=" | [^]', choose(spelt('/'))],
    ]),
    textBlock('template', kindOf(grammar, 'characters'), '([^`\\\\$\\x00] | "\\\\" [^\\x00])+', [
      ['"${"', inTemplate('${')],
      ['"`"', inTemplate('`')],
    ]),
  ]);
}

function isWord({ origin }: Rule): boolean {
  return /^"[a-z]+"$/.test(origin.source);
}

/** The C that stores an action's token, changes mode, and jumps to the next mode's DFA. */
function perform({ kind, output, change = {} }: Action, template: number): string {
  const { pop, mode, push } = change;
  return [
    output === 'skip' ? '' : `KEEP(previous = ${kind});`,
    pop ? `if (depth) mode = stack[--depth]; if (mode == ${template}) goto template;` : '',
    mode === undefined ? '' : `mode = ${mode};`,
    push === undefined
      ? ''
      : `if (depth == STACK_SIZE) return count; stack[depth++] = mode; mode = ${push};`,
    push === template ? 'goto template;' : 'goto code;',
  ].join(' ');
}

/** The C that runs the action of the first candidate to take part, by `mode` and `previous`. */
function chooseAmong(
  { modes, types }: Grammar,
  candidates: readonly Rule[],
  write: (action: Action) => string,
): string {
  const actions = [...new Map(candidates.map(({ action }) => [actionKey(action), action]))];
  if (actions.length === 1) return write(actions[0][1]);
  const choice = (mode: number, kind: number): number => {
    const winner = candidates.find(
      ({ modes, previous }) =>
        modes.includes(mode) && (!previous || previous.kinds.has(kind) !== previous.negated),
    );
    // Only a template has no winner, and it does not use this DFA.
    return winner ? actions.findIndex(([key]) => key === actionKey(winner.action)) : 0;
  };
  const kinds = [...types.keys(), START_OF_INPUT];
  const rows = modes.map((_, mode) => `{${kinds.map((kind) => choice(mode, kind)).join()}}`);
  const cases = actions.map(
    ([, action], i) => `${i === 0 ? 'default' : `case ${i}`}: ${write(action)}`,
  );
  return `static const uint8_t choice[][NONE + 1] = {${rows.join()}};
  switch (choice[mode][previous]) { ${cases.join(' ')} }`;
}

// Splits the code outside the rules into the functions that it defines and the variables that it
// declares. `enum { A }; int kind; void reset() { kind = A; }` has the function `reset` and the
// variable `kind`. An enumerator or a `const` is no variable.

import type { LiveToken } from './preprocessor.js';
import { isName, matchBrackets, spell } from './tokens.js';

export interface Outline {
  readonly functions: readonly Definition[];
  readonly variables: readonly string[];
}

export interface Definition {
  readonly name: string;
  /** From the name to the body: the parameters, and whatever follows them. */
  readonly head: readonly LiveToken[];
  readonly parameters: readonly string[];
  /** Whether a parameter is one of C++'s references, through which the function can assign. */
  readonly takesReference: boolean;
  readonly body: readonly LiveToken[];
}

/** The words with which a declaration declares no variable. */
const NO_VARIABLE = ['const', 'constexpr', 'typedef', 'using'];
/** The words that have parentheses in the head of a function, and are not its name. */
const ANNOTATION = /^(?:__\w+|decltype|alignas|noexcept|throw)$/;

export function outline(tokens: readonly LiveToken[]): Outline {
  const closers = matchBrackets(tokens);
  const text = (index: number): string => tokens[index]?.text ?? '';
  const functions: Definition[] = [];
  const variables: string[] = [];
  /** The words of the current declaration so far, outside brackets. */
  const words = new Set<string>();
  /** The index of the name in the latest declaration of a function. */
  let named: number | undefined;
  let inValue = false;

  for (let index = 0; index < tokens.length; index++) {
    const word = text(index);
    if (word === '(' && !ANNOTATION.test(text(index - 1))) {
      named = index - 1;
      words.add('(');
    }
    if (isName(word) && !inValue && /^[=;,{]$/.test(text(index + 1))) {
      const isTag = /^(?:enum|struct|class|union|namespace)$/.test(text(index - 1));
      if (!isTag && !NO_VARIABLE.some((it) => words.has(it))) variables.push(word);
    }
    if (word === '=' || word === ',') inValue = word === '=';

    const opensScope = word === '{' && (words.has('namespace') || text(index - 1) === '"C"');
    // In the old style, the types of parameters come between the head and the body: `f(a) int a; {`.
    const isHead =
      (words.has('(') && (!words.has('enum') || text(index - 1) === ')')) || words.size === 0;
    const opensBody = word === '{' && !inValue && isHead;
    if (opensBody && named !== undefined) {
      const body = tokens.slice(index, closers[index] + 1);
      const list = tokens.slice(named + 2, closers[named + 1]);
      const parameters = parametersIn(list);
      const takesReference = /(?<!const (?:[\w:]+ ){1,5})&/.test(spell(list));
      functions.push({
        name: text(named),
        head: tokens.slice(named + 1, index),
        parameters,
        takesReference,
        body,
      });
      named = undefined;
    }
    if (opensScope || opensBody || word === ';' || word === '}') {
      words.clear();
      inValue = false;
    } else if (word !== '(') {
      words.add(word);
    }
    if (!opensScope) index = closers[index];
  }
  return { functions, variables };
}

/** The names in a list of parameters. Each is the last before a comma or a default value. */
function parametersIn(list: readonly LiveToken[]): string[] {
  const closers = matchBrackets(list);
  const names = [''];
  let inValue = false;
  for (let index = 0; index < list.length; index = closers[index] + 1) {
    const { text } = list[index];
    if (text === ',') names.push('');
    if (text === ',' || text === '=') inValue = text === '=';
    if (isName(text) && !inValue) names[names.length - 1] = text;
  }
  return names;
}

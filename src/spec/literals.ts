// `literals` is spread into an object of rules, where a word such as `number` would silently
// replace the rule of that name, and a word such as `0` would move to the front. So its keys have a
// prefix: `literals(['if'])` is `{ '@literal if': { match: 'if', ignoreCase: false } }`.
//
// Options that change where a word matches go into the prefix too, as in `@literal/i if`. So one
// mode can have a word twice, say with `after` and without.

import type { WordOptions } from './define.js';
import { isFields } from './values.js';

const WORD = '@literal ';
const ANY_PREFIX = /^@literal(?:\/\S*)? /;
/**
 * Wrong arguments are recorded under this prefix, for `compile` to report with the other faults.
 */
const MISUSE = '@literal? ';

/** The fields of a rule that `literals` takes. */
export const WORD_FIELDS = [
  'ignoreCase',
  'after',
  'notAfter',
  'skip',
  'more',
  'rescan',
  'trivia',
  'pop',
  'mode',
  'push',
  'pushAfter',
] as const satisfies (keyof WordOptions)[];

/** A spread drops index signatures, so words unknown to the type checker get this key instead. */
type AnyWord = '@literal *any*';

export type Literals<
  Word extends string,
  Mode extends string = never,
  Type extends string = never,
> = {
  readonly [Key in string extends Word ? AnyWord : `${typeof WORD}${Word}`]: {
    readonly match: string;
    readonly ignoreCase: boolean;
  } & WordOptions<Mode, Type>;
};

/** The token type that a key in an object of rules stands for. */
export type LiteralType<Key extends string> = Key extends AnyWord
  ? string
  : Key extends `${typeof WORD}${infer Word}`
    ? Word
    : Key;

/** Rules that make each word a token type of its own. Spread them among the other rules. */
export function literals<
  const Word extends string,
  const Mode extends string = never,
  const Type extends string = never,
>(
  words: readonly Word[],
  options: WordOptions<Mode, Type> = {},
): Literals<Word, NoInfer<Mode>, NoInfer<Type>> {
  const misuse = findMisuse(words, options);
  if (misuse) return { [MISUSE + misuse]: null } as unknown as Literals<Word>;
  const { ignoreCase = false } = options;
  const prefix = prefixFor(options);
  const entries = words.map((match) => [prefix + match, { match, ...options, ignoreCase }]);
  return Object.fromEntries(entries) as Literals<Word>;
}

/** The word that `literals` stored under this key, if the key is one of its own. */
export function wordOf(key: string): string | undefined {
  return ANY_PREFIX.test(key) ? key.replace(ANY_PREFIX, '') : undefined;
}

/** What `literals` expected, if this key records that it was given something else. */
export function misuseOf(key: string): string | undefined {
  return key.startsWith(MISUSE) ? key.slice(MISUSE.length) : undefined;
}

function prefixFor({ ignoreCase, after, notAfter }: WordOptions): string {
  const nameOf = (item: unknown): unknown => typeof item === 'string' && item;
  const names = [after, notAfter].map((list) => Array.isArray(list) && list.map(nameOf));
  const previous = after || notAfter ? encodeURIComponent(JSON.stringify(names)) : '';
  const options = (ignoreCase ? 'i' : '') + previous;
  return options ? `@literal/${options} ` : WORD;
}

/** The values of the options are checked with those of other rules, in rule.ts. */
function findMisuse(words: unknown, options: unknown): string | undefined {
  if (!Array.isArray(words)) return 'an array of strings';
  const odd = words.findIndex((word) => typeof word !== 'string');
  if (odd >= 0) return `a string at index ${odd} of its words`;
  const known: readonly string[] = WORD_FIELDS;
  if (isFields(options) && Object.keys(options).every((name) => known.includes(name))) return;
  return `no options but ${known.map((name) => `\`${name}\``).join(', ')}`;
}

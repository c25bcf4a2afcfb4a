// `literals` is spread into an object of rules, where a word such as `number` would silently
// replace the rule of that name, and a word such as `0` would move to the front. So its keys have a
// prefix: `literals(['if'])` is `{ '@literal if': { match: 'if', ignoreCase: false } }`.

const WORD = '@literal ';
const CASELESS_WORD = '@literal/i ';
/**
 * Wrong arguments are recorded under this prefix, for `compile` to report with the other faults.
 */
const MISUSE = '@literal? ';

/** A spread drops index signatures, so words unknown to the type checker get this key instead. */
type AnyWord = '@literal *any*';

export type Literals<Word extends string> = {
  readonly [Key in string extends Word ? AnyWord : `${typeof WORD}${Word}`]: {
    readonly match: string;
    readonly ignoreCase: boolean;
  };
};

/** The token type that a key in an object of rules stands for. */
export type LiteralType<Key extends string> = Key extends AnyWord
  ? string
  : Key extends `${typeof WORD}${infer Word}`
    ? Word
    : Key;

/** Rules that make each word a token type of its own. Spread them among the other rules. */
export function literals<const Word extends string>(
  words: readonly Word[],
  options: { readonly ignoreCase?: boolean } = {},
): Literals<Word> {
  const misuse = findMisuse(words, options);
  if (misuse) return { [MISUSE + misuse]: null } as unknown as Literals<Word>;
  const { ignoreCase = false } = options;
  const prefix = ignoreCase ? CASELESS_WORD : WORD;
  const entries = words.map((match) => [prefix + match, { match, ignoreCase }]);
  return Object.fromEntries(entries) as Literals<Word>;
}

/** The word that `literals` stored under this key, if the key is one of its own. */
export function wordOf(key: string): string | undefined {
  return after(WORD, key) ?? after(CASELESS_WORD, key);
}

/** What `literals` expected, if this key records that it was given something else. */
export function misuseOf(key: string): string | undefined {
  return after(MISUSE, key);
}

function after(prefix: string, key: string): string | undefined {
  return key.startsWith(prefix) ? key.slice(prefix.length) : undefined;
}

function findMisuse(words: unknown, options: unknown): string | undefined {
  if (!Array.isArray(words)) return 'an array of strings';
  const odd = words.findIndex((word) => typeof word !== 'string');
  if (odd >= 0) return `a string at index ${odd} of its words`;
  const isOption = ([name, value]: [string, unknown]): boolean =>
    name === 'ignoreCase' && (value === undefined || typeof value === 'boolean');
  if (typeof options === 'object' && options && Object.entries(options).every(isOption)) return;
  return 'no options but { ignoreCase: true or false }';
}

// What a RegExp can say and an automaton can't match exactly, each with a way to rewrite it.

/** A piece of a RegExp's source. */
export interface Excerpt {
  readonly raw: string;
  readonly start: number;
}

export interface Refusal {
  readonly code: string;
  /** The rest of a sentence that begins with the offending text and its position. */
  readonly reason: string;
  readonly hint: string;
}

export const BACKREFERENCE: Refusal = {
  code: 'backreference',
  reason: 'is a backreference, which no finite automaton can match',
  hint: `Write out each case, as in /"[^"]*"|'[^']*'/, or scan the inside in a mode of its own.`,
};

export const LONG_LOOKBEHIND: Refusal = {
  code: 'lookbehind',
  reason: 'looks at more than the one character behind',
  hint: 'Let the rule for the text before it enter a mode, and move this rule there.',
};

export const HALF_CHARACTER: Refusal = {
  code: 'surrogate',
  reason: 'stands for half of a surrogate pair, and only whole characters match',
  hint: 'Add the flag u and write whole characters, as in /\\u{1F98A}+/u.',
};

export const REPEATED_HALF: Refusal = {
  code: 'surrogate',
  reason: 'repeats only the second half of a surrogate pair',
  hint: 'Add the flag u, and it repeats the whole character.',
};

export const SOME_SURROGATES: Refusal = {
  code: 'surrogate',
  reason: 'covers only some of the surrogates, and only whole characters match',
  hint: 'Add the flag u and write whole characters, as in /[\\u{1F300}-\\u{1FAFF}]/u.',
};

export const UNKNOWN_PROPERTY: Refusal = {
  code: 'regexp-syntax',
  reason: 'is no property in the Unicode tables of this compiler',
  hint: 'List its characters in a class.',
};

export const WIDE_CLASS: Refusal = {
  code: 'not-a-byte',
  reason: 'goes beyond ASCII, but under the encoding "bytes" it must stand for single bytes',
  hint: 'Write bytes as \\xNN and characters as alternatives, as in /[\\x80-\\xff]|é/, or use the encoding "utf8".',
};

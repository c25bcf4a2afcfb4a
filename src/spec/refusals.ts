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

/** The most texts that a group may take, if a backreference repeats it. */
export const MAX_GROUP_TEXTS = 64;

const USE_UNTIL =
  'For a closer that repeats its opener, use `until`, as in { match: /r(#*)"/, until: /"(#*)/ }.';

export const MANY_TEXTS: Refusal = {
  code: 'backreference',
  reason: `refers to a group that can take more than ${MAX_GROUP_TEXTS} strings`,
  hint: `${USE_UNTIL} Or bound the group, as in /(#{1,6}).*?\\1/.`,
};

export const REPEATED_GROUP: Refusal = {
  code: 'backreference',
  reason: 'refers to a group inside a repeat',
  hint: `Move the repeat into the group, as in (#{1,6}), or move the group out of the repeat. ${USE_UNTIL}`,
};

export const UNPLACED_GROUP: Refusal = {
  code: 'backreference',
  reason: 'refers to a group that has no one place in its lookahead',
  hint: `Give what comes before the group one length, or move the group out. ${USE_UNTIL}`,
};

export const BACKREFERENCE_BEHIND: Refusal = {
  code: 'backreference',
  reason: 'stands in the same lookbehind as its group',
  hint: `Move it out of the lookbehind. ${USE_UNTIL}`,
};

export const MANY_COMBINATIONS: Refusal = {
  code: 'backreference',
  reason: 'makes the pattern too large, with a copy for each string that its groups can take',
  hint: `Let the groups take fewer strings. ${USE_UNTIL}`,
};

export const LONG_LOOKBEHIND: Refusal = {
  code: 'lookbehind',
  reason: 'looks at more than the one character behind',
  hint: 'To ask about the token before, give the rule `after` or `notAfter`, as in { match: /\\w+/, after: ["arrow"] }.',
};

export const HALF_CHARACTER: Refusal = {
  code: 'surrogate',
  reason: 'stands for half of a surrogate pair, and only whole characters match',
  hint: 'Put its other half beside it, as in /\\uD83E[\\uDD00-\\uDDFF]/, or add the flag u and write whole characters, as in /\\u{1F98A}+/u.',
};

export const REPEATED_HALF: Refusal = {
  code: 'surrogate',
  reason: 'repeats only the second half of a surrogate pair',
  hint: 'Add the flag u, and it repeats the whole character.',
};

export const SOME_SURROGATES: Refusal = {
  code: 'surrogate',
  reason: 'covers only some of the surrogates, and only whole characters match',
  hint: 'Pair a class of first halves with one of second halves, as in /[\\uD83C-\\uD83E][\\uDC00-\\uDFFF]/, or add the flag u and write whole characters, as in /[\\u{1F300}-\\u{1FAFF}]/u.',
};

export const UNKNOWN_PROPERTY: Refusal = {
  code: 'regexp-syntax',
  reason: 'is no property in the Unicode tables of this compiler',
  hint: 'List its characters in a class.',
};

export const NOT_A_BYTE: Refusal = {
  code: 'not-a-byte',
  reason: 'goes beyond ASCII, but under the encoding "bytes" it must stand for single bytes',
  hint: 'Write bytes as \\xNN and characters as alternatives, as in /[\\x80-\\xff]|é/, or use the encoding "utf8".',
};

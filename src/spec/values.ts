// Tests and descriptions of the values passed to `defineLexer`, which in JavaScript may be
// anything. They avoid `instanceof`, which fails for a value from another realm, such as an iframe.

import { abridge } from '../text/printable.js';

const MOST_LISTED = 20;

export type Fields = Readonly<Record<string, unknown>>;

export function isRegExp(value: unknown): value is RegExp {
  return tagOf(value) === 'RegExp';
}

export function isFields(value: unknown): value is Fields {
  return tagOf(value) === 'Object' || tagOf(value) === 'Module';
}

/** Whether an object has a prototype of its own, as the key `__proto__` gives a literal. */
export function inherits(fields: Fields): boolean {
  const prototype: unknown = Object.getPrototypeOf(fields);
  return prototype !== null && Object.getPrototypeOf(prototype) !== null;
}

/** Whether a key is an integer. JavaScript lists such keys first, wherever they were written. */
export function isIntegerLike(key: string): boolean {
  return /^(0|[1-9]\d*)$/.test(key);
}

/** A value as a message shows it. */
export function describe(value: unknown): string {
  if (typeof value === 'string') return abridge(JSON.stringify(value));
  if (typeof value === 'function') return 'a function';
  if (typeof value !== 'object' || value === null) return String(value);
  if (Array.isArray(value)) return value.length > 0 ? 'an array' : 'an empty array';
  return isFields(value) ? 'an object' : `an object of class ${tagOf(value)}`;
}

/** A string or a RegExp as a spec would have it. */
export function writtenForm(text: string | RegExp): string {
  return typeof text === 'string' ? JSON.stringify(text) : `/${text.source}/${text.flags}`;
}

/** A hint for a name that is none of `known`: the one that was likely meant, or else all. */
export function suggest(name: string, known: readonly string[], plural: string): string {
  const letters = (word: string): string => [...word.toLowerCase()].sort().join('');
  const meant = known.find((candidate) => letters(candidate) === letters(name));
  if (meant !== undefined) return `Did you mean ${describe(meant)}?`;
  const rest = known.length > MOST_LISTED ? `, and ${known.length - MOST_LISTED} more` : '';
  return `The ${plural} are ${known.slice(0, MOST_LISTED).map(describe).join(', ')}${rest}.`;
}

function tagOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice('[object '.length, -1);
}

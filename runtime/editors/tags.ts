// Reads a style as CodeMirror's `StreamLanguage` does: the names of highlighting tags, separated by
// spaces, each with any modifiers after a dot, as in `variableName.function strong`.

import { type Tag, tags } from '@lezer/highlight';

/** The names from CodeMirror 5 that `StreamLanguage` still takes. */
const OLD_NAMES = new Map([
  ['attribute', 'attributeName'],
  ['builtin', 'variableName.standard'],
  ['def', 'variableName.definition'],
  ['error', 'invalid'],
  ['header', 'heading'],
  ['property', 'propertyName'],
  ['qualifier', 'modifier'],
  ['string-2', 'string.special'],
  ['tag', 'tagName'],
  ['type', 'typeName'],
  ['variable', 'variableName'],
  ['variable-2', 'variableName.special'],
]);

const BY_NAME = new Map<string, Tag | ((tag: Tag) => Tag)>(Object.entries(tags));

export function tagsOf(style: string): Tag[] {
  const refuse = (name: string, what: string): never => {
    throw new RangeError(`wasmlex: "${name}" in the style "${style}" is no ${what}.`);
  };
  return (style.match(/\S+/g) ?? []).map((word) => {
    const [first, ...modifiers] = (OLD_NAMES.get(word) ?? word).split('.');
    const base = BY_NAME.get(first);
    return modifiers.reduce(
      (tag, name) => {
        const modify = BY_NAME.get(name);
        return typeof modify === 'function' ? modify(tag) : refuse(name, 'modifier of a tag');
      },
      typeof base === 'object' ? base : refuse(first, 'highlighting tag'),
    );
  });
}

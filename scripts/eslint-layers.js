// An ESLint rule that keeps imports running one way. It is given an ordered list of layers, each a
// folder (without its subfolders) or a single file, and lets a file import only from its own layer
// and earlier ones. With `['src/pattern', 'src/text']`, text may import pattern but not the
// reverse, and a file in a folder `src/text/new` is an error until that folder is listed.

import { posix, relative, sep } from 'node:path';
import { fileURLToPath, URL } from 'node:url';

const ROOT = fileURLToPath(new URL('..', import.meta.url));

const IMPORTS = [
  'ImportDeclaration',
  'ExportNamedDeclaration',
  'ExportAllDeclaration',
  'ImportExpression',
  'TSImportType',
].join(', ');

/** The path or package that a node imports, unless it is computed or there is none. */
function specifierOf({ source }) {
  if (source?.type === 'TemplateLiteral' && source.expressions.length === 0) {
    return source.quasis[0].value.cooked;
  }
  return typeof source?.value === 'string' ? source.value : undefined;
}

/**
 * `layers` is the order. Of the folders in `apart`, none may import another, subfolders included.
 * The files in `entries` are for the package's users, and nothing inside may import them.
 */
export function layersRule({ layers, apart, entries }) {
  const layerOf = (file) => (layers.includes(file) ? file : posix.dirname(file));
  const sideOf = (file) => apart.find((folder) => file.startsWith(`${folder}/`));
  const unlisted = (layer) => `${layer} is not among the layers in eslint.config.js.`;

  /** Why `file` may not import `specifier`, if it may not. */
  function objection(file, specifier) {
    const useTheSource = `${specifier} is for the package's users: import the defining file.`;
    if (/^wasmlex(\/|$)/.test(specifier)) return useTheSource;
    if (!specifier.startsWith('.')) return undefined;

    const target = posix.join(posix.dirname(file), specifier).replace(/\.js$/, '.ts');
    if (entries.includes(target)) return useTheSource;
    const [from, to] = [layerOf(file), layerOf(target)];
    if (!layers.includes(to)) return unlisted(to);
    if (sideOf(file) && sideOf(target) && sideOf(file) !== sideOf(target)) {
      return `${sideOf(file)} and ${sideOf(target)} may not import each other.`;
    }
    if (layers.indexOf(to) <= layers.indexOf(from)) return undefined;
    return `${from} may not import ${to}, which comes later in the layers of eslint.config.js.`;
  }

  return {
    meta: { type: 'problem', schema: [] },
    create(context) {
      const file = relative(ROOT, context.filename).replaceAll(sep, '/');
      if (!layers.includes(layerOf(file))) {
        return { Program: (node) => context.report({ node, message: unlisted(layerOf(file)) }) };
      }
      return {
        [IMPORTS](node) {
          const specifier = specifierOf(node);
          const message = specifier && objection(file, specifier);
          if (message) context.report({ node, message });
        },
      };
    },
  };
}

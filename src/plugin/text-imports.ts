// Vite drops the attribute of `import text from './a.l' with { type: 'text' }` before it asks a
// plugin for the file, which would then give a lexer. So the plugin rewrites such an import in the
// script that has it, to Vite's own way of asking for text: `import text from './a.l?raw'`.

import { LEX_FILE } from '../node/load-spec.js';

const SCRIPT = /\.[cm]?[jt]sx?$/;
const TYPE_TEXT = String.raw`\{\s*['"]?type['"]?\s*:\s*['"]text['"]\s*,?\s*\}`;
/** A specifier's closing quote and its attributes, in a declaration or in `import()`. */
const ATTRIBUTES = new RegExp(
  String.raw`['"]\s*(?:with\s*${TYPE_TEXT}|,\s*\{\s*['"]?with['"]?\s*:\s*${TYPE_TEXT}\s*,?\s*\})`,
  'g',
);
const QUERY = '?raw';

/** The code with these imports rewritten, and all else in its place, so a source map still holds. */
export async function withRawImports(code: string, file: string): Promise<string> {
  if (!SCRIPT.test(file) || code.search(ATTRIBUTES) < 0) return code;
  const ends = await endsOfLexSpecifiers(code, file);
  return code.replace(ATTRIBUTES, (found, offset) => {
    if (!ends.has(offset + 1)) return found;
    const blanks = found.slice(1).replace(/./g, ' ');
    return QUERY + found[0] + blanks.replace(/^ {0,4}/, '');
  });
}

/** Where the imported names of Lex files end. The same text in a comment or a string is left alone. */
async function endsOfLexSpecifiers(code: string, file: string): Promise<Set<number>> {
  const { parse } = await import('@babel/parser');
  try {
    const { tokens } = parse(code, {
      sourceType: 'module',
      plugins: ['typescript', 'decorators', ...(/ts$/.test(file) ? [] : (['jsx'] as const))],
      errorRecovery: true,
      tokens: true,
    });
    const specifiers = tokens!.filter(({ type, value }, index, all) => {
      const before = all[index - (all[index - 1]?.type.label === '(' ? 2 : 1)]?.value;
      return type.label === 'string' && LEX_FILE.test(value) && /^(?:from|import)$/.test(before);
    });
    return new Set(specifiers.map(({ end }) => end));
  } catch {
    // Vite goes on to report the syntax error.
    return new Set();
  }
}

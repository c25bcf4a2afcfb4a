// Diagnostics in each bundler's own form.

import type { UnpluginContext, UnpluginContextMeta, UnpluginMessage } from 'unplugin';
import { type Diagnostic, isError, summarise } from '../grammar/diagnostic.js';
import { printable, quote } from '../text/printable.js';

type Framework = UnpluginContextMeta['framework'];

export function report(
  diagnostics: readonly Diagnostic[],
  framework: Framework,
  context: UnpluginContext,
): void {
  // webpack's messages have no field for a place.
  const convert = (diagnostic: Diagnostic): UnpluginMessage =>
    toMessage(diagnostic, framework === 'webpack');
  for (const diagnostic of diagnostics) {
    if (diagnostic.severity === 'warning') context.warn(convert(diagnostic));
  }

  const errors = diagnostics.filter(isError);
  if (framework === 'esbuild' || framework === 'webpack') {
    for (const error of errors) context.error(convert(error));
  } else if (errors.length > 0) {
    // Rollup and Vite stop at the first error, so it carries the others.
    const messages = errors.map((error, i) => toMessage(error, i > 0));
    context.error({ ...messages[0], message: messages.map(({ message }) => message).join('\n') });
  }
}

function toMessage(diagnostic: Diagnostic, placeInText: boolean): UnpluginMessage {
  const { code, message, location, example, hint } = diagnostic;
  const lines = [`${printable(placeInText ? summarise(diagnostic) : message)} [${code}]`];
  if (example !== undefined) lines.push(`  example: ${quote(example)}`);
  if (hint !== undefined) lines.push(`  hint: ${printable(hint)}`);
  return {
    message: lines.join('\n'),
    // Bundlers count columns from 0.
    loc: location && { ...location, column: location.column - 1 },
  };
}

// The loader that the webpack plugin puts first for a lexer. It works in `pitch`, which runs before
// the other loaders and leaves them out. A loader for TypeScript so never sees the spec.

import type { LoaderContext } from 'webpack';
import { isError } from '../grammar/diagnostic.js';
import { generate } from './generate.js';
import { isWarning, textWithPlace } from './messages.js';
import type { PluginOptions } from './options.js';

export async function pitch(this: LoaderContext<PluginOptions>): Promise<string> {
  const { code, diagnostics } = await generate(this.resourcePath, this.getOptions(), (path) =>
    this.addDependency(path),
  );
  for (const diagnostic of diagnostics) {
    // With a stack, webpack would print that in place of the message.
    const problem = Object.assign(new Error(textWithPlace(diagnostic)), { stack: undefined });
    if (isWarning(diagnostic)) this.emitWarning(problem);
    if (isError(diagnostic)) this.emitError(problem);
  }
  // The cure of an error may be a file that does not exist yet, and so is no dependency.
  this.cacheable(!diagnostics.some(isError));
  return code;
}

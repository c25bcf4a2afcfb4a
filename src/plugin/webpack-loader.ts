// The loader through which the webpack plugin compiles a spec. It does its work in `pitch`, whose
// result makes webpack skip all other loaders, so an app's TypeScript loader never sees the spec.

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
  // A failure is not cached, since the fix may be a new file that is not among the dependencies.
  this.cacheable(!diagnostics.some(isError));
  return code;
}

export { compile, type Compiled, type CompileOptions, type Stats } from './compile.js';
export { CompileError, type Diagnostic } from './grammar/diagnostic.js';
export { parseLex } from './lex/parse-lex.js';
export {
  defineLexer,
  endOfInput,
  fallback,
  literals,
  type Rules,
  startOfInput,
} from './spec/define.js';
export type { Spec } from './grammar/spec.js';
export type { Layout } from './plan/layout-names.js';

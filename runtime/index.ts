export { LexError } from './text/lex-error.js';
export { load, loadSync } from './load.js';
export type {
  Cursor,
  Input,
  Lexer,
  Options,
  SavedCursor,
  State,
  Stream,
  Token,
  Tokens,
} from './contract/types.js';

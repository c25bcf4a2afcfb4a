// What the adapters need of a lexer beyond its public members. An adapter may be given the lexer of
// a generated module, which has its own copy of the runtime, so these are registered symbols. A
// module that was generated before they existed lacks them.

/** On a lexer: the functions given to `withValues`, indexed by the kind of token. */
export const CONVERTERS = Symbol.for('wasmlex.converters');

/** On a cursor: the `State` right after its current token. */
export const STATE = Symbol.for('wasmlex.state');

/** On a cursor: whether its current token is of a `split` match that has more tokens to give. */
export const INSIDE_MATCH = Symbol.for('wasmlex.insideMatch');

/** On a `Tokens`: whether its offsets count bytes. */
export const COUNTS_BYTES = Symbol.for('wasmlex.countsBytes');

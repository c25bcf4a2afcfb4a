// A Spec only records what it was made from. Reading it is left to `compile`, which knows the
// budgets and reports every fault at once. It is plain data under a registered symbol, since a spec
// file may have imported another copy of this package.

import type { Location } from './diagnostic.js';

export const SOURCE: unique symbol = Symbol.for('wasmlex.spec');

/** Which rules of a Lex file give a token of their own, whatever their actions return. */
export type RuleTokens = boolean | 'if-needed';

export type SpecSource =
  | {
      readonly format: 'definition';
      readonly definition: unknown;
      readonly file?: string;
      /** Finds a part of the definition in a text that is in no file, as in the playground. */
      readonly locate?: (
        path: readonly (string | number)[],
        offset?: number,
      ) => Location | undefined;
    }
  | {
      readonly format: 'lex';
      readonly text: string;
      readonly file: string;
      readonly ruleTokens: RuleTokens;
    };

export interface Spec<Type extends string = string, Mode extends string = string> {
  readonly [SOURCE]: SpecSource;
  /**
   * This exists only for the type checker. It carries the names of types and modes to `load<typeof
   * spec>`.
   */
  readonly '~names'?: { readonly type: Type; readonly mode: Mode };
}

export function isSpec(value: unknown): value is Spec {
  return typeof value === 'object' && value !== null && SOURCE in value;
}

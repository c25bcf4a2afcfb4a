import { SOURCE, type RuleTokens, type Spec } from '../grammar/spec.js';

export interface LexOptions {
  /** The name that diagnostics give the file. */
  readonly file?: string;
  /**
   * Makes every rule give a token `rule1`, `rule2`, …, whatever its action returns. With
   * `'if-needed'`, only the rules do whose action would have to be run.
   */
  readonly ruleTokens?: RuleTokens;
}

/** Makes a spec of the text of a Lex file. Its faults are reported by `compile`. */
export function parseLex(text: string, options?: LexOptions): Spec {
  const file = options?.file ?? '<lex>';
  return { [SOURCE]: { format: 'lex', text, file, ruleTokens: options?.ruleTokens ?? false } };
}

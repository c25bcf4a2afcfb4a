import type { RuleTokens } from '../../../src/grammar/spec.js';

/** All that a visitor can edit. A sample, a draft and a link each hold one of these. */
export interface Work {
  readonly spec: string;
  readonly input: string;
  /** Applies only to a Lex file. */
  readonly ruleTokens: RuleTokens;
}

/** The values of `ruleTokens`, in the order of the page's menu. */
export const RULE_TOKENS: readonly RuleTokens[] = [false, 'if-needed', true];

/** Checks a value that was read from a link or from storage. */
export function isWork(value: unknown): value is Work {
  const { spec, input, ruleTokens } = Object(value);
  return typeof spec === 'string' && typeof input === 'string' && RULE_TOKENS.includes(ruleTokens);
}

/** A spec's text tells its format, so that either kind can be pasted over the other. */
export function isLexFile(spec: string): boolean {
  return /^%/m.test(spec) && !/^[ \t]*export\s+(?:default\b|\{)/m.test(spec);
}

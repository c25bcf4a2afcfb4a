// What each command receives from the command line.

import type { Limits } from '../../grammar/limits.js';
import type { RuleTokens } from '../../grammar/spec.js';
import type { Layout } from '../../plan/layout-names.js';

export interface SpecOptions {
  readonly ruleTokens?: RuleTokens;
  readonly limit?: Partial<Limits>;
}

export interface BuildOptions extends SpecOptions {
  readonly output: string;
  readonly layout?: Layout;
  readonly watch?: boolean;
}

export interface TokenizeOptions extends SpecOptions {
  readonly format: 'table' | 'jsonl' | 'count';
  readonly keepSkipped?: boolean;
  readonly modes?: boolean;
  readonly encoding?: string;
}

export interface CheckOptions extends SpecOptions {
  readonly json?: boolean;
  readonly notes?: boolean;
  readonly denyWarnings?: boolean;
}

export interface ExplainOptions extends SpecOptions {
  readonly regex?: string;
  readonly stage?: 'nfa' | 'dfa' | 'min' | 'plan';
  readonly layout?: Layout;
  readonly format: 'text' | 'json' | 'dot' | 'svg';
  readonly trace?: string;
}

export interface BenchOptions extends SpecOptions {
  readonly json?: boolean;
}

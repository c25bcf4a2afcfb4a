/** Budgets for the stages that can explode. */
export interface Limits {
  /** DFA states. The size of the NFA and the work of the subset construction scale with it. */
  readonly states: number;
  /** Copies that counted repeats make of one pattern; nested counts multiply. */
  readonly repeat: number;
  /** Depth of nested groups. */
  readonly nesting: number;
}

export const DEFAULT_LIMITS: Limits = { states: 50_000, repeat: 10_000, nesting: 250 };

/** The hint for a diagnostic of code `limit-<name>`. */
export function howToRaise(name: keyof Limits): string {
  return `Simplify the rule, or raise the budget: --limit ${name}=N, or limits: { ${name}: N }.`;
}

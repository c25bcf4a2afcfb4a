// Some of the compiler's hints name a flag of the command, or an option of `compile`. The page has
// neither, so these rewrite them in terms of its own controls.

const REWRITES: readonly (readonly [RegExp, string])[] = [
  [
    /--rule-tokens-if-needed(?: \(ruleTokens: 'if-needed'\))?/g,
    '“Rule tokens” set to “where needed”',
  ],
  [/--rule-tokens(?: \(ruleTokens: true\))?/g, '“Rule tokens” set to “for every rule”'],
  [
    /, or raise the budget: --limit .*/,
    '. The budget is fixed here, but an installed wasmlex can raise it.',
  ],
  [/whatever --limit \w+ says, /, ''],
];

export function hintForPage(hint: string): string {
  return REWRITES.reduce((text, [flag, control]) => text.replace(flag, control), hint);
}

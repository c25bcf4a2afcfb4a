// Tells the author of a Lex file where a compiled lexer does less than the actions would.

import type { Source } from '../file/source.js';
import { subjectOf, type Summary } from './summary.js';

const USE_RULE_TOKENS =
  "With --rule-tokens-if-needed (ruleTokens: 'if-needed'), such a rule gives a token of its own, " +
  'and your program does the rest.';

const MOST_CALLS_LISTED = 20;

export class ActionReporter {
  /** The first place where each function is called. */
  private readonly calls = new Map<string, number>();

  constructor(private readonly source: Source) {}

  /** Reports on an action that the lexer is to carry out by itself. */
  compiled(summary: Summary): void {
    this.refuseRejects(summary);
    for (const { offset, cause } of summary.obstacles) {
      this.source.error(offset, 'lex-action', `${cause}, and C is not run.`, USE_RULE_TOKENS);
    }
    for (const effect of summary.leftOut) {
      const { type, word, offset } = effect;
      if (type === 'call' && !this.calls.has(word)) this.calls.set(word, offset);
      if (type !== 'conditional-failure' || summary.obstacles.length > 0) continue;
      const message = `${subjectOf(effect)} is under a condition, so it gives no error token.`;
      const hint = 'Return a token here, and let your program check it.';
      this.source.warn(offset, 'lex-action', message, hint);
    }
  }

  /** Reports on an action that the user's program carries out. The lexer only changes the mode. */
  leftToProgram(summary: Summary): void {
    this.refuseRejects(summary);
    for (const { offset, cause, hidesChange } of summary.obstacles) {
      if (!hidesChange) continue;
      const message = `${cause}, so the change of mode is not applied.`;
      this.source.warn(offset, 'lex-action', message, 'Make it through the cursor.');
    }
  }

  /** Reports on the code before the first rule. No rule token can stand for it, so it is left out. */
  entry(summary: Summary): void {
    this.compiled({ ...summary, obstacles: [] });
    for (const { offset, cause } of summary.obstacles) {
      const hint = 'Do the same in your program, before it takes a token.';
      this.source.warn(offset, 'lex-action', `${cause}, and has no effect.`, hint);
    }
  }

  warnOfCalls(): void {
    const [offset] = this.calls.values();
    if (offset === undefined) return;
    const names = [...this.calls.keys()];
    const unlisted = names.splice(MOST_CALLS_LISTED).length;
    const list = names.join(', ') + (unlisted > 0 ? ` and ${unlisted} more` : '');
    const hint =
      'A call that returns a token, changes the mode or the text, or reads input has no effect here.';
    this.source.warn(offset, 'lex-calls', `Actions are not run, and call ${list}.`, hint);
  }

  private refuseRejects({ leftOut }: Summary): void {
    for (const effect of leftOut.filter(({ type }) => type === 'reject')) {
      const message = `${subjectOf(effect)} is not supported: a scanner takes only the best match.`;
      const hint = 'Write the rules so that the one that should match wins.';
      this.source.error(effect.offset, 'lex-reject', message, hint);
    }
  }
}

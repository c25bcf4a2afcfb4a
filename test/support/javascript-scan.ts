import type { SplitRule } from './random-splits.js';
import type { Span } from './reference.js';

/**
 * The tokens of a lexer whose only rule is `match: regExp`, found by the host's RegExp engine.
 * Without the flag u or v, the text must hold no astral character.
 */
export function javascriptScan(regExp: RegExp, text: string): Span[] {
  const { flags } = regExp;
  const source = flags.includes('v') ? withoutNegation(regExp.source) : regExp.source;
  const characters = [...text];
  const offsets = [0, ...characters.map((_, i) => characters.slice(0, i + 1).join('').length)];
  const sticky = (suffix: string): RegExp => new RegExp(`(?:${source})${suffix}`, `${flags}y`);

  // The longest match is the first to succeed when the end is forced, from the last place down.
  const lazy = /[*+?}]\?/.test(source.replace(/\\[pPqu]\{[^}]*\}|\\./g, 'x'));
  const forced = (count: number): RegExp => sticky(`(?<=(?<![\\s\\S])[\\s\\S]{${count}})`);
  const attempts = lazy ? [sticky('')] : offsets.map((_, count) => forced(count)).reverse();

  const tokens: Span[] = [];
  for (let start = 0; start < text.length; start = tokens.at(-1)!.end) {
    const match = attempts.find((attempt) =>
      Object.assign(attempt, { lastIndex: start }).test(text),
    );
    if (match && match.lastIndex > start)
      tokens.push({ type: 'match', start, end: match.lastIndex });
    else tokens.push({ type: 'error', start, end: offsets[offsets.indexOf(start) + 1] });
  }
  return tokens;
}

/**
 * The same for a rule with `split`. Each match is made once more, to end where it did, and the
 * flag d says where its groups lie. The text must hold no astral character.
 */
export function javascriptSplit({ match, split }: SplitRule, text: string): Span[] {
  return javascriptScan(match, text).flatMap((whole) => {
    if (whole.type === 'error') return [whole];
    const source = `(?:${match.source})(?<=(?<![^])[^]{${whole.end}})`;
    const again = Object.assign(new RegExp(source, `${match.flags}dy`), { lastIndex: whole.start });
    const groups = again.exec(text)!.indices!.slice(1);
    const tokens: Span[] = [];
    const addStretch = (end: number) => {
      const start = tokens.at(-1)?.end ?? whole.start;
      if (start < end) tokens.push({ type: 'match', start, end });
    };
    split.forEach((type, index) => {
      if (type === null || !groups[index]) return;
      const [start, end] = groups[index];
      addStretch(start);
      tokens.push({ type, start, end });
    });
    addStretch(whole.end);
    return tokens;
  });
}

/** The tokens of a loop of sticky RegExps, in which the first with a match that is not empty wins. */
export function stickyScan(rules: Record<string, RegExp>, text: string): Span[] {
  const sticky = Object.entries(rules).map(([type, { source, flags }]) => ({
    type,
    regExp: new RegExp(flags.includes('v') ? withoutNegation(source) : source, `${flags}y`),
  }));
  const tokens: Span[] = [];
  for (let start = 0; start < text.length; start = tokens.at(-1)!.end) {
    const rule = sticky.find(({ regExp }) => {
      regExp.lastIndex = start;
      return regExp.test(text) && regExp.lastIndex > start;
    });
    const end = rule?.regExp.lastIndex ?? start + (text.codePointAt(start)! > 0xffff ? 2 : 1);
    tokens.push({ type: rule?.type ?? 'error', start, end });
  }
  return tokens;
}

/** Under the flag v, Node 20 loses the `^` of a repeated class: `/(?:[^b].)+/v` fails on "aa". */
function withoutNegation(source: string): string {
  return source.replace(/\[\^([^\]]*)\]/g, String.raw`[[\s\S]--[$1]]`);
}

// What the runtime must do, written with no thought for speed.

import type { Input, Options } from 'wasmlex/runtime';
import type { Action } from '../../src/grammar/action.js';
import type { Grammar } from '../../src/grammar/grammar.js';
import { firstEnd } from '../support/backtrack.js';
import { decode } from '../support/decode.js';
import { Derivatives } from '../support/derivatives.js';
import type { Span } from '../support/reference.js';

const decoder = new TextDecoder('utf-8', { ignoreBOM: true });

export function textOf(input: Input, start: number, end: number): string {
  return typeof input === 'string'
    ? input.slice(start, end)
    : decoder.decode(input.subarray(start, end));
}

export function placeOf({ encoding }: Pick<Grammar, 'encoding'>, input: Input, offset: number) {
  const before = textOf(input, 0, offset);
  const lines = (encoding === 'utf8' ? before.replace(/^\ufeff/, '') : before).split(/\r\n|\r|\n/);
  return { line: lines.length, column: lines.at(-1)!.length + 1 };
}

export function tokenOf(grammar: Grammar, input: Input, { type, start, end }: Span) {
  const text = textOf(input, start, end);
  const kind = grammar.types.indexOf(type);
  return { type, kind, text, value: text, start, end, ...placeOf(grammar, input, start) };
}

interface Standing {
  /** An index into the input's codes. */
  readonly at: number;
  /** The last is current. */
  readonly modes: readonly number[];
  readonly ended?: boolean;
  readonly token: Span;
}

function changed(modes: readonly number[], change: Action['change']): readonly number[] {
  if (change?.pop && modes.length > 1) modes = modes.slice(0, -1);
  if (change?.mode !== undefined) modes = modes.with(-1, change.mode);
  return change?.push === undefined ? modes : [...modes, change.push];
}

/** Reads nothing ahead. It knows the rules of `defineLexer`, not those that only Lex files have. */
export class NaiveCursor {
  /** Where it can seek to. */
  readonly offsets: number[];
  standing: Standing;
  private readonly derivatives: Derivatives;

  constructor(
    private readonly grammar: Grammar,
    input: Input,
    private readonly options: Options,
  ) {
    const { codes, offsets } = decode(input, grammar.encoding);
    this.offsets = offsets;
    this.derivatives = new Derivatives(codes);
    const token = { type: 'error', start: offsets[0], end: offsets[0] };
    this.standing = { at: 0, modes: [0], token };
  }

  /** Whether there was a token, or the offset of a strict error. */
  next(): boolean | number {
    const { grammar, offsets, options } = this;
    let { at, modes, ended } = this.standing;
    for (let start = at; !ended;) {
      const inMode = (rule: { modes: readonly number[] }) => rule.modes.includes(modes.at(-1)!);
      let action: Action = { kind: 0, output: 'token' };
      ended = at === offsets.length - 1;
      if (ended) {
        const rule = grammar.endRules.find(inMode);
        if (!rule && start === at) break;
        action = { ...(rule?.action ?? action), change: undefined };
      } else {
        let longest = at;
        for (const { pattern, firstMatch, preempts, action: its } of grammar.rules.filter(inMode)) {
          const end = firstMatch
            ? (firstEnd(pattern, at, this.derivatives) ?? at)
            : Math.max(...this.derivatives.ends(pattern, at));
          if (end > longest) [longest, action] = [end, its];
          if (end > at && preempts) break;
        }
        at = Math.max(longest, at + 1);
      }
      modes = changed(modes, action.change);
      if (action.output === 'token' || (action.output === 'skip' && options.keepSkipped)) {
        if (options.strict && action.kind === 0) return offsets[start];
        const token = { type: grammar.types[action.kind], start: offsets[start], end: offsets[at] };
        this.standing = { at, modes, ended, token };
        return true;
      }
      if (action.output !== 'more') start = at;
    }
    this.standing = { ...this.standing, at, modes, ended };
    return false;
  }

  steer(change: Action['change']): void {
    this.standing = { ...this.standing, modes: changed(this.standing.modes, change) };
  }

  seek(offset: number): void {
    this.standing = { ...this.standing, at: this.offsets.lastIndexOf(offset), ended: false };
  }
}

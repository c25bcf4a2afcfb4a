// A lexer as a Lezer parser: for CodeMirror's `Language`, for `highlightCode`, or inside another
// language through `parseMixed`. Lezer describes edits by fragments, the parts of earlier trees whose
// text is unchanged. A segment (see segments.ts) is reused if it and its lookahead lie in one.

import {
  type Input,
  type NodeProp,
  Parser,
  type PartialParse,
  type Tree,
  type TreeFragment,
} from '@lezer/common';
import type { AnyLexer } from '../adapters/any-lexer.js';
import { JoinedRanges, type Range } from './joined-ranges.js';
import { TreeBuilder, type TreeSegment } from './lezer-tree.js';
import { firstIndex } from './search.js';
import {
  type Earlier,
  leadsInto,
  type Located,
  reachOf,
  type ScannedSegment,
  scanSegments,
} from './segments.js';

/**
 * `styles` gives the highlighting tag of each token type, such as `keyword`. Skipped tokens are in
 * the tree too, and `error` is `invalid` unless it has another style.
 */
export default function toLezer<Type extends string, Mode extends string>(
  lexer: AnyLexer<Type, Mode>,
  styles: { readonly [Name in NoInfer<Type>]?: string } = {},
): Parser {
  const styleOf = new Map(Object.entries<string | undefined>({ error: 'invalid', ...styles }));
  return new TokenParser(lexer as AnyLexer, styleOf);
}

class TokenParser extends Parser {
  readonly #lexer: AnyLexer;
  readonly #builder: TreeBuilder;

  constructor(lexer: AnyLexer, styles: Map<string, string | undefined>) {
    super();
    this.#lexer = lexer;
    this.#builder = new TreeBuilder(this, lexer.types, styles);
  }

  createParse(
    input: Input,
    fragments: readonly TreeFragment[],
    ranges: readonly Range[],
  ): PartialParse {
    const text = new JoinedRanges(input, ranges);
    const reusable = new Reusable(fragments, this.#builder.segments, text);
    return new Parse(this.#lexer, this.#builder, text, reusable);
  }
}

/** The segments of earlier trees whose text is unchanged, in order. */
class Reusable implements Earlier {
  readonly list: Located<TreeSegment>[] = [];
  /** The offsets at which a fragment was cut by an edit, in order. */
  readonly #edits: number[] = [];

  constructor(
    fragments: readonly TreeFragment[],
    prop: NodeProp<readonly TreeSegment[]>,
    text: JoinedRanges,
  ) {
    for (const fragment of fragments) {
      const { from, to, tree, openStart, openEnd } = fragment;
      const segments = tree.prop(prop);
      if (!segments) continue;
      if (openStart) this.#edits.push(text.offsetOf(from));
      if (openEnd) this.#edits.push(text.offsetOf(to));
      this.#addSegments(fragment, segments, text);
    }
    this.#edits.sort((a, b) => a - b);
  }

  indexFrom(offset: number): number {
    return firstIndex(this.list.length, (i) => this.list[i][1] >= offset);
  }

  segmentFrom(offset: number): Located<TreeSegment> | undefined {
    return this.list[this.indexFrom(offset)];
  }

  distanceToEdit(offset: number): number {
    const edits = this.#edits;
    const next = firstIndex(edits.length, (i) => edits[i] >= offset);
    return Math.min(offset - (edits[next - 1] ?? -Infinity), (edits[next] ?? Infinity) - offset);
  }

  #addSegments(fragment: TreeFragment, segments: readonly TreeSegment[], text: JoinedRanges): void {
    const { positions } = fragment.tree;
    const from = Math.max(fragment.from, text.from) + fragment.offset;
    for (let i = firstIndex(positions.length, (i) => positions[i] >= from); segments[i]; i++) {
      const segment = segments[i];
      const position = positions[i] - fragment.offset;
      const reach = segment.end ? reachOf(segment, position) : position + segment.length;
      if (reach > Math.min(fragment.to, text.to)) return;
      const offset = text.offsetOf(position);
      const fits =
        segment.isReusable &&
        text.startOf(offset) === position &&
        text.startOf(offset + reach - position) === reach &&
        (segment.end !== undefined || reach === text.to);
      // After a parse that was stopped, its fragment overlaps those of the tree before it.
      if (fits && offset > (this.list.at(-1)?.[1] ?? -1)) this.list.push([segment, offset]);
    }
  }
}

class Parse implements PartialParse {
  stoppedAt: number | null = null;
  /** The offset up to which there are segments. */
  #offset = 0;
  #scanning?: Iterator<ScannedSegment, void>;
  readonly #segments: TreeSegment[] = [];
  readonly #positions: number[] = [];
  readonly #lexer: AnyLexer;
  readonly #builder: TreeBuilder;
  readonly #text: JoinedRanges;
  readonly #reusable: Reusable;

  constructor(lexer: AnyLexer, builder: TreeBuilder, text: JoinedRanges, reusable: Reusable) {
    this.#lexer = lexer;
    this.#builder = builder;
    this.#text = text;
    this.#reusable = reusable;
  }

  get parsedPos(): number {
    return this.#text.startOf(this.#offset);
  }

  stopAt(position: number): void {
    this.stoppedAt = position;
  }

  /** Reuses as many segments as it can, and then scans one. */
  advance(): Tree | null {
    if (!this.#scanning) this.#reuse();
    if (!this.#isDone()) this.#scan();
    if (!this.#isDone()) return null;
    return this.#builder.topOf(this.#segments, this.#positions, this.parsedPos - this.#text.from);
  }

  #isDone(): boolean {
    const last = this.#segments.at(-1);
    return (last !== undefined && !last.end) || this.parsedPos >= (this.stoppedAt ?? Infinity);
  }

  #reuse(): void {
    const { list } = this.#reusable;
    for (let i = this.#reusable.indexFrom(this.#offset); list[i]?.[1] === this.#offset; i++) {
      const last = this.#segments.at(-1);
      if ((last && !last.end) || !leadsInto(last?.end, list[i][0])) return;
      this.#add(list[i][0]);
    }
  }

  #scan(): void {
    this.#scanning ??= scanSegments(
      this.#lexer,
      { keepSkipped: true },
      this.#text,
      this.#offset,
      this.#segments.at(-1)?.end,
      this.#reusable,
    );
    const { done, value } = this.#scanning.next();
    if (done) this.#scanning = undefined;
    else this.#add(this.#builder.withTree(value, this.#offset, this.#text));
  }

  #add(segment: TreeSegment): void {
    this.#segments.push(segment);
    this.#positions.push(this.parsedPos - this.#text.from);
    this.#offset += segment.length;
  }
}

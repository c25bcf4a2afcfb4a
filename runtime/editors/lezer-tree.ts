// Builds Lezer's trees from tokens. To a cursor, a tree is a top node with a child for each token.
// Between the two stands an anonymous node for each segment, which the next parse can take over.

import {
  MountedTree,
  NodeProp,
  NodeSet,
  NodeType,
  type Parser,
  Tree,
  TreeBuffer,
} from '@lezer/common';
import { styleTags } from '@lezer/highlight';
import type { JoinedRanges } from './joined-ranges.js';
import { reachOf, type ScannedSegment, type Segment } from './segments.js';
import { tagsOf } from './tags.js';

/** A node in a TreeBuffer is four 16-bit numbers: its type, start, end, and the index after it. */
const NODE_SIZE = 4;
const MAX_BUFFER_LENGTH = 0xffff;

/** Lezer searches a buffer from its beginning, so a long segment has several. */
const MAX_BUFFER_NODES = 1024;

export interface TreeSegment extends Segment {
  readonly tree: Tree;
  /** The same tree under a node that is not anonymous. See `topOf`. */
  readonly group: Tree;
  /** False if its text, or its lookahead, had a gap in it. */
  readonly isReusable: boolean;
}

export class TreeBuilder {
  /** On a top node, the segment of each child. Each parser has its own, and reuses only its trees. */
  readonly segments = new NodeProp<readonly TreeSegment[]>({ perNode: true });
  readonly #parser: Parser;
  /** A token's kind is the id of its node type. */
  readonly #set: NodeSet;
  readonly #top: NodeType;
  readonly #group: NodeType;

  constructor(parser: Parser, types: readonly string[], styles: Map<string, string | undefined>) {
    const tokenTypes = types.map((name, id) =>
      NodeType.define({ id, name, error: id === 0, props: propsOf(styles.get(name) ?? '') }),
    );
    this.#parser = parser;
    this.#set = new NodeSet(tokenTypes);
    this.#top = NodeType.define({ id: types.length, name: 'Document', top: true });
    this.#group = NodeType.define({ id: types.length + 1, name: '' });
  }

  /** The segment starts at `offset` of the text. */
  withTree(segment: ScannedSegment, offset: number, text: JoinedRanges): TreeSegment {
    const { length, start, end } = segment;
    const isReusable = text.isUnbroken(offset, Math.min(reachOf(segment, offset), text.length));
    const tree = this.#treeOf(
      isReusable ? segment : acrossGaps(segment, offset, text),
      text.startOf(offset + length) - text.startOf(offset),
    );
    const group = new Tree(this.#group, [tree], [0], tree.length);
    return { length, start, end, tree, group, isReusable };
  }

  /**
   * To highlight a few lines, Lezer steps through all their earlier siblings, and looks through
   * anonymous nodes: in a long text, a million steps at each key. So the tree has an overlay, which
   * only highlighting and `resolveInner` enter, with the same tokens in groups that can be passed.
   */
  topOf(segments: readonly TreeSegment[], positions: readonly number[], length: number): Tree {
    const props: [NodeProp<unknown>, unknown][] = [[this.segments, segments]];
    if (segments.length > 1) {
      const groups = segments.map(({ group }) => group);
      const grouped = new Tree(this.#top, groups, positions, length);
      const overlay = new MountedTree(grouped, [{ from: 0, to: length }], this.#parser);
      props.push([NodeProp.mounted, overlay]);
    }
    const trees = segments.map(({ tree }) => tree);
    return new Tree(this.#top, trees, positions, length, props);
  }

  #treeOf({ tokens: { kinds, starts, ends }, base }: ScannedSegment, length: number): Tree {
    const children: (Tree | TreeBuffer)[] = [];
    const positions: number[] = [];
    for (let first = 0; first < kinds.length;) {
      const from = starts[first];
      let next = Math.min(first + MAX_BUFFER_NODES, kinds.length);
      while (next > first && ends[next - 1] - from > MAX_BUFFER_LENGTH) next--;
      positions.push(from - base);
      if (next === first) {
        children.push(new Tree(this.#set.types[kinds[first]], [], [], ends[first++] - from));
        continue;
      }
      const buffer = new Uint16Array(NODE_SIZE * (next - first));
      for (let at = 0; first < next; first++, at += NODE_SIZE) {
        buffer[at] = kinds[first];
        buffer[at + 1] = starts[first] - from;
        buffer[at + 2] = ends[first] - from;
        buffer[at + 3] = at + NODE_SIZE;
      }
      children.push(new TreeBuffer(buffer, ends[next - 1] - from, this.#set));
    }
    return new Tree(NodeType.none, children, positions, length);
  }
}

/** `styleTags` would read a type such as `*` or `a/b` as a selector, so it is shown another name. */
function propsOf(style: string): [NodeProp<unknown>, unknown][] {
  const tags = tagsOf(style);
  if (tags.length === 0) return [];
  return [styleTags({ token: tags })(NodeType.define({ id: 0, name: 'token' }))!];
}

/** The segment with its tokens in positions of the input. A token covers any gap inside it. */
function acrossGaps(segment: ScannedSegment, offset: number, text: JoinedRanges): ScannedSegment {
  const { kinds, starts, ends } = segment.tokens;
  const shift = offset - segment.base;
  const from = starts.map((start) => text.startOf(start + shift));
  const to = ends.map((end, i) => (end > starts[i] ? text.endOf(end + shift) : from[i]));
  return { ...segment, tokens: { kinds, starts: from, ends: to }, base: text.startOf(offset) };
}

// The mode stack between calls. The module pushes and pops by itself, on nodes that never change
// once they are written (see abi.ts). So the runtime only keeps a copy of the nodes, and then one
// word, the context, stands for the whole stack at any token.
//
// Popped nodes are garbage. After `{}{}{`, there are three nodes and only the last is in use.
// `tidy` drops the others, and sets the bottom of a deep stack aside in pages.

import { NODE_MASK, NODE_SHIFT, CONDITION_MASK, MAX_NODES, SPARE_NODES } from '../contract/abi.js';
import { checkLimit, MAX_MODE_DEPTH } from '../contract/limits.js';

/** The current mode and those saved. It is immutable. */
export interface Modes {
  readonly context: number;
  readonly stack: Stack;
}

/** So few nodes are not worth tidying. */
export const FEW_NODES = 256;

/** The high half of a node that links to the one just below it. */
const ONE_DOWN = -1 << NODE_SHIFT;

/** Only node 0, which stands for the bottom and holds nothing. */
const NO_NODES = new Int32Array(1);

/** A list of nodes that only grows, so that any number of `Modes` can share it. */
export class Stack {
  /** The first `size` are in use. */
  nodes: Int32Array;
  size: number;
  readonly firstSize: number;
  /** The page that lies under node 0. */
  readonly below?: Modes;
  /** How many modes are saved in all the pages below. */
  readonly depthBelow: number;

  constructor(nodes: Int32Array = NO_NODES, below?: Modes) {
    this.nodes = nodes;
    this.size = nodes.length;
    this.firstSize = nodes.length;
    this.below = below;
    this.depthBelow = below ? below.stack.depthBelow + topOf(below.context) : 0;
  }

  /** Makes room for `size` nodes, and returns the array in which the caller writes the new ones. */
  growTo(size: number): Int32Array {
    if (size > this.nodes.length) {
      const larger = new Int32Array(size + this.size);
      larger.set(this.nodes);
      this.nodes = larger;
    }
    this.size = size;
    return this.nodes;
  }
}

/** The index of the node on top of a context's stack, or 0 if it has none. */
export function topOf(context: number): number {
  return context >>> NODE_SHIFT;
}

/** The context that the top node has saved. */
export function savedUnder(context: number, nodes: Int32Array): number {
  return (nodes[topOf(context)] + (context & NODE_MASK)) | 0;
}

export function modeOf(context: number, modeShift: number): number {
  return (context & CONDITION_MASK) >> modeShift;
}

export function withMode({ context, stack }: Modes, mode: number, modeShift: number): Modes {
  return { context: context ^ ((modeOf(context, modeShift) ^ mode) << modeShift), stack };
}

/** Saves the current mode, which stays current too. */
export function pushed(modes: Modes, pageSize: number): Modes {
  const { context, stack } = tidy(modes, pageSize, 1);
  const top = stack.size << NODE_SHIFT;
  stack.growTo(stack.size + 1)[topOf(top)] = context - top;
  return { context: top | (context & CONDITION_MASK), stack };
}

/** Returns to the saved mode, if there is one. What the previous token was does not change. */
export function popped(modes: Modes, modeShift: number): Modes {
  const { context, stack } = withPageLoaded(modes);
  if (topOf(context) === 0) return modes;
  const previous = (1 << modeShift) - 1;
  return { context: (savedUnder(context, stack.nodes) & ~previous) | (context & previous), stack };
}

/** Whether both have the same mode and class of previous token, and have saved the same modes. */
export function sameModes(left: Modes, right: Modes, modeShift: number): boolean {
  if ((left.context ^ right.context) & CONDITION_MASK) return false;
  for (;;) {
    const { context: leftContext, stack: leftStack } = withPageLoaded(left);
    const { context: rightContext, stack: rightStack } = withPageLoaded(right);
    let [leftTop, rightTop] = [leftContext, rightContext];
    if (!topOf(leftTop) || !topOf(rightTop)) return topOf(leftTop) === topOf(rightTop);
    if (leftStack === rightStack && topOf(leftTop) === topOf(rightTop)) return true;
    // A document compares deep stacks often, so the steps within a page make no objects.
    while (topOf(leftTop) && topOf(rightTop)) {
      leftTop = savedUnder(leftTop, leftStack.nodes);
      rightTop = savedUnder(rightTop, rightStack.nodes);
      if (modeOf(leftTop ^ rightTop, modeShift) !== 0) return false;
    }
    left = { context: leftTop, stack: leftStack };
    right = { context: rightTop, stack: rightStack };
  }
}

/** The same modes, on the page below if all their own nodes have been popped. */
export function withPageLoaded(modes: Modes): Modes {
  const { below } = modes.stack;
  if (!below || topOf(modes.context) > 0) return modes;
  return { context: below.context | modes.context, stack: below.stack };
}

/**
 * The same modes, on a stack of at most about four pages. Nodes are copied only once their number
 * has doubled, so the cost for each push is constant. Throws if `coming` more would be too deep.
 */
export function tidy(modes: Modes, pageSize: number, coming = 0): Modes {
  const { context, stack } = modes;
  const mayBeTooDeep = stack.depthBelow + stack.size - 1 + coming > MAX_MODE_DEPTH;
  if (!mayBeTooDeep && stack.size <= 2 * Math.min(stack.firstSize, 2 * pageSize) + FEW_NODES)
    return modes;

  let nodes = nodesInUse(modes);
  let { below } = stack;
  const depth = stack.depthBelow + nodes.length - 1;
  checkLimit('the depth of the mode stack', depth + coming, MAX_MODE_DEPTH);
  while (nodes.length > 2 * pageSize) {
    const page = new Stack(nodes.slice(0, pageSize + 1), below);
    below = { context: pageSize << NODE_SHIFT, stack: page };
    nodes = nodes.subarray(pageSize);
  }
  return {
    context: ((nodes.length - 1) << NODE_SHIFT) | (context & CONDITION_MASK),
    stack: new Stack(below === stack.below ? nodes : nodes.slice(), below),
  };
}

/** Node 0 and the nodes that the context leads through, each linked to the one before it. */
function nodesInUse({ context, stack: { nodes } }: Modes): Int32Array {
  // A run of pushes leaves its nodes in order already, and they can be copied in bulk.
  let inOrder = 0;
  while (inOrder < topOf(context) && (nodes[inOrder + 1] & NODE_MASK) === ONE_DOWN) inOrder++;
  const scattered: number[] = [];
  for (; topOf(context) > inOrder; context = savedUnder(context, nodes))
    scattered.push(nodes[topOf(context)] | ONE_DOWN);

  const kept = topOf(context) + 1;
  const inUse = nodes.slice(0, kept + scattered.length);
  inUse.set(scattered.reverse(), kept);
  return inUse;
}

/** The number of nodes at which the module has to pause: they are full, or one too many deep. */
export function nodeLimitOf({ depthBelow }: Stack): number {
  return Math.min(MAX_NODES - SPARE_NODES, MAX_MODE_DEPTH + 2 - depthBelow);
}

export function modeNamed(name: string, names: readonly string[]): number {
  const mode = names.indexOf(name);
  if (mode < 0) throw new RangeError(`wasmlex: no mode "${name}"; there are: ${names.join(', ')}.`);
  return mode;
}

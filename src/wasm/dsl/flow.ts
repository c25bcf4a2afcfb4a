// Control flow as a graph of blocks with gotos, which `flow` turns into wasm's nested blocks and
// loops. For example, `const spin = label('spin', () => ({ body, next: spin }))` is an endless
// loop. Labels with the same name are the same block.

import { build, expression, type Int, local, type Scope, type Statement } from './language.js';
import { type Nested, nest, type Node } from './nesting.js';

/** A block's name, and how to make it when it is first reached. */
export interface Label {
  readonly name: string;
  make(): Block;
}

export interface Block {
  readonly body?: Statement;
  /** Tested in order. */
  readonly branches?: readonly (readonly [condition: Int, target: Label])[];
  /** In place of branches: a `br_table` on `index`. */
  readonly table?: { readonly index: Int; readonly targets: readonly Label[] };
  /** Where to go otherwise. A block that has nowhere to go ends the graph. */
  readonly next?: Label;
}

export function label(name: string, make: () => Block): Label {
  return { name, make };
}

export function groupByLabel(targets: readonly Label[]): { target: Label; indices: number[] }[] {
  const groups = new Map<string, { target: Label; indices: number[] }>();
  targets.forEach((target, index) => {
    if (!groups.has(target.name)) groups.set(target.name, { target, indices: [] });
    groups.get(target.name)!.indices.push(index);
  });
  return [...groups.values()];
}

/** A block without its targets, which are its node's, with `next` last. */
interface Code {
  readonly body?: Statement;
  readonly conditions?: readonly Int[];
  readonly index?: Int;
}

/** The code of all that `entry` leads to. */
export function flow(entry: Label): Statement {
  return expression('none', (scope) => {
    const selector = local();
    const nested = nest<Code>(explore(entry), {
      select: (number) => ({ body: selector.set(number) }),
      dispatch: { index: selector },
    });
    return render(nested, scope);
  });
}

/** The nodes that a label leads to. The first has no predecessor. */
function explore(entry: Label): Node<Code>[] {
  const made = new Map<string, { node: Node<Code>; block: Block }>();
  const nodeOf = ({ name, make }: Label): Node<Code> => {
    if (!made.has(name)) {
      const block = make();
      const conditions = block.branches?.map(([condition]) => condition);
      const code = { body: block.body, conditions, index: block.table?.index };
      made.set(name, { node: { code, targets: [] }, block });
    }
    return made.get(name)!.node;
  };

  const root: Node<Code> = { code: {}, targets: [nodeOf(entry)] };
  for (const { node, block } of made.values()) {
    const others = block.table?.targets ?? block.branches?.map(([, target]) => target) ?? [];
    if (block.next) node.targets = [...others, block.next].map(nodeOf);
  }
  return [root, ...Array.from(made.values(), ({ node }) => node)];
}

/** A jump forward leaves a wasm block that ends just before its target. A jump back repeats a loop. */
function render(graph: readonly Nested<Code>[], scope: Scope): number {
  const { module } = scope;
  const exit = scope.newLabel();
  const labels = new Map<Node<Code>, string>();

  function renderNode({ code, targets }: Node<Code>): number[] {
    const names = targets.map((target) => labels.get(target)!);
    const next = names.pop() ?? exit;
    const tests = code.conditions?.map((test, i) => module.br(names[i], build(test, scope))) ?? [];
    const jump = code.index
      ? module.switch(names, next, build(code.index, scope))
      : module.br(next);
    return [build(code.body, scope), ...tests, jump];
  }

  function renderLoop(head: Node<Code>, rest: readonly Nested<Code>[]): number[] {
    const name = scope.newLabel();
    labels.set(head, name);
    return [module.loop(name, module.block(null, renderSequence({ head }, rest)))];
  }

  function renderSequence(first: Nested<Code>, rest: readonly Nested<Code>[]): number[] {
    const names = rest.map(({ head }) => labels.set(head, scope.newLabel()).get(head)!);
    const renderOne = ({ head, loop }: Nested<Code>): number[] =>
      loop ? renderLoop(head, loop) : renderNode(head);
    return rest.reduce(
      (before, item, i) => [targetBlock(names[i], before, scope), ...renderOne(item)],
      renderOne(first),
    );
  }

  return module.block(exit, renderSequence(graph[0], graph.slice(1)));
}

/** Functions that Binaryen has, but leaves out of its type declarations. */
interface Setters {
  readonly Block: { setName(block: number, name: string): void };
  readonly Expression: { setType(expression: number, type: number): void };
}

/**
 * A block that some jump inside leaves. Given the name at once, Binaryen would search the children
 * for such a jump, which takes time quadratic in the nesting.
 */
function targetBlock(name: string, children: number[], { binaryen, module }: Scope): number {
  const block = module.block(null, children);
  const { Block, Expression } = binaryen as unknown as Setters;
  Block.setName(block, name);
  Expression.setType(block, binaryen.none);
  return block;
}

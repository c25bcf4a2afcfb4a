// Control flow as a list of blocks with gotos, which `flow` turns into wasm's nested blocks and
// loops. For example, `[{ body, targets: [0] }]` is an endless loop.

import { build, expression, type Int, local, type Scope, type Statement } from './language.js';
import { nest, type Nested, type Node } from './nesting.js';

/** A block without its targets. */
interface Code {
  readonly body?: Statement;
  /** Tested in order. The first that holds chooses the target with its index. */
  readonly conditions?: readonly Int[];
  /** In place of conditions, the index of the target, for a `br_table`. */
  readonly index?: Int;
}

export interface FlowBlock extends Code {
  /** Indices into the list of blocks. The last is the default. A block that has none ends the flow. */
  readonly targets: readonly number[];
}

/** The code of all the blocks that the first one leads to. */
export function flow(blocks: readonly FlowBlock[]): Statement {
  return expression('none', (scope) => {
    const nodes = blocks.map((code): Node<Code> => ({ code, targets: [] }));
    blocks.forEach(({ targets }, id) => (nodes[id].targets = targets.map((it) => nodes[it])));
    const root = { code: {}, targets: [nodes[0]] };
    const selector = local();
    const nested = nest<Code>([root, ...nodes], {
      select: (number) => ({ body: selector.set(number) }),
      dispatch: { index: selector },
    });
    return render(nested, scope);
  });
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

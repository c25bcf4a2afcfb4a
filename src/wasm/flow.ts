// Control flow as a graph of blocks with gotos. Binaryen's Relooper nests it.

import { build, expression, type Int, local, type Statement } from './language.js';

/** A block's name, and how to make it when it is first reached. */
export interface Label {
  readonly name: string;
  make(): Block;
}

export interface Block {
  readonly body?: Statement;
  /** Conditions that exclude each other, each with a target of its own. */
  readonly branches?: readonly (readonly [condition: Int, target: Label])[];
  /** In place of branches: a `br_table` on `index`. */
  readonly table?: { readonly index: Int; readonly targets: readonly Label[] };
  /** Where to go otherwise. A block that has nowhere to go ends the graph. */
  readonly next?: Label;
}

export function label(name: string, make: () => Block): Label {
  return { name, make };
}

/** The code of all that `entry` leads to. */
export function flow(entry: Label): Statement {
  return expression('none', (scope) => {
    const relooper = new scope.binaryen.Relooper(scope.module);
    const made = new Map<string, { block: Block; node: number }>();
    const nodeOf = ({ name, make }: Label): number => {
      if (!made.has(name)) {
        const block = make();
        const body = build(block.body, scope);
        const node = block.table
          ? relooper.addBlockWithSwitch(body, build(block.table.index, scope))
          : relooper.addBlock(body);
        made.set(name, { block, node });
      }
      return made.get(name)!.node;
    };

    const root = nodeOf(entry);
    for (const { block, node } of made.values()) {
      const { branches = [], table, next } = block;
      for (const [condition, target] of branches) {
        if (target.name === next?.name) continue;
        relooper.addBranch(node, nodeOf(target), build(condition, scope), 0);
      }
      if (!next) continue;
      if (!table) {
        relooper.addBranch(node, nodeOf(next), 0, 0);
        continue;
      }
      for (const { target, indices } of groupByLabel(table.targets)) {
        if (target.name !== next.name)
          relooper.addBranchForSwitch(node, nodeOf(target), indices, 0);
      }
      relooper.addBranchForSwitch(node, nodeOf(next), [], 0);
    }
    return relooper.renderAndDispose(root, scope.indexOf(local()));
  });
}

export function groupByLabel(targets: readonly Label[]): { target: Label; indices: number[] }[] {
  const groups = new Map<string, { target: Label; indices: number[] }>();
  targets.forEach((target, index) => {
    if (!groups.has(target.name)) groups.set(target.name, { target, indices: [] });
    groups.get(target.name)!.indices.push(index);
  });
  return [...groups.values()];
}

// Wasm has no goto, so a graph has to become a sequence in which every jump goes forward, or back
// to the head of a loop around it. The graph's strongly connected components, in topological order,
// are such a sequence. Each is a loop, and without the jumps to its head it falls apart in turn.
//
// Binaryen's Relooper does the same job, but throws on some graphs that automata make.

export interface Node<Code> {
  readonly code: Code;
  targets: readonly Node<Code>[];
}

/** A node, or a loop: its head, and then the rest of it. */
export interface Nested<Code> {
  readonly head: Node<Code>;
  readonly loop?: readonly Nested<Code>[];
}

/** A loop with several entries gets a new head, which dispatches on a number selected earlier. */
export interface Selection<Code> {
  select(number: number): Code;
  readonly dispatch: Code;
}

/**
 * The first node stays first, and jumps to it are ignored. Nodes that it does not lead to are left
 * out. This may add nodes, and change targets.
 */
export function nest<Code>(
  nodes: readonly Node<Code>[],
  selection: Selection<Code>,
): Nested<Code>[] {
  const sequence: Nested<Code>[] = [];
  const earlier: Node<Code>[] = [];
  const entered = new Set<Node<Code>>();

  for (const members of components(nodes)) {
    const [first] = members;
    if (members.length === 1 && (first === nodes[0] || !first.targets.includes(first))) {
      sequence.push({ head: first });
    } else {
      const entries = members.filter((member) => entered.has(member));
      let [head] = entries;
      const inside = members.filter((member) => member !== head);
      if (entries.length > 1) {
        head = { code: selection.dispatch, targets: entries };
        const viaHead = (from: readonly Node<Code>[], number: number): Node<Code> =>
          redirect(from, entries[number], { code: selection.select(number), targets: [head] });
        sequence.push(...entries.map((_, number) => ({ head: viaHead(earlier, number) })));
        inside.push(entries[0], viaHead(members, 0));
      }
      sequence.push({ head, loop: nest([head, ...inside], selection).slice(1) });
    }
    // Nesting the loop has not touched the jumps that leave it.
    for (const member of members) for (const target of member.targets) entered.add(target);
    earlier.push(...members);
  }
  return sequence;
}

function redirect<Code>(from: readonly Node<Code>[], old: Node<Code>, to: Node<Code>): Node<Code> {
  for (const node of from) node.targets = node.targets.map((it) => (it === old ? to : it));
  return to;
}

/** Kosaraju's algorithm, which finds them in topological order. */
function components<Code>(nodes: readonly Node<Code>[]): Node<Code>[][] {
  const sources = new Map(nodes.slice(1).map((node): [Node<Code>, Node<Code>[]] => [node, []]));
  const finished: Node<Code>[] = [];
  const visit = (node: Node<Code>): [Node<Code>, Node<Code>[]] => [
    node,
    [...new Set(node.targets)],
  ];
  for (const path = [visit(nodes[0])]; path.length > 0;) {
    const [node, pending] = path.at(-1)!;
    const target = pending.shift();
    if (!target) finished.push(path.pop()![0]);
    else if (sources.get(target)?.push(node) === 1) path.push(visit(target));
  }

  const left = new Set(finished);
  return finished.reverse().flatMap((root) => {
    if (!left.delete(root)) return [];
    const members = [root];
    for (const member of members) {
      for (const source of sources.get(member) ?? []) if (left.delete(source)) members.push(source);
    }
    return [members];
  });
}

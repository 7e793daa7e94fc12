export interface Visitor<Node> {
  /** Before a node's successors. */
  readonly enter?: (node: Node) => void;
  /** After them. */
  readonly leave?: (node: Node) => void;
  /** An edge leads from the last node of `chain` back to its first. */
  readonly cycle?: (chain: readonly Node[]) => void;
}

/** Visits each node once, depth first. It keeps its own stack, so that no chain is too long for it. */
export function walk<Node>(roots: Iterable<Node>, next: (node: Node) => readonly Node[], visitor: Visitor<Node>): void {
  const isOpen = new Map<Node, boolean>();
  const trail: { node: Node; successors: readonly Node[]; taken: number }[] = [];
  const reach = (node: Node): void => {
    const open = isOpen.get(node);
    if (open === undefined) {
      isOpen.set(node, true);
      visitor.enter?.(node);
      trail.push({ node, successors: next(node), taken: 0 });
    } else if (open) {
      visitor.cycle?.(trail.slice(trail.findIndex((step) => step.node === node)).map((step) => step.node));
    }
  };

  for (const root of roots) {
    reach(root);
    for (let step = trail.at(-1); step !== undefined; step = trail.at(-1)) {
      const successor = step.successors[step.taken++];
      if (successor !== undefined) {
        reach(successor);
      } else {
        trail.pop();
        isOpen.set(step.node, false);
        visitor.leave?.(step.node);
      }
    }
  }
}

/** Turns every edge round. */
export function predecessorsIn<Node>(
  nodes: Iterable<Node>,
  next: (node: Node) => readonly Node[],
): (node: Node) => Node[] {
  const predecessors = new Map<Node, Node[]>();
  for (const node of nodes) {
    for (const successor of next(node)) {
      const known = predecessors.get(successor);
      if (known === undefined) predecessors.set(successor, [node]);
      else known.push(node);
    }
  }
  return (node) => predecessors.get(node) ?? [];
}

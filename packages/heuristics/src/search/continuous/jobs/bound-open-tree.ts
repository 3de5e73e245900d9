import { TREE } from "../../tuning/bound.ts";
import { cutoffFor, ROOT, type TreeNode, type TreeOutput } from "../bound/tree/index.ts";

export const lowestOf = (nodes: TreeNode[]): number =>
  nodes.reduce((least, { bound }) => Math.min(least, bound), Infinity);

/** What is left of the tree. Workers borrow its nodes, and a node counts for the bound until it has come back. */
export class OpenTree {
  /** Lowest bound first. */
  #waiting: TreeNode[] = [ROOT];
  readonly #lent = new Set<TreeNode[]>();
  #closed = Infinity;

  /** On every valid plan; `Infinity` if there is none. */
  get bound(): number {
    return this.boundWithout();
  }

  /** On the plans that these lent nodes do not hold. */
  boundWithout(nodes?: TreeNode[]): number {
    const others = [...this.#lent].filter((lent) => lent !== nodes);
    return Math.min(this.#closed, this.#waiting[0]?.bound ?? Infinity, ...others.map(lowestOf));
  }

  get size(): number {
    return this.#waiting.length;
  }

  /** Deals out a fair part of the lowest nodes, for one of `lanes` workers. Undefined if all are busy or none is left. */
  lend(lanes: number): TreeNode[] | undefined {
    const idle = lanes - this.#lent.size;
    if (idle <= 0 || this.size === 0) return undefined;
    const isDealt = (k: number): boolean => k % idle === 0 && k < idle * TREE.nodesInAJob;
    const nodes = this.#waiting.filter((_, k) => isDealt(k));
    this.#waiting = this.#waiting.filter((_, k) => !isDealt(k));
    this.#lent.add(nodes);
    return nodes;
  }

  /** `objective` is the cost of the best plan, or `Infinity`. */
  takeBack(
    lent: TreeNode[],
    { nodes, closed }: Pick<TreeOutput, "nodes" | "closed">,
    objective: number,
  ): void {
    const all = [...this.#waiting, ...nodes].sort((a, b) => a.bound - b.bound);
    this.#lent.delete(lent);
    this.#waiting = all.filter(({ bound }) => bound < cutoffFor(objective));
    this.#closed = Math.min(this.#closed, closed, all[this.size]?.bound ?? Infinity);
  }
}

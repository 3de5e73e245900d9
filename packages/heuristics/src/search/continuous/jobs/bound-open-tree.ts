import { cutoffFor } from "../bound/tree/index.ts";

interface Bounded {
  bound: number;
}

export const lowestOf = (nodes: Bounded[]): number =>
  nodes.reduce((least, { bound }) => Math.min(least, bound), Infinity);

/** What is left of a tree. Workers borrow its nodes, and a node counts for the bound until it has come back. */
export class OpenTree<Node extends Bounded> {
  /** Lowest bound first. */
  #waiting: Node[];
  readonly #lent = new Set<Node[]>();
  #closed = Infinity;

  constructor(root: Node) {
    this.#waiting = [root];
  }

  /** On every valid plan; `Infinity` if there is none. */
  get bound(): number {
    return this.boundWithout();
  }

  /** On the plans that these lent nodes do not hold. */
  boundWithout(nodes?: Node[]): number {
    const others = [...this.#lent].filter((lent) => lent !== nodes);
    return Math.min(this.#closed, this.#waiting[0]?.bound ?? Infinity, ...others.map(lowestOf));
  }

  get size(): number {
    return this.#waiting.length;
  }

  /** Whether no split can raise its bound. */
  get isSpent(): boolean {
    return this.#closed <= this.bound;
  }

  /** Deals out a fair part of the lowest nodes, `most` at most, for one of `lanes` workers. Undefined if all are busy or none is left. */
  lend(lanes: number, most: number): Node[] | undefined {
    const idle = lanes - this.#lent.size;
    if (idle <= 0 || this.size === 0) return undefined;
    const isDealt = (k: number): boolean => k % idle === 0 && k < idle * most;
    const nodes = this.#waiting.filter((_, k) => isDealt(k));
    this.#waiting = this.#waiting.filter((_, k) => !isDealt(k));
    this.#lent.add(nodes);
    return nodes;
  }

  /** `objective` is the cost of the best plan, or `Infinity`. */
  takeBack(lent: Node[], { nodes, closed }: { nodes: Node[]; closed: number }, objective: number): void {
    const all = [...this.#waiting, ...nodes].sort((a, b) => a.bound - b.bound);
    this.#lent.delete(lent);
    this.#waiting = all.filter(({ bound }) => bound < cutoffFor(objective));
    this.#closed = Math.min(this.#closed, closed, all[this.size]?.bound ?? Infinity);
  }
}

import type { Journal, Tracked } from "./journal.ts";
import { GROUND, type Network } from "./network.ts";
import type { SparseVector } from "./sparse-vector.ts";

/**
 * The network's part of a basis. Each node owns one arc, whose other end is its parent. Following parents
 * ends at the ground or goes round a cycle, so solving with the basis is a walk and needs no factorisation.
 */
export class BasisForest {
  /** By arc: the node that owns it, or `GROUND`. */
  readonly owner: Tracked;
  /** What the last `walk` found: arcs, and the change in each one's flow. */
  readonly pathArcs: Int32Array;
  readonly pathFlows: Float64Array;
  /** Nodes visited so far: a measure of work that does not depend on the clock. */
  visits = 0;
  readonly #network: Network;
  readonly #arcOf: Tracked;
  readonly #nodes: Int32Array;
  readonly #amounts: Float64Array;
  /** By node: its position in the path being walked, if `#nodes` agrees. */
  readonly #position: Int32Array;

  constructor(network: Network, journal: Journal) {
    this.#network = network;
    this.#arcOf = journal.track(network.firstArc);
    this.owner = journal.track(network.arcs);
    for (let node = 1; node < network.firstSideRow; node++) this.owner.values[network.firstArc[node]] = node;
    this.pathArcs = new Int32Array(network.rows);
    this.pathFlows = new Float64Array(network.rows);
    this.#nodes = new Int32Array(network.rows);
    this.#amounts = new Float64Array(network.rows);
    this.#position = new Int32Array(network.rows);
  }

  /** Finds the flows that add `amount` to the equation of `start` and to no other node's. Returns their count. */
  walk(start: number, amount: number): number {
    const network = this.#network;
    const arcOf = this.#arcOf.values;
    const nodes = this.#nodes;
    const position = this.#position;
    let length = 0;
    for (let node = start, left = amount; node !== GROUND; length++) {
      const seenAt = position[node];
      if (seenAt < length && nodes[seenAt] === node) {
        // What comes back round the cycle goes round again: a geometric series.
        const factor = 1 / (1 - left / this.#amounts[seenAt]);
        for (let at = seenAt; at < length; at++) this.pathFlows[at] *= factor;
        break;
      }
      const arc = arcOf[node] | 0;
      const flow = left / network.weightAt(arc, node);
      position[node] = length;
      nodes[length] = node;
      this.#amounts[length] = left;
      this.pathArcs[length] = arc;
      this.pathFlows[length] = flow;
      left = -flow * network.weightAwayFrom(arc, node);
      node = network.otherEnd(arc, node);
    }
    this.visits += length;
    return length;
  }

  /** Adds `scale` times the row of the inverse basis that belongs to `rootArc`. It covers the nodes below that arc. */
  addInverseRow(rootArc: number, scale: number, row: SparseVector): void {
    const network = this.#network;
    const { incident, incidentStart } = network;
    const owner = this.owner.values;
    const nodes = this.#nodes;
    const amounts = this.#amounts;
    const root = owner[rootArc] | 0;
    const rootParent = network.otherEnd(rootArc, root);
    let onRootArc = 1;
    let count = 1;
    nodes[0] = root;
    amounts[0] = 1 / network.weightAt(rootArc, root);
    for (let at = 0; at < count; at++) {
      const node = nodes[at];
      if (node === rootParent) onRootArc += amounts[at] * network.weightAt(rootArc, node);
      for (let k = incidentStart[node], end = incidentStart[node + 1]; k < end; k++) {
        const arc = incident[k];
        const child = owner[arc] | 0;
        if (child === GROUND || child === node || child === root) continue;
        nodes[count] = child;
        amounts[count++] = (-amounts[at] * network.weightAt(arc, node)) / network.weightAt(arc, child);
      }
    }
    const factor = scale / onRootArc;
    for (let at = 0; at < count; at++) row.add(nodes[at], amounts[at] * factor);
    this.visits += count;
  }

  /** Replaces `leaving` by `entering`. `row` is the inverse row of `leaving`, nonzero on the nodes below it. */
  exchange(leaving: number, entering: number, row: Float64Array): void {
    const network = this.#network;
    const head = network.head[entering];
    let node = row[head] === 0 ? network.tail[entering] : head;
    // The nodes from the entering arc up to the leaving one now hang the other way round.
    for (let arc = entering; arc !== leaving;) {
      const previous = this.#arcOf.values[node] | 0;
      this.#arcOf.set(node, arc);
      this.owner.set(arc, node);
      arc = previous;
      node = network.otherEnd(arc, node);
    }
    this.owner.set(leaving, GROUND);
  }
}

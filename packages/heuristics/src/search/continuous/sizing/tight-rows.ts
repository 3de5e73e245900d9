import { range } from "@lotsmith/core";
import type { BasisForest } from "./basis-forest.ts";
import type { Journal, Tracked } from "./journal.ts";
import { GROUND, type Network } from "./network.ts";
import type { SparseVector } from "./sparse-vector.ts";

const COUNT = 0;
const VERSION = 1;
/** Several are kept, so that a rejected move seldom costs the current plan its own. */
const KEPT_INVERSES = 32;

interface Inverse {
  version: number;
  /** `[extra arc][tight row]`, each by position, with `count` entries a row. */
  entries: Float64Array;
}

/** Inverts a square matrix in place by Gauss-Jordan elimination with row exchanges. */
function invert(matrix: Float64Array, size: number, exchanged: Int32Array): void {
  const swap = (a: number, b: number, stride: number): void => {
    for (let k = 0; k < size * stride; k += stride) {
      const held = matrix[a + k];
      matrix[a + k] = matrix[b + k];
      matrix[b + k] = held;
    }
  };
  for (let step = 0; step < size; step++) {
    let best = step;
    for (let row = step + 1; row < size; row++) {
      if (Math.abs(matrix[row * size + step]) > Math.abs(matrix[best * size + step])) best = row;
    }
    exchanged[step] = best;
    if (best !== step) swap(step * size, best * size, 1);
    const pivot = matrix[step * size + step];
    matrix[step * size + step] = 1;
    for (let k = 0; k < size; k++) matrix[step * size + k] /= pivot;
    for (let row = 0; row < size; row++) {
      const factor = matrix[row * size + step];
      if (row === step || factor === 0) continue;
      matrix[row * size + step] = 0;
      for (let k = 0; k < size; k++) matrix[row * size + k] -= factor * matrix[step * size + k];
    }
  }
  for (let step = size - 1; step >= 0; step--)
    if (exchanged[step] !== step) swap(step, exchanged[step], size);
}

/**
 * The side rows whose slack is not basic, and as many basic arcs outside the forest. The two are tied by a
 * small dense matrix, the Schur complement of the forest: how each such arc moves each tight row.
 */
export class TightRows {
  readonly rows: Tracked;
  readonly extraArcs: Tracked;
  readonly #network: Network;
  readonly #forest: BasisForest;
  readonly #state: Tracked;
  readonly #positionOfRow: Int32Array;
  readonly #exchanged: Int32Array;
  readonly #inverses: Inverse[] = range(KEPT_INVERSES).map(() => ({
    version: -1,
    entries: new Float64Array(0),
  }));
  #versions = 0;

  constructor(network: Network, forest: BasisForest, journal: Journal) {
    const sideRows = network.rows - network.firstSideRow;
    this.#network = network;
    this.#forest = forest;
    this.rows = journal.track(sideRows);
    this.extraArcs = journal.track(sideRows);
    this.#state = journal.track(2);
    this.#positionOfRow = new Int32Array(network.rows).fill(-1);
    this.#exchanged = new Int32Array(sideRows);
  }

  get count(): number {
    return this.#state.values[COUNT] | 0;
  }

  /** -1 if the arc is not one of the extra arcs. */
  positionOf(arc: number): number {
    for (let at = this.count - 1; at >= 0; at--) if (this.extraArcs.values[at] === arc) return at;
    return -1;
  }

  /** Makes a row tight with its slack as an extra arc, ready for the slack to leave. Returns the position. */
  tighten(row: number): number {
    const at = this.count;
    this.rows.set(at, row);
    this.#state.add(COUNT, 1);
    this.replaceArc(at, this.#network.firstArc[row]);
    return at;
  }

  /** Drops the extra arc at a position, and a row whose slack has entered. */
  loosen(at: number, row: number): void {
    const last = this.count - 1;
    this.rows.set(this.rows.values.indexOf(row), this.rows.values[last]);
    this.#state.add(COUNT, -1);
    this.replaceArc(at, this.extraArcs.values[last]);
  }

  replaceArc(at: number, arc: number): void {
    this.extraArcs.set(at, arc);
    this.#state.set(VERSION, ++this.#versions);
  }

  /**
   * If an extra arc's flow runs through `arc`, the two trade places, which leaves the basis the same. Returns
   * the position that `arc` takes, or -1. `row` is the forest's inverse row for `arc`.
   */
  tradeForForestArc(arc: number, row: Float64Array): number {
    let best = -1;
    let largest = 1e-9;
    for (let at = this.count - 1; at >= 0; at--) {
      const effect = Math.abs(this.#network.dot(this.extraArcs.values[at] | 0, row));
      if (effect <= largest) continue;
      best = at;
      largest = effect;
    }
    if (best < 0) return best;
    this.#forest.exchange(arc, this.extraArcs.values[best] | 0, row);
    this.replaceArc(best, arc);
    return best;
  }

  /** Adds the row of the whole inverse basis that belongs to the extra arc at a position. */
  addInverseRow(at: number, row: SparseVector): void {
    const { incident, incidentStart, sideWeight } = this.#network;
    const owner = this.#forest.owner.values;
    const inverse = this.inverse();
    for (let position = 0, count = this.count; position < count; position++) {
      const share = inverse[at * count + position];
      if (Math.abs(share) < 1e-12) continue;
      const side = this.rows.values[position] | 0;
      row.add(side, share);
      for (let k = incidentStart[side]; k < incidentStart[side + 1]; k++) {
        const arc = incident[k];
        if (owner[arc] !== GROUND) this.#forest.addInverseRow(arc, -share * sideWeight[arc], row);
      }
    }
  }

  /** `[extra arc][tight row]`: the flows that move one tight row by 1 and leave all other equations alone. */
  inverse(): Float64Array {
    const version = this.#state.values[VERSION] | 0;
    const inverse = this.#inverses[version % KEPT_INVERSES];
    if (inverse.version === version) return inverse.entries;
    const size = this.count;
    if (inverse.entries.length < size * size) inverse.entries = new Float64Array(2 * size * size);
    this.#fillSchurComplement(inverse.entries, size);
    invert(inverse.entries, size, this.#exchanged);
    this.#forest.visits += (size * size * size) >> 4;
    inverse.version = version;
    return inverse.entries;
  }

  #fillSchurComplement(matrix: Float64Array, size: number): void {
    const { head, tail, headWeight, tailWeight } = this.#network;
    matrix.fill(0, 0, size * size);
    for (let at = 0; at < size; at++) this.#positionOfRow[this.rows.values[at]] = at;
    for (let column = 0; column < size; column++) {
      const arc = this.extraArcs.values[column] | 0;
      this.#addEffect(matrix, column, arc, 1);
      this.#addPathEffect(matrix, column, head[arc], -headWeight[arc]);
      this.#addPathEffect(matrix, column, tail[arc], -tailWeight[arc]);
    }
    for (let at = 0; at < size; at++) this.#positionOfRow[this.rows.values[at]] = -1;
  }

  #addPathEffect(matrix: Float64Array, column: number, node: number, amount: number): void {
    if (node === GROUND) return;
    const forest = this.#forest;
    const length = forest.walk(node, amount);
    for (let at = 0; at < length; at++)
      this.#addEffect(matrix, column, forest.pathArcs[at], forest.pathFlows[at]);
  }

  #addEffect(matrix: Float64Array, column: number, arc: number, flow: number): void {
    const position = this.#positionOfRow[this.#network.side[arc]];
    if (position >= 0) matrix[position * this.count + column] += flow * this.#network.sideWeight[arc];
  }
}

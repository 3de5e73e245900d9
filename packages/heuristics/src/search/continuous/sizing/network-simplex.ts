import { BasisForest } from "./basis-forest.ts";
import { DualSimplex, NEGLIGIBLE, STILL } from "./dual-simplex.ts";
import type { Journal } from "./journal.ts";
import { GROUND, type Network } from "./network.ts";
import { SparseVector } from "./sparse-vector.ts";
import { TightRows } from "./tight-rows.ts";

const PIVOT_TOLERANCE = 1e-9;

/** For a generalised network with side rows. A pivot touches only the nodes below the leaving arc. */
export class NetworkSimplex extends DualSimplex {
  protected readonly violationsCompared = 32;
  readonly #forest: BasisForest;
  readonly #tight: TightRows;
  /** What each equation still lacks after the changes so far. */
  readonly #nodeLack: SparseVector;
  readonly #sideLack: SparseVector;
  readonly #inverseRow: SparseVector;
  readonly #extraFlows: Float64Array;

  constructor(network: Network, journal: Journal) {
    super(network, journal);
    this.#forest = new BasisForest(network, journal);
    this.#tight = new TightRows(network, this.#forest, journal);
    this.#nodeLack = new SparseVector(network.rows);
    this.#sideLack = new SparseVector(network.rows);
    this.#inverseRow = new SparseVector(network.rows);
    this.#extraFlows = new Float64Array(network.rows - network.firstSideRow);
    this.#takeFirstBasis();
  }

  get visits(): number {
    return this.#forest.visits;
  }

  #takeFirstBasis(): void {
    const network = this.network;
    for (let row = network.rows - 1; row > GROUND; row--) {
      const arc = network.firstArc[row];
      this.isBasic.values[arc] = 1;
      if (row < network.firstSideRow)
        this.price.values[row] = this.reducedCost(arc) / network.weightAt(arc, row);
    }
    this.takeFirstBounds();
  }

  protected urgency(_arc: number, violation: number): number {
    return violation;
  }

  protected addLack(row: number, lack: number): void {
    (row < this.network.firstSideRow ? this.#nodeLack : this.#sideLack).add(row, lack);
  }

  protected forgetLacks(): void {
    this.#nodeLack.clear();
    this.#sideLack.clear();
  }

  protected reducedCost(arc: number): number {
    return this.network.cost[arc] - this.network.dot(arc, this.price.values);
  }

  protected push(arc: number, change: number): void {
    const { head, tail, headWeight, tailWeight } = this.network;
    if (head[arc] !== GROUND) this.#nodeLack.add(head[arc], -change * headWeight[arc]);
    if (tail[arc] !== GROUND) this.#nodeLack.add(tail[arc], -change * tailWeight[arc]);
    this.#changeFlow(arc, change);
  }

  #changeFlow(arc: number, change: number): void {
    const side = this.network.side[arc];
    this.addFlow(arc, change);
    if (side !== GROUND) this.#sideLack.add(side, -change * this.network.sideWeight[arc]);
  }

  protected restoreEquations(): void {
    this.#routeThroughForest();
    if (this.#sideLack.count === 0) return;
    this.#restoreTightRows();
    const { indices, values, count } = this.#sideLack;
    for (let at = 0; at < count; at++) {
      const slack = this.network.firstArc[indices[at]];
      if (this.isBasic.values[slack] && values[indices[at]] !== 0)
        this.#changeFlow(slack, values[indices[at]]);
    }
    this.#sideLack.clear();
  }

  #routeThroughForest(): void {
    const { indices, values, count } = this.#nodeLack;
    const forest = this.#forest;
    for (let at = 0; at < count; at++) {
      const lack = values[indices[at]];
      const length = Math.abs(lack) > NEGLIGIBLE ? forest.walk(indices[at], lack) : 0;
      for (let step = 0; step < length; step++)
        this.#changeFlow(forest.pathArcs[step], forest.pathFlows[step]);
    }
    this.#nodeLack.clear();
  }

  #restoreTightRows(): void {
    const { count, rows, extraArcs } = this.#tight;
    const flows = this.#extraFlows;
    let inverse: Float64Array | undefined;
    for (let row = 0; row < count; row++) {
      const lack = this.#sideLack.values[rows.values[row] | 0];
      if (Math.abs(lack) <= NEGLIGIBLE) continue;
      inverse ??= this.#tight.inverse();
      for (let at = 0; at < count; at++) flows[at] += inverse[at * count + row] * lack;
    }
    if (!inverse) return;
    for (let at = 0; at < count; at++) {
      if (Math.abs(flows[at]) > NEGLIGIBLE) this.push(extraArcs.values[at] | 0, flows[at]);
      flows[at] = 0;
    }
    this.#routeThroughForest();
  }

  protected pivot(leaving: number, cutoff: number): boolean {
    const violation = this.violation(leaving);
    const extraAt = this.#findInverseRow(leaving);
    const entering = this.#ratioTest(violation > 0 ? 1 : -1);
    if (entering < 0) return false;
    const { values } = this.#inverseRow;
    const effect = this.network.dot(entering, values);
    const step = this.reducedCost(entering) / effect;
    if (!this.movePrices(this.#inverseRow, step, violation, cutoff)) return false;

    // Marking the leaving arc first keeps a slack that is on its way out from being moved twice.
    this.isBasic.set(leaving, 0);
    this.push(entering, violation / effect);
    this.restoreEquations();
    this.exchange(leaving, violation, entering);

    const side = this.network.side[entering];
    if (extraAt < 0) this.#forest.exchange(leaving, entering, values);
    else if (side !== GROUND && this.network.firstArc[side] === entering) this.#tight.loosen(extraAt, side);
    else this.#tight.replaceArc(extraAt, entering);
    return true;
  }

  /** Fills `#inverseRow` for a basic arc. Returns its position among the extra arcs, or -1 if it is in the forest. */
  #findInverseRow(arc: number): number {
    this.#inverseRow.clear();
    let at: number;
    if (this.#forest.owner.values[arc] === GROUND) {
      at = this.#tight.positionOf(arc);
      if (at < 0) at = this.#tight.tighten(this.network.side[arc]);
    } else {
      this.#forest.addInverseRow(arc, 1, this.#inverseRow);
      at = this.#tight.tradeForForestArc(arc, this.#inverseRow.values);
      if (at < 0) return at;
      this.#inverseRow.clear();
    }
    this.#tight.addInverseRow(at, this.#inverseRow);
    return at;
  }

  /** The arc that can mend the violation at the least cost, or -1. */
  #ratioTest(sign: number): number {
    const network = this.network;
    const { incident, incidentStart } = network;
    const { indices, values, count } = this.#inverseRow;
    const direction = this.direction.values;
    let entering = -1;
    let least = Infinity;
    let largestEffect = 0;
    for (let at = 0; at < count; at++) {
      for (let k = incidentStart[indices[at]], end = incidentStart[indices[at] + 1]; k < end; k++) {
        const arc = incident[k];
        if (direction[arc] === STILL) continue;
        const effect = direction[arc] * sign * network.dot(arc, values);
        if (effect <= PIVOT_TOLERANCE) continue;
        const ratio = Math.max(0, direction[arc] * this.reducedCost(arc)) / effect;
        // Among ties, the largest pivot is the most accurate.
        if (ratio > least * (1 + 1e-12) || (ratio >= least * (1 - 1e-12) && effect <= largestEffect))
          continue;
        entering = arc;
        least = ratio;
        largestEffect = effect;
      }
    }
    return entering;
  }
}

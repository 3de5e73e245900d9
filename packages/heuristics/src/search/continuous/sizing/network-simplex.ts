import { BasisForest } from "./basis-forest.ts";
import type { Journal, Tracked } from "./journal.ts";
import { GROUND, type Network } from "./network.ts";
import { SparseVector } from "./sparse-vector.ts";
import { TightRows } from "./tight-rows.ts";

/** Flows are scaled to be near 1, so these are close to relative. */
export const FLOW_TOLERANCE = 1e-9;
const PIVOT_TOLERANCE = 1e-9;
const NEGLIGIBLE = 1e-13;
/** Looking further for the worst violation would make a cold start quadratic. */
const VIOLATIONS_COMPARED = 32;
const USUAL_PIVOTS_PER_ROW = 5;
const MOST_PIVOTS_PER_ROW = 50;

/** Which way a nonbasic arc may move. An arc whose bounds meet is `STILL`, and so is a basic one. */
const UP = 1;
const DOWN = -1;
const STILL = 0;

/**
 * The dual simplex method for a generalised network with side rows. Bounds and right sides change in place, and
 * the objective only rises from then on, so a move can be given up as soon as it is known to cost too much.
 * A pivot touches only the nodes below the leaving arc. All state is in the journal, which does the undoing.
 */
export class NetworkSimplex {
  readonly flow: Tracked;
  readonly lower: Tracked;
  readonly upper: Tracked;
  readonly rightSide: Tracked;
  readonly price: Tracked;
  /** The arcs whose flow changed since it was last cleared, by its reader. */
  readonly moved: SparseVector;
  readonly #network: Network;
  readonly #forest: BasisForest;
  readonly #tight: TightRows;
  readonly #objective: Tracked;
  readonly #isBasic: Tracked;
  readonly #direction: Tracked;
  /** What each equation still lacks after the changes so far. */
  readonly #nodeLack: SparseVector;
  readonly #sideLack: SparseVector;
  /** Basic arcs that may be outside their bounds. */
  readonly #suspects: SparseVector;
  readonly #inverseRow: SparseVector;
  readonly #extraFlows: Float64Array;

  constructor(network: Network, journal: Journal) {
    this.#network = network;
    this.#forest = new BasisForest(network, journal);
    this.#tight = new TightRows(network, this.#forest, journal);
    this.flow = journal.track(network.arcs);
    this.lower = journal.track(network.arcs);
    this.upper = journal.track(network.arcs);
    this.rightSide = journal.track(network.rows);
    this.price = journal.track(network.rows);
    this.#objective = journal.track(1);
    this.#isBasic = journal.track(network.arcs);
    this.#direction = journal.track(network.arcs);
    this.moved = new SparseVector(network.arcs);
    this.#suspects = new SparseVector(network.arcs);
    this.#nodeLack = new SparseVector(network.rows);
    this.#sideLack = new SparseVector(network.rows);
    this.#inverseRow = new SparseVector(network.rows);
    this.#extraFlows = new Float64Array(network.rows - network.firstSideRow);
    this.#takeFirstBasis();
  }

  /** The optimum after a successful `solve`; before it, a lower bound. */
  get objective(): number {
    return this.#objective.values[0];
  }

  get visits(): number {
    return this.#forest.visits;
  }

  /** `upper` may be infinite only for an arc that never had a finite one. */
  setBounds(arc: number, lower: number, upper: number): void {
    if (this.lower.values[arc] === lower && this.upper.values[arc] === upper) return;
    this.lower.set(arc, lower);
    this.upper.set(arc, upper);
    if (this.#isBasic.values[arc]) return this.#suspects.list(arc);
    const reducedCost = this.#reducedCost(arc);
    const atUpper = reducedCost < -NEGLIGIBLE && upper < Infinity;
    const change = (atUpper ? upper : lower) - this.flow.values[arc];
    this.#direction.set(arc, lower === upper ? STILL : atUpper ? DOWN : UP);
    if (change === 0) return;
    this.#objective.add(0, reducedCost * change);
    this.#push(arc, change);
  }

  setRightSide(row: number, value: number): void {
    const change = value - this.rightSide.values[row];
    if (change === 0) return;
    this.rightSide.set(row, value);
    this.#objective.add(0, this.price.values[row] * change);
    (row < this.#network.firstSideRow ? this.#nodeLack : this.#sideLack).add(row, change);
  }

  /** False when the optimum is above `cutoff` or there is none. The changes must then be undone. */
  solve(cutoff: number): boolean {
    if (this.objective <= cutoff) {
      this.#restoreEquations();
      const { rows } = this.#network;
      for (let pivots = 0; pivots < MOST_PIVOTS_PER_ROW * rows; pivots++) {
        const leaving = this.#worstViolation(pivots > USUAL_PIVOTS_PER_ROW * rows ? pivots : 0);
        if (leaving < 0) return this.objective <= cutoff;
        if (!this.#pivot(leaving, cutoff)) break;
      }
    }
    this.abandon();
    return false;
  }

  /** Forgets changes that are about to be undone without a `solve`. */
  abandon(): void {
    this.#nodeLack.clear();
    this.#sideLack.clear();
    this.#suspects.clear();
  }

  #takeFirstBasis(): void {
    const network = this.#network;
    for (let row = network.rows - 1; row > GROUND; row--) {
      const arc = network.firstArc[row];
      this.#isBasic.values[arc] = 1;
      if (row < network.firstSideRow)
        this.price.values[row] = this.#reducedCost(arc) / network.weightAt(arc, row);
    }
    network.upper.forEach((upper, arc) => this.setBounds(arc, 0, upper));
    network.rightSide.forEach((value, row) => this.setRightSide(row, value));
  }

  #reducedCost(arc: number): number {
    return this.#network.cost[arc] - this.#network.dot(arc, this.price.values);
  }

  /** Changes the flow on an arc outside the forest, leaving its rows to be made up. */
  #push(arc: number, change: number): void {
    const { head, tail, headWeight, tailWeight } = this.#network;
    if (head[arc] !== GROUND) this.#nodeLack.add(head[arc], -change * headWeight[arc]);
    if (tail[arc] !== GROUND) this.#nodeLack.add(tail[arc], -change * tailWeight[arc]);
    this.#changeFlow(arc, change);
  }

  #changeFlow(arc: number, change: number): void {
    const side = this.#network.side[arc];
    this.flow.add(arc, change);
    this.moved.list(arc);
    if (side !== GROUND) this.#sideLack.add(side, -change * this.#network.sideWeight[arc]);
    if (this.#violation(arc) !== 0) this.#suspects.list(arc);
  }

  /** Moves the basic flows until every equation holds again. */
  #restoreEquations(): void {
    this.#routeThroughForest();
    if (this.#sideLack.count === 0) return;
    this.#restoreTightRows();
    const { indices, values, count } = this.#sideLack;
    for (let at = 0; at < count; at++) {
      const slack = this.#network.firstArc[indices[at]];
      if (this.#isBasic.values[slack] && values[indices[at]] !== 0)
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
      if (Math.abs(flows[at]) > NEGLIGIBLE) this.#push(extraArcs.values[at] | 0, flows[at]);
      flows[at] = 0;
    }
    this.#routeThroughForest();
  }

  /** How far the flow is above its upper bound (positive) or below its lower one (negative). */
  #violation(arc: number): number {
    const flow = this.flow.values[arc];
    const under = flow - this.lower.values[arc];
    if (under < -FLOW_TOLERANCE) return under;
    const over = flow - this.upper.values[arc];
    return over > FLOW_TOLERANCE ? over : 0;
  }

  /** A nonzero `scramble` picks among the violations by it instead, which breaks a cycle of degenerate pivots. */
  #worstViolation(scramble: number): number {
    const suspects = this.#suspects;
    let worst = -1;
    let largest = 0;
    let compared = 0;
    for (let at = suspects.count - 1; at >= 0 && compared < VIOLATIONS_COMPARED; at--) {
      const arc = suspects.indices[at];
      let size = Math.abs(this.#violation(arc));
      if (scramble > 0 && size > 0) size = 2 + Math.sin(arc * scramble);
      if (size === 0) suspects.removeAt(at);
      else compared++;
      if (size <= largest) continue;
      worst = arc;
      largest = size;
    }
    return worst;
  }

  #pivot(leaving: number, cutoff: number): boolean {
    const violation = this.#violation(leaving);
    const extraAt = this.#findInverseRow(leaving);
    const entering = this.#ratioTest(violation > 0 ? 1 : -1);
    if (entering < 0) return false;
    const { indices, values, count } = this.#inverseRow;
    const effect = this.#network.dot(entering, values);
    const step = this.#reducedCost(entering) / effect;
    if (!(this.objective + step * violation <= cutoff)) return false;
    this.#objective.add(0, step * violation);
    if (step !== 0)
      for (let at = 0; at < count; at++) this.price.add(indices[at], step * values[indices[at]]);

    // Marking the leaving arc first keeps a slack that is on its way out from being moved twice.
    this.#isBasic.set(leaving, 0);
    this.#push(entering, violation / effect);
    this.#restoreEquations();
    const lower = this.lower.values[leaving];
    const upper = this.upper.values[leaving];
    this.flow.set(leaving, violation > 0 ? upper : lower);
    this.#direction.set(leaving, lower === upper ? STILL : violation > 0 ? DOWN : UP);
    this.#direction.set(entering, STILL);
    this.#isBasic.set(entering, 1);

    const side = this.#network.side[entering];
    if (extraAt < 0) this.#forest.exchange(leaving, entering, values);
    else if (side !== GROUND && this.#network.firstArc[side] === entering) this.#tight.loosen(extraAt, side);
    else this.#tight.replaceArc(extraAt, entering);
    return true;
  }

  /** Fills `#inverseRow` for a basic arc. Returns its position among the extra arcs, or -1 if it is in the forest. */
  #findInverseRow(arc: number): number {
    this.#inverseRow.clear();
    let at: number;
    if (this.#forest.owner.values[arc] === GROUND) {
      at = this.#tight.positionOf(arc);
      if (at < 0) at = this.#tight.tighten(this.#network.side[arc]);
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
    const network = this.#network;
    const { incident, incidentStart } = network;
    const { indices, values, count } = this.#inverseRow;
    const direction = this.#direction.values;
    let entering = -1;
    let least = Infinity;
    let largestEffect = 0;
    for (let at = 0; at < count; at++) {
      for (let k = incidentStart[indices[at]], end = incidentStart[indices[at] + 1]; k < end; k++) {
        const arc = incident[k];
        if (direction[arc] === STILL) continue;
        const effect = direction[arc] * sign * network.dot(arc, values);
        if (effect <= PIVOT_TOLERANCE) continue;
        const ratio = Math.max(0, direction[arc] * this.#reducedCost(arc)) / effect;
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

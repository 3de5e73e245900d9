import type { Journal, Tracked } from "./journal.ts";
import type { Network } from "./network.ts";
import { SparseVector } from "./sparse-vector.ts";

/** Flows are scaled to be near 1, so these are close to relative. */
export const FLOW_TOLERANCE = 1e-9;
export const NEGLIGIBLE = 1e-13;
const USUAL_PIVOTS_PER_ROW = 5;
const MOST_PIVOTS_PER_ROW = 50;

/** Which way a nonbasic arc may move. An arc whose bounds meet is `STILL`, and so is a basic one. */
const UP = 1;
const DOWN = -1;
export const STILL = 0;

/**
 * The dual simplex method, whatever holds the basis. Bounds and right sides change in place, and the objective only
 * rises from then on, so a move can be given up as soon as it is known to cost too much. All state is in the journal,
 * which does the undoing.
 */
export abstract class DualSimplex {
  readonly flow: Tracked;
  readonly lower: Tracked;
  readonly upper: Tracked;
  readonly rightSide: Tracked;
  readonly price: Tracked;
  /** The arcs whose flow changed since it was last cleared, by its reader. */
  readonly moved: SparseVector;
  protected readonly network: Network;
  protected readonly total: Tracked;
  protected readonly isBasic: Tracked;
  protected readonly direction: Tracked;
  /** Basic arcs that may be outside their bounds. */
  readonly #suspects: SparseVector;

  constructor(network: Network, journal: Journal) {
    this.network = network;
    this.flow = journal.track(network.arcs);
    this.lower = journal.track(network.arcs);
    this.upper = journal.track(network.arcs);
    this.rightSide = journal.track(network.rows);
    this.price = journal.track(network.rows);
    this.total = journal.track(1);
    this.isBasic = journal.track(network.arcs);
    this.direction = journal.track(network.arcs);
    this.moved = new SparseVector(network.arcs);
    this.#suspects = new SparseVector(network.arcs);
  }

  /** Counts work without the clock. */
  abstract get visits(): number;

  /** The optimum after a successful `solve`; before it, a lower bound. */
  get objective(): number {
    return this.total.values[0];
  }

  /** `upper` may be infinite only for an arc that never had a finite one. */
  setBounds(arc: number, lower: number, upper: number): void {
    if (this.lower.values[arc] === lower && this.upper.values[arc] === upper) return;
    this.lower.set(arc, lower);
    this.upper.set(arc, upper);
    if (this.isBasic.values[arc]) return this.#suspects.list(arc);
    const reducedCost = this.reducedCost(arc);
    const atUpper = reducedCost < -NEGLIGIBLE && upper < Infinity;
    const change = (atUpper ? upper : lower) - this.flow.values[arc];
    this.direction.set(arc, lower === upper ? STILL : atUpper ? DOWN : UP);
    if (change === 0) return;
    this.total.add(0, reducedCost * change);
    this.push(arc, change);
  }

  setRightSide(row: number, value: number): void {
    const change = value - this.rightSide.values[row];
    if (change === 0) return;
    this.rightSide.set(row, value);
    this.total.add(0, this.price.values[row] * change);
    this.addLack(row, change);
  }

  /** False when the optimum is above `cutoff` or there is none. The changes must then be undone. */
  solve(cutoff: number, afterPivot?: () => void): boolean {
    if (this.objective <= cutoff) {
      this.restoreEquations();
      const { rows } = this.network;
      for (let pivots = 0; pivots < MOST_PIVOTS_PER_ROW * rows; pivots++) {
        const leaving = this.#worstViolation(pivots > USUAL_PIVOTS_PER_ROW * rows ? pivots : 0);
        if (leaving < 0) return this.objective <= cutoff;
        if (!this.pivot(leaving, cutoff)) break;
        afterPivot?.();
      }
    }
    this.abandon();
    return false;
  }

  /**
   * As `solve`, from the first basis. Where time is short it takes far fewer pivots to mend the oldest violations first,
   * and to keep guessed prices, whose arcs may carry nothing, for as long as possible.
   */
  solveFromCold(afterPivot: () => void): boolean {
    this.restoreEquations();
    const { indices, count } = this.#suspects;
    const oldestLast = indices.slice(0, count).reverse();
    const guesses = oldestLast.filter((arc) => this.network.upper[arc] === 0);
    indices.set(guesses);
    indices.set(
      oldestLast.filter((arc) => this.network.upper[arc] !== 0),
      guesses.length,
    );
    return this.solve(Infinity, afterPivot);
  }

  /** Forgets changes that are about to be undone without a `solve`. */
  abandon(): void {
    this.forgetLacks();
    this.#suspects.clear();
  }

  /** How many violations are compared for the next to mend. Looking at all would make a cold start quadratic. */
  protected abstract readonly violationsCompared: number;

  /** Positive, and the greatest goes first. */
  protected abstract urgency(arc: number, violation: number): number;

  protected abstract reducedCost(arc: number): number;

  /** Changes the flow on an arc outside the basis, leaving its rows to be made up. */
  protected abstract push(arc: number, change: number): void;

  protected abstract addLack(row: number, lack: number): void;

  protected abstract forgetLacks(): void;

  /** Moves the basic flows until every equation holds again. */
  protected abstract restoreEquations(): void;

  /** False if the objective would pass `cutoff`, or nothing can take the arc's place. */
  protected abstract pivot(leaving: number, cutoff: number): boolean;

  /** Call once the first basis has its prices. */
  protected takeFirstBounds(): void {
    this.network.upper.forEach((upper, arc) => this.setBounds(arc, 0, upper));
    this.network.rightSide.forEach((value, row) => this.setRightSide(row, value));
  }

  protected addFlow(arc: number, change: number): void {
    this.flow.add(arc, change);
    this.moved.list(arc);
    if (this.violation(arc) !== 0) this.#suspects.list(arc);
  }

  /** Leaves one arc at the bound that it broke, and makes the other basic. */
  protected exchange(leaving: number, violation: number, entering: number): void {
    const lower = this.lower.values[leaving];
    const upper = this.upper.values[leaving];
    this.flow.set(leaving, violation > 0 ? upper : lower);
    this.direction.set(leaving, lower === upper ? STILL : violation > 0 ? DOWN : UP);
    this.direction.set(entering, STILL);
    this.isBasic.set(entering, 1);
  }

  /** Raises the objective by moving the prices along a row of the inverse. False if that would pass `cutoff`. */
  protected movePrices(
    { indices, values, count }: SparseVector,
    step: number,
    violation: number,
    cutoff: number,
  ): boolean {
    if (!(this.objective + step * violation <= cutoff)) return false;
    this.total.add(0, step * violation);
    if (step !== 0)
      for (let at = 0; at < count; at++) this.price.add(indices[at], step * values[indices[at]]);
    return true;
  }

  /** How far the flow is above its upper bound (positive) or below its lower one (negative). */
  protected violation(arc: number): number {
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
    for (let at = suspects.count - 1; at >= 0 && compared < this.violationsCompared; at--) {
      const arc = suspects.indices[at];
      let size = Math.abs(this.violation(arc));
      if (size > 0) size = this.urgency(arc, size);
      if (scramble > 0 && size > 0) size = 2 + Math.sin(arc * scramble);
      if (size === 0) suspects.removeAt(at);
      else compared++;
      if (size <= largest) continue;
      worst = arc;
      largest = size;
    }
    return worst;
  }
}

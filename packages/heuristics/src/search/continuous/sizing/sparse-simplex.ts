import { DualSimplex, NEGLIGIBLE, STILL } from "./dual-simplex.ts";
import { FactoredBasis } from "./factored-basis.ts";
import type { Journal, Tracked } from "./journal.ts";
import { GROUND, type Network } from "./network.ts";
import { SparseMatrix } from "./sparse-matrix.ts";
import { SparseVector } from "./sparse-vector.ts";

const PIVOT_TOLERANCE = 1e-9;
/** How far a reduced cost may go the wrong way for the sake of a larger pivot (Harris' ratio test). */
const COST_TOLERANCE = 1e-9;
/** The pivot is found twice, from its row and from its column. They differ by less than this share, or it is noise. */
const PIVOT_AGREEMENT = 1e-6;
/** Weights begin as guesses, so an update can make one negative. */
const LEAST_WEIGHT = 1e-4;
/** The network's steps, by which work is counted, take as long as this many operations here. */
const OPERATIONS_IN_A_STEP = 12;

/** For a program in which an arc may meet any number of rows: components, crews and runs across periods. */
export class SparseSimplex extends DualSimplex {
  protected readonly violationsCompared = 200;
  readonly #columns: SparseMatrix;
  readonly #rows: SparseMatrix;
  readonly #basis: FactoredBasis;
  /** What each equation still lacks after the changes so far. */
  readonly #lack: SparseVector;
  readonly #bySlot: SparseVector;
  readonly #inverseRow: SparseVector;
  /** By arc that is free to move, its effect on the leaving one. */
  readonly #effects: SparseVector;
  /** By slot, the squared length of its row of the inverse. Going by these takes a quarter of the pivots (steepest edge). */
  readonly #weights: Tracked;
  readonly #overlaps: SparseVector;
  readonly #pivotsSinceRefresh: Tracked;
  #operations = 0;

  constructor(network: Network, journal: Journal) {
    super(network, journal);
    this.#columns = network.columns();
    this.#rows = new SparseMatrix(network.rows).transpose(this.#columns);
    this.#basis = new FactoredBasis(this.#columns, network.firstArc, journal);
    [this.#lack, this.#bySlot, this.#inverseRow, this.#overlaps] = [0, 1, 2, 3].map(
      () => new SparseVector(network.rows),
    );
    this.#effects = new SparseVector(network.arcs);
    this.#weights = journal.track(new Float64Array(network.rows).fill(1));
    this.#pivotsSinceRefresh = journal.track(1);
    for (let row = GROUND + 1; row < network.rows; row++) this.isBasic.values[network.firstArc[row]] = 1;
    this.#basis.follow();
    this.#refreshPrices();
    this.takeFirstBounds();
  }

  get visits(): number {
    return (this.#operations + this.#basis.operations) / OPERATIONS_IN_A_STEP;
  }

  override solve(cutoff: number): boolean {
    const basis = this.#basis;
    const isReady = this.objective <= cutoff && basis.follow() && (basis.wear <= 1 || basis.factorise());
    if (!super.solve(isReady ? cutoff : -Infinity)) return false;
    if (this.#pivotsSinceRefresh.values[0] < this.network.rows / 2) return true;
    this.#refresh();
    return super.solve(cutoff);
  }

  protected urgency(arc: number, violation: number): number {
    return (violation * violation) / this.#weights.values[this.#basis.slotOf.values[arc] | 0];
  }

  protected reducedCost(arc: number): number {
    const { start, index, value } = this.#columns;
    const prices = this.price.values;
    let cost = this.network.cost[arc];
    for (let at = start[arc]; at < start[arc + 1]; at++) cost -= prices[index[at]] * value[at];
    return cost;
  }

  protected push(arc: number, change: number): void {
    this.#addColumn(arc, -change);
    this.addFlow(arc, change);
  }

  protected addLack(row: number, lack: number): void {
    this.#lack.add(row, lack);
  }

  protected forgetLacks(): void {
    this.#lack.clear();
  }

  protected restoreEquations(): void {
    if (this.#lack.count === 0) return;
    this.#basis.solve(this.#lack, this.#bySlot);
    this.#moveBasicFlows(1);
  }

  protected pivot(leaving: number, cutoff: number): boolean {
    const basis = this.#basis;
    // If this move is undone, the basis before it has to be factorised again too.
    if (basis.wear > 2 && !basis.factorise()) return false;
    const violation = this.violation(leaving);
    const slot = basis.slotOf.values[leaving] | 0;
    this.#bySlot.clear();
    this.#bySlot.add(slot, 1);
    basis.solveTransposed(this.#bySlot, this.#inverseRow);
    this.#findEffects();
    for (;;) {
      const entering = this.#ratioTest(violation > 0 ? 1 : -1);
      if (entering < 0) return false;
      const effect = this.#effects.values[entering];
      const step = this.reducedCost(entering) / effect;
      if (!(this.objective + step * violation <= cutoff)) return false;
      this.#addColumn(entering, 1);
      basis.solve(this.#lack, this.#bySlot);
      const pivot = this.#bySlot.values[slot];
      if (Math.abs(pivot - effect) <= PIVOT_AGREEMENT * Math.abs(effect)) {
        this.movePrices(this.#inverseRow, step, violation, cutoff);
        this.#moveBasicFlows(-violation / pivot);
        this.addFlow(entering, violation / pivot);
        this.isBasic.set(leaving, 0);
        this.exchange(leaving, violation, entering);
        this.#updateWeights(slot);
        basis.replace(slot, entering, this.#bySlot);
        this.#pivotsSinceRefresh.add(0, 1);
        return true;
      }
      if (basis.updateCount > 0) return basis.factorise();
      this.#effects.values[entering] = 0;
    }
  }

  #addColumn(arc: number, times: number): void {
    const { start, index, value } = this.#columns;
    for (let at = start[arc]; at < start[arc + 1]; at++) this.#lack.add(index[at], times * value[at]);
  }

  #moveBasicFlows(times: number): void {
    const { indices, values, count } = this.#bySlot;
    const arcs = this.#basis.arcAt.values;
    for (let at = 0; at < count; at++)
      if (Math.abs(values[indices[at]]) > NEGLIGIBLE)
        this.addFlow(arcs[indices[at]] | 0, times * values[indices[at]]);
    this.#operations += 6 * count;
  }

  /** Forrest and Goldfarb's update, before the basis changes. */
  #updateWeights(slot: number): void {
    const [row, column, weights] = [this.#inverseRow, this.#bySlot, this.#weights];
    let length = 0;
    for (let at = 0; at < row.count; at++) {
      const value = row.values[row.indices[at]];
      this.#lack.add(row.indices[at], value);
      length += value * value;
    }
    this.#basis.solve(this.#lack, this.#overlaps);
    const [overlaps, pivot] = [this.#overlaps.values, column.values[slot]];
    for (let at = 0; at < column.count; at++) {
      const other = column.indices[at];
      const share = column.values[other] / pivot;
      if (other !== slot && Math.abs(share) > NEGLIGIBLE)
        weights.set(
          other,
          Math.max(LEAST_WEIGHT, weights.values[other] + share * (share * length - 2 * overlaps[other])),
        );
    }
    weights.set(slot, Math.max(LEAST_WEIGHT, length / (pivot * pivot)));
    this.#operations += 3 * (row.count + column.count);
  }

  #findEffects(): void {
    const { start, index, value } = this.#rows;
    const { indices, values, count } = this.#inverseRow;
    const [direction, effects] = [this.direction.values, this.#effects];
    effects.clear();
    for (let k = 0; k < count; k++) {
      const row = indices[k];
      for (let at = start[row]; at < start[row + 1]; at++)
        if (direction[index[at]] !== STILL) effects.add(index[at], values[row] * value[at]);
      this.#operations += 5 + start[row + 1] - start[row];
    }
  }

  /** Of the arcs that can mend the violation at about the least cost, the one with the most effect; or -1. */
  #ratioTest(sign: number): number {
    const { indices, values, count } = this.#effects;
    const direction = this.direction.values;
    let entering = -1;
    let least = Infinity;
    let limit = Infinity;
    let largest = 0;
    for (let at = 0; at < count; at++) {
      const arc = indices[at];
      const effect = direction[arc] * sign * values[arc];
      if (effect <= PIVOT_TOLERANCE) continue;
      const cost = Math.max(0, direction[arc] * this.reducedCost(arc));
      if (cost > limit * effect) continue;
      limit = Math.min(limit, (cost + COST_TOLERANCE) / effect);
      if (effect <= largest && least <= limit) continue;
      entering = arc;
      least = cost / effect;
      largest = effect;
    }
    this.#operations += 4 * count;
    return entering;
  }

  #refreshPrices(): void {
    const arcs = this.#basis.arcAt.values;
    this.#bySlot.clear();
    for (let slot = GROUND + 1; slot < arcs.length; slot++)
      this.#bySlot.add(slot, this.reducedCost(arcs[slot] | 0));
    this.#basis.solveTransposed(this.#bySlot, this.#inverseRow);
    this.movePrices(this.#inverseRow, 1, 0, Infinity);
  }

  /** Takes out the rounding errors that prices, flows and the objective have gathered. */
  #refresh(): void {
    const { arcs, rows, cost } = this.network;
    const flow = this.flow.values;
    this.#refreshPrices();
    for (let row = GROUND + 1; row < rows; row++) this.#lack.add(row, this.rightSide.values[row]);
    for (let arc = 0; arc < arcs; arc++) if (flow[arc] !== 0) this.#addColumn(arc, -flow[arc]);
    this.restoreEquations();
    let total = 0;
    for (let arc = 0; arc < arcs; arc++) total += cost[arc] * flow[arc];
    this.total.set(0, total);
    this.#pivotsSinceRefresh.set(0, 0);
    this.#operations += 4 * arcs;
  }
}

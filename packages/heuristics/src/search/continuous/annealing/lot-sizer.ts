import { amountNeeded, type Plant, sum, timeAvailable } from "@lotsmith/core";
import type { Journal, Tracked } from "../sizing/journal.ts";
import { FLOW_TOLERANCE, NetworkSimplex } from "../sizing/network-simplex.ts";
import { type Penalties, SizingNetwork } from "../sizing/sizing-network.ts";
import { SparseVector } from "../sizing/sparse-vector.ts";

const BATCH_TOLERANCE = 1e-7;

/** The best quantities for what the machines are set up to make, kept up to date move by move. Speaks in the plant's units. */
export class LotSizer {
  readonly model: SizingNetwork;
  readonly simplex: NetworkSimplex;
  readonly #plant: Plant;
  readonly #journal: Journal;
  /** By make arc: its product, its batch as a flow, and the most that it could ever carry. */
  readonly #productOf: Int32Array;
  readonly #batch: Float64Array;
  readonly #ceiling: Float64Array;
  /** By make arc: the bounds that the timetable asks for. Rounding to batches may narrow the simplex's own. */
  readonly #least: Tracked;
  readonly #most: Tracked;
  /** By product: 1 if rounding has narrowed any of its arcs. */
  readonly #isRounded: Tracked;
  readonly #deliveriesAt: Tracked;
  readonly #isPenalised: Tracked;
  readonly #penalisedCount: Tracked;
  readonly #unrounded: SparseVector;
  readonly #hasBatches: boolean;
  #isRelaxed = false;

  constructor(plant: Plant, penalties: Penalties, journal: Journal) {
    this.#plant = plant;
    this.#journal = journal;
    this.model = new SizingNetwork(plant, penalties);
    this.simplex = new NetworkSimplex(this.model.network, journal);
    const { productScale, network } = this.model;
    const arcs = plant.periods * sum(plant.machines.map(({ routes }) => routes.length));
    this.#productOf = new Int32Array(arcs);
    this.#batch = new Float64Array(arcs);
    this.#ceiling = new Float64Array(arcs);
    plant.machines.forEach((machine, m) =>
      machine.routes.forEach(({ product, unitTime }, route) => {
        const { batchSize } = plant.products[product];
        const useful = amountNeeded(plant, product, 0) + batchSize;
        for (let period = 0; period < plant.periods; period++) {
          const most = Math.min(unitTime > 0 ? timeAvailable(machine, period) / unitTime : Infinity, useful);
          const ceiling = batchSize ? batchSize * Math.floor(most / batchSize + BATCH_TOLERANCE) : most;
          const arc = this.model.makeArcs(m, period) + route;
          this.#productOf[arc] = product;
          this.#batch[arc] = batchSize / productScale[product];
          this.#ceiling[arc] = ceiling / productScale[product];
        }
      }),
    );
    this.#least = journal.track(arcs);
    this.#most = journal.track(arcs);
    this.#isRounded = journal.track(plant.products.length);
    this.#deliveriesAt = journal.track(network.rows);
    this.#isPenalised = journal.track(network.arcs);
    this.#penalisedCount = journal.track(1);
    this.#hasBatches = this.#batch.some((batch) => batch > 0);
    this.#unrounded = new SparseVector(arcs);
  }

  /** Of stock, backlog, production, overtime and penalties. */
  get cost(): number {
    return this.simplex.objective + this.model.constantCost;
  }

  /** In how many places the quantities break a rule. */
  get breaches(): number {
    return this.#penalisedCount.values[0];
  }

  quantity(arc: number): number {
    return this.simplex.flow.values[arc] * this.model.productScale[this.#productOf[arc]];
  }

  /** What one more unit of time would save. */
  timePrice(machine: number, period: number): number {
    return -this.simplex.price.values[this.model.timeNode(machine, period)] / this.model.timeScale[machine];
  }

  /** Lets a make arc carry `least` units, and more if `mayExceed`. */
  allow(arc: number, least: number, mayExceed: boolean): void {
    const product = this.#productOf[arc];
    const lower = least === 0 ? 0 : least / this.model.productScale[product];
    const upper = mayExceed ? Math.max(lower, this.#ceiling[arc]) : lower;
    if (lower !== this.#least.values[arc] || upper !== this.#most.values[arc]) {
      this.#least.set(arc, lower);
      this.#most.set(arc, upper);
      this.releaseRounding(product);
    }
    this.simplex.setBounds(arc, lower, upper);
  }

  setProductionTime(machine: number, period: number, time: number): void {
    this.simplex.setRightSide(this.model.timeNode(machine, period), time / this.model.timeScale[machine]);
  }

  /** Adds an order's line to what is due, or with `sign` -1 takes it off. */
  ship(product: number, period: number, quantity: number, sign: number): void {
    const { simplex, model } = this;
    const node = model.stockNode(product, period);
    simplex.setRightSide(
      node,
      simplex.rightSide.values[node] + (sign * quantity) / model.productScale[product],
    );
    this.#deliveriesAt.add(node, sign);
    const mayBeLate = this.#deliveriesAt.values[node] === 0;
    for (const arc of model.lateArcs[node])
      simplex.setBounds(arc, 0, mayBeLate ? model.network.upper[arc] : 0);
    this.releaseRounding(product);
  }

  /** Allows part batches until `requireBatches`. Moves are then much cheaper, and their costs a little low. */
  relaxBatches(): void {
    this.#isRelaxed = this.#hasBatches;
  }

  /** Takes effect in the next `solve`. */
  requireBatches(): void {
    const { indices, count } = this.#unrounded;
    for (let at = 0; at < count; at++) this.simplex.moved.list(indices[at]);
    this.#unrounded.clear();
    this.#isRelaxed = false;
  }

  get isRelaxed(): boolean {
    return this.#isRelaxed;
  }

  /** Forgets how a product's lots were rounded, as that may no longer suit. */
  releaseRounding(product: number): void {
    if (this.#isRounded.values[product] === 0) return;
    this.#isRounded.set(product, 0);
    for (const machine of this.#plant.products[product].machines) {
      const route = this.#plant.machines[machine].routeOf[product];
      for (let period = 0; period < this.#plant.periods; period++) {
        const arc = this.model.makeArcs(machine, period) + route;
        this.simplex.setBounds(arc, this.#least.values[arc], this.#most.values[arc]);
      }
    }
  }

  /**
   * Sizes the lots, in whole batches where required. False when the cost would be above `cutoff`; the trial
   * must then be undone. `known` holds quantities by make arc that rounding must not rule out.
   */
  solve(cutoff: number, known?: Float64Array): boolean {
    const { simplex } = this;
    const limit = cutoff - this.model.constantCost;
    let solved = simplex.solve(limit);
    while (solved && simplex.moved.count > 0) {
      const arc = simplex.moved.indices[simplex.moved.count - 1];
      simplex.moved.removeAt(simplex.moved.count - 1);
      if (arc >= this.#batch.length) this.#notePenalty(arc);
      else if (this.#batch[arc] === 0) continue;
      else if (this.#isRelaxed) this.#unrounded.list(arc);
      else solved = this.#round(arc, limit, known);
    }
    simplex.moved.clear();
    return solved;
  }

  #notePenalty(arc: number): void {
    if (!this.model.isPenaltyArc[arc]) return;
    const isUsed = this.simplex.flow.values[arc] > FLOW_TOLERANCE ? 1 : 0;
    if (isUsed === this.#isPenalised.values[arc]) return;
    this.#isPenalised.set(arc, isUsed);
    this.#penalisedCount.add(0, isUsed ? 1 : -1);
  }

  /** Branches on a part batch and keeps the cheaper side. */
  #round(arc: number, limit: number, known?: Float64Array): boolean {
    const batches = this.simplex.flow.values[arc] / this.#batch[arc];
    if (Math.abs(batches - Math.round(batches)) <= BATCH_TOLERANCE) return true;
    const whole = Math.floor(batches);
    this.#isRounded.set(this.#productOf[arc], 1);
    if (known) return this.#branch(arc, whole, known[arc] > this.quantity(arc), limit);
    const nearerIsUp = batches - whole > 0.5;
    const mark = this.#journal.mark();
    const farther = this.#branch(arc, whole, !nearerIsUp, limit) ? this.simplex.objective : Infinity;
    this.#journal.undo(mark);
    if (this.#branch(arc, whole, nearerIsUp, Math.min(limit, farther))) return true;
    this.#journal.undo(mark);
    return farther < Infinity && this.#branch(arc, whole, !nearerIsUp, limit);
  }

  #branch(arc: number, whole: number, up: boolean, limit: number): boolean {
    const { simplex } = this;
    const lower = up ? (whole + 1) * this.#batch[arc] : simplex.lower.values[arc];
    const upper = up ? simplex.upper.values[arc] : whole * this.#batch[arc];
    if (lower > upper + FLOW_TOLERANCE) return false;
    simplex.setBounds(arc, lower, Math.max(lower, upper));
    return simplex.solve(limit);
  }
}

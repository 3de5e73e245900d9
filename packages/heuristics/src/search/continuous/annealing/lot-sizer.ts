import {
  lotsToHold,
  mostForced,
  mostUseful,
  paysForRepeats,
  type Plant,
  timeAvailable,
} from "@lotsmith/core";
import { type DualSimplex, FLOW_TOLERANCE } from "../sizing/dual-simplex.ts";
import type { Journal, Tracked } from "../sizing/journal.ts";
import type { Penalties } from "../sizing/layout.ts";
import { NetworkSimplex } from "../sizing/network-simplex.ts";
import { SizingNetwork } from "../sizing/sizing-network.ts";
import { SparseSimplex } from "../sizing/sparse-simplex.ts";
import { SparseVector } from "../sizing/sparse-vector.ts";

const BATCH_TOLERANCE = 1e-7;

/** The best quantities for what the machines are set up to make, kept up to date move by move. Speaks in the plant's units. */
export class LotSizer {
  readonly model: SizingNetwork;
  readonly simplex: DualSimplex;
  readonly #plant: Plant;
  readonly #journal: Journal;
  /** By arc that makes a product or counts its lots: that product, what a flow of 1 is, its batch as a flow, and the most that it could ever carry. */
  readonly #productOf: Int32Array;
  readonly #unit: Float64Array;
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
    const { network, links } = this.model;
    this.simplex = new (network.hasTwoEndsOnly ? NetworkSimplex : SparseSimplex)(network, journal);
    const arcs = links.firstFreeArc;
    this.#unit = new Float64Array(arcs);
    this.#productOf = new Int32Array(arcs);
    this.#batch = new Float64Array(arcs);
    this.#ceiling = new Float64Array(arcs);
    plant.machines.forEach(({ routes }, m) => routes.forEach((_, route) => this.#describeArcs(m, route)));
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
    return this.simplex.objective + this.model.stock.constantCost;
  }

  /** In how many places the quantities break a rule. */
  get breaches(): number {
    return this.#penalisedCount.values[0];
  }

  quantity(arc: number): number {
    return this.simplex.flow.values[arc] * this.#unit[arc];
  }

  /** What one more unit of time would save. */
  timePrice(machine: number, period: number): number {
    return -this.simplex.price.values[this.model.timeNode(machine, period)] / this.model.timeScale[machine];
  }

  /** Lets an arc carry `least` units or lots, and more if `mayExceed`. */
  allow(arc: number, least: number, mayExceed: boolean): void {
    const product = this.#productOf[arc];
    const lower = least === 0 ? 0 : least / this.#unit[arc];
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
    for (const arc of model.stock.lateArcs[node])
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

  /** Forgets how the lots of a product and of its components were rounded, as that may no longer suit. */
  releaseRounding(product: number): void {
    if (!this.#hasBatches) return;
    this.#release(product);
    for (const part of this.#plant.products[product].components) this.#release(part.product);
  }

  #release(product: number): void {
    if (this.#isRounded.values[product] === 0) return;
    this.#isRounded.set(product, 0);
    for (const machine of this.#plant.products[product].machines) {
      const route = this.#plant.machines[machine].routeOf[product];
      for (let period = 0; period < this.#plant.periods; period++) {
        const arc = this.model.makeArcs(machine, period) + route;
        this.simplex.setBounds(arc, this.#least.values[arc], this.#most.values[arc]);
        const repeats =
          this.model.links.cells[machine * this.#plant.periods + period]?.repeats.get(route)?.arc;
        if (repeats !== undefined)
          this.simplex.setBounds(repeats, this.#least.values[repeats], this.#most.values[repeats]);
      }
    }
  }

  /**
   * Sizes the lots, in whole batches where required. False when the cost would be above `cutoff`; the trial
   * must then be undone. `known` holds quantities by make arc that rounding must not rule out.
   */
  solve(cutoff: number, known?: Float64Array): boolean {
    const { simplex } = this;
    const limit = cutoff - this.model.stock.constantCost;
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

  #describeArcs(m: number, route: number): void {
    const { model } = this;
    const plant = this.#plant;
    const machine = plant.machines[m];
    const { product, unitTime, maxLot, pinned } = machine.routes[route];
    const { batchSize, components } = plant.products[product];
    const describe = (arc: number, unit: number, batch: number, ceiling: number): void => {
      this.#productOf[arc] = product;
      this.#unit[arc] = unit;
      this.#batch[arc] = batch / unit;
      this.#ceiling[arc] = ceiling / unit;
    };
    for (let period = 0; period < plant.periods; period++) {
      const forced = machine.spans ? mostForced(machine, period, route) : 0;
      const useful =
        Math.max(forced, mostUseful(plant, product, components.length > 0 ? period : 0)) + batchSize;
      const repeats = model.links.cells[m * plant.periods + period]?.repeats.get(route);
      const inLots =
        maxLot === 0 || (!repeats && paysForRepeats(machine, machine.routes[route])) ? maxLot : Infinity;
      const most = Math.min(
        unitTime > 0 ? timeAvailable(machine, period) / unitTime : Infinity,
        useful,
        inLots,
      );
      const ceiling = batchSize ? batchSize * Math.floor(most / batchSize + BATCH_TOLERANCE) : most;
      describe(model.makeArcs(m, period) + route, model.productScale[product], batchSize, ceiling);
      if (repeats) describe(repeats.arc, 1, 1, lotsToHold(Math.max(ceiling, pinned[period]), maxLot));
    }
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

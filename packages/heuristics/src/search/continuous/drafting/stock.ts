import { billOf, type Plant, type ProductAmount } from "@lotsmith/core";
import { DRAFTS } from "../../tuning/drafts.ts";
import { adjustedRent, usualRent } from "../sizing/rent.ts";
import type { CrewCharge } from "./crew-charge.ts";
import type { Line } from "./line.ts";
import type { Needs } from "./lot-timing.ts";
import type { Scales } from "./scales.ts";
import { type Market, Supply } from "./supply.ts";

export const DECLINED = -1;
const NOISE = 1e-9;

export function emptyNeeds(periods: number): Needs {
  return {
    due: new Float64Array(periods),
    lateCost: new Float64Array(periods),
    keptUntil: new Float64Array(periods + 1),
  };
}

/** The products' side of a draft: what demand, orders and parents take, and the room that the rest fills. */
export class Stock {
  /** By order: a period, or `DECLINED`. */
  readonly deliveries: number[];
  /** By period: the price of warehouse room. */
  readonly rent: Float64Array;
  readonly #scratch: Float64Array;
  readonly #supply: Supply;
  readonly #crews: CrewCharge;
  readonly #usedIn: ProductAmount[][];
  readonly #plant: Plant;
  readonly #lines: Line[];
  readonly #neverLate: number[];
  /** By product, then period: what delivered orders take. Absent for a product that no order names. */
  readonly #shipped: (Float64Array | undefined)[];
  readonly #hasWarehouse: boolean;
  readonly #usualRent: number;
  readonly #periodsAfter: number;

  /** A given `rent` is fixed, and stands in for the warehouse's limit. What is owed at the end stays so for `periodsAfter`. */
  constructor(
    plant: Plant,
    lines: Line[],
    crews: CrewCharge,
    { neverLate, lotCost }: Scales,
    rent?: number[],
    periodsAfter = 0,
  ) {
    this.#periodsAfter = periodsAfter;
    [this.#supply, this.#crews, this.#usedIn] = [
      new Supply(plant, lines, lotCost),
      crews,
      billOf(plant.products).usedIn,
    ];
    [this.#plant, this.#lines, this.#neverLate, this.#usualRent] = [
      plant,
      lines,
      neverLate,
      usualRent(plant),
    ];
    [this.rent, this.#scratch] = [new Float64Array(plant.periods), new Float64Array(plant.periods)];
    this.rent.set(rent ?? []);
    this.#hasWarehouse = !rent && plant.warehouseCapacity.some(Number.isFinite);
    this.#shipped = plant.products.map(() => undefined);
    this.deliveries = plant.orders.map(() => DECLINED);
  }

  deliver(order: number, period: number): void {
    for (const { product, quantity } of this.#plant.orders[order].lines) {
      const shipped = (this.#shipped[product] ??= new Float64Array(this.#plant.periods));
      if (this.deliveries[order] !== DECLINED) shipped[this.deliveries[order]] -= quantity;
      if (period !== DECLINED) shipped[period] += quantity;
    }
    this.deliveries[order] = period;
  }

  /** Between sweeps. */
  adjustPrices(timePrice: Market["timePrice"]): void {
    const { products, periods } = this.#plant;
    this.#supply.adjust({ netStock: (product) => this.#netStock(product), timePrice });
    if (!this.#hasWarehouse) return;
    const stored = new Float64Array(periods);
    products.forEach(({ room }, product) =>
      this.#netStock(product).forEach((net, period) => (stored[period] += room * Math.max(0, net))),
    );
    this.rent.set(adjustedRent(this.#plant, this.rent, stored, this.#usualRent, DRAFTS.rentStep));
  }

  /**
   * What must be begun by each period, beyond initial stock and pinned lots, to meet demand, orders, safety stock and
   * the lots of parents. A lost sale counts as one that is late, at its cost for each period.
   */
  findNeeds(product: number, needs: Needs): Needs {
    const terms = this.#plant.products[product];
    const { initialNet, safetyStock, shortfallCost, holdingCost, backlogCost, room, machines, leadTime } =
      terms;
    const { due, lateCost, keptUntil } = needs;
    const pins = machines
      .map((m) => this.#plant.machines[m])
      .map(({ routes, routeOf }) => routes[routeOf[product]].pinned);
    const [taken, shipped, surcharge] = [
      this.#taken(product),
      this.#shipped[product],
      this.#supply.surcharge[product],
    ];
    let short = -initialNet;
    for (let early = 0; early < Math.min(leadTime, due.length); early++) short += taken[early];
    for (let period = 0, most = 0; period < due.length; period++) {
      const arrival = period + leadTime;
      due[period] = lateCost[period] = 0;
      keptUntil[period + 1] = keptUntil[period];
      if (arrival >= due.length) continue;
      short += taken[arrival];
      for (let k = 0; k < pins.length; k++) short -= pins[k][period];
      const wanted = short + (shortfallCost > holdingCost ? safetyStock[arrival] : 0);
      due[period] = wanted > most + NOISE ? wanted - most : 0;
      most += due[period];
      const unmet =
        terms.losable[arrival] > 0 && !this.#isComponent(product) ? terms.lostSaleCost : backlogCost;
      lateCost[period] = Math.min(
        shipped && shipped[arrival] > NOISE ? Infinity : unmet,
        this.#neverLate[product],
      );
      keptUntil[period + 1] +=
        holdingCost + room * this.rent[arrival] + (surcharge ? Math.max(0, surcharge[arrival]) : 0);
    }
    lateCost[due.length - 1] *= 1 + this.#periodsAfter;
    this.#addMakingCosts(product, needs);
    return needs;
  }

  /** A cost of making that differs by period comes to the same as costs of keeping and of being late that do. */
  #addMakingCosts(product: number, { lateCost, keptUntil }: Needs): void {
    const { machines } = this.#plant.products[product];
    const components = this.#supply.ofComponents[product];
    if (machines.length === 0 || (!components && this.#plant.resources.length === 0)) return;
    const { routes, routeOf } = this.#plant.machines[machines[0]];
    const [crew, { unitTime }] = [this.#crews.production[machines[0]], routes[routeOf[product]]];
    const costIn = (period: number): number =>
      period < crew.length ? (components?.[period] ?? 0) + unitTime * crew[period] : 0;
    for (let period = 0; period < lateCost.length; period++) {
      lateCost[period] += costIn(period + 1) - costIn(period);
      keptUntil[period + 1] -= costIn(Math.min(period + 1, crew.length - 1)) - costIn(0);
    }
  }

  #isComponent(product: number): boolean {
    return this.#usedIn[product].length > 0;
  }

  /** By period, what demand, orders and the lots of parents take. Valid until the next call. */
  #taken(product: number): Float64Array {
    const taken = this.#scratch;
    taken.set(this.#plant.products[product].demand);
    this.#shipped[product]?.forEach((quantity, period) => (taken[period] += quantity));
    for (const parent of this.#usedIn[product]) this.#addLots(taken, parent.product, parent.quantity, 0);
    return taken;
  }

  #addLots(amounts: Float64Array, product: number, times: number, delay: number): void {
    for (const machine of this.#plant.products[product].machines) {
      const line = this.#lines[machine];
      const route = line.machine.routeOf[product];
      for (let period = delay; period < amounts.length; period++)
        amounts[period] += times * line.quantity(period - delay, route);
    }
  }

  /** By period. Valid until the next call. */
  #netStock(product: number): Float64Array {
    const { initialNet, leadTime } = this.#plant.products[product];
    const net = this.#taken(product);
    this.#addLots(net, product, -1, leadTime);
    for (let period = 0, stock = initialNet; period < net.length; period++)
      net[period] = stock -= net[period];
    return net;
  }
}

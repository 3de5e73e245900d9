import type { Plant } from "@lotsmith/core";
import { DRAFTS } from "../../tuning/continuous.ts";
import { adjustedRent, usualRent } from "../sizing/rent.ts";
import type { Line } from "./line.ts";
import type { Needs } from "./lot-timing.ts";

export const DECLINED = -1;
const NOISE = 1e-9;

export function emptyNeeds(periods: number): Needs {
  return {
    due: new Float64Array(periods),
    lateCost: new Float64Array(periods),
    keptUntil: new Float64Array(periods + 1),
  };
}

/** The products' side of a draft: what demand and orders take, and the room that the rest fills. */
export class Stock {
  /** By order: a period, or `DECLINED`. */
  readonly deliveries: number[];
  /** By period: the price of warehouse room, and the room in use. */
  readonly rent: Float64Array;
  readonly #stored: Float64Array;
  readonly #plant: Plant;
  readonly #lines: Line[];
  readonly #neverLate: number[];
  /** By product, then period: what delivered orders take. Absent for a product that no order names. */
  readonly #shipped: (Float64Array | undefined)[];
  readonly #hasWarehouse: boolean;
  readonly #usualRent: number;

  /** A given `rent` is fixed, and stands in for the warehouse's limit. */
  constructor(plant: Plant, lines: Line[], neverLate: number[], rent?: number[]) {
    [this.#plant, this.#lines, this.#neverLate, this.#usualRent] = [
      plant,
      lines,
      neverLate,
      usualRent(plant),
    ];
    [this.rent, this.#stored] = [new Float64Array(plant.periods), new Float64Array(plant.periods)];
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

  adjustRent(): void {
    if (this.#hasWarehouse)
      this.rent.set(adjustedRent(this.#plant, this.rent, this.#stored, this.#usualRent, DRAFTS.rentStep));
  }

  /** What must be made by each period, beyond initial stock and pinned lots, to meet demand, orders and safety stock. */
  findNeeds(product: number, needs: Needs): Needs {
    const { demand, initialNet, safetyStock, shortfallCost, holdingCost, backlogCost, room, machines } =
      this.#plant.products[product];
    const { due, lateCost, keptUntil } = needs;
    const pins = machines
      .map((m) => this.#plant.machines[m])
      .map(({ routes, routeOf }) => routes[routeOf[product]].pinned);
    const shipped = this.#shipped[product];
    for (let period = 0, short = -initialNet, most = 0; period < due.length; period++) {
      const ordered = shipped ? shipped[period] : 0;
      short += demand[period] + ordered;
      for (let k = 0; k < pins.length; k++) short -= pins[k][period];
      const wanted = short + (shortfallCost > holdingCost ? safetyStock[period] : 0);
      due[period] = wanted > most + NOISE ? wanted - most : 0;
      most += due[period];
      lateCost[period] =
        ordered > NOISE ? this.#neverLate[product] : Math.min(backlogCost, this.#neverLate[product]);
      keptUntil[period + 1] = keptUntil[period] + holdingCost + room * this.rent[period];
    }
    return needs;
  }

  /** Adds a product's stock to the warehouse, or takes it out. */
  store(product: number, sign: number): void {
    if (!this.#hasWarehouse) return;
    const { demand, initialNet, machines, room } = this.#plant.products[product];
    for (let period = 0, net = initialNet; period < demand.length; period++) {
      net -= demand[period] + (this.#shipped[product]?.[period] ?? 0);
      for (const m of machines) {
        net += this.#lines[m].quantity(period, this.#lines[m].machine.routeOf[product]);
      }
      this.#stored[period] += sign * room * Math.max(0, net);
    }
  }
}

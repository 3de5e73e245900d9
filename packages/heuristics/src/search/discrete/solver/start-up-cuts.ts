import { type Cut, valueOf } from "../../shared/cut-loop.ts";
import {
  type DiscreteEncoding,
  type Plant,
  range,
  type RouteColumns,
  sumOf,
  supports,
  type Term,
} from "@lotsmith/core";
import { START_UP_CUTS } from "../shared/support.ts";

/** In lots. Cuts that are broken by less cost more to carry than they lift the bound. */
const LEAST_VIOLATION = 1e-4;

/** Columns that add up to 1 or more whenever a product is made in a span of periods. */
class Coverage {
  readonly #routes: RouteColumns[][];
  readonly #setUp: number[];
  readonly #startsBefore = [0];

  constructor(routes: RouteColumns[][], periods: number, values: Float64Array) {
    this.#routes = routes;
    this.#setUp = range(periods).map((t) => valueOf(sumOf(this.columns(t, t)), values));
    for (const t of range(periods)) {
      const starts = routes.flatMap((route) => route[t].start);
      this.#startsBefore.push(this.#startsBefore[t] + valueOf(sumOf(starts), values));
    }
  }

  /** The setup in the first period, idle or not, and the starts after it. */
  columns(first: number, last: number): number[] {
    return this.#routes.flatMap((route) => [
      ...route[first].lot,
      ...route[first].wait,
      ...route.slice(first + 1, last + 1).flatMap(({ start }) => start),
    ]);
  }

  value(first: number, last: number): number {
    return this.#setUp[first] + this.#startsBefore[last + 1] - this.#startsBefore[first + 1];
  }
}

/** Separates the inequalities of one product at one solution of the relaxation. */
class Separation {
  readonly #plant: Plant;
  readonly #encoding: DiscreteEncoding;
  readonly #product: number;
  readonly #values: Float64Array;
  readonly #coverage: Coverage;
  readonly #orders: { order: number; quantity: number }[];

  constructor(plant: Plant, encoding: DiscreteEncoding, product: number, values: Float64Array) {
    [this.#plant, this.#encoding, this.#product, this.#values] = [plant, encoding, product, values];
    const routes = plant.products[product].machines.map(
      (machine) => encoding.columns[machine][plant.machines[machine].routeOf[product]],
    );
    this.#coverage = new Coverage(routes, plant.periods, values);
    this.#orders = plant.orders.flatMap(({ lines }, order) =>
      lines.flatMap(({ product, quantity }) => (product === this.#product ? [{ order, quantity }] : [])),
    );
  }

  cuts(): Cut[] {
    const { machines, backlogCost, demand, initialNet } = this.#plant.products[this.#product];
    const sizes = new Set(
      machines.flatMap((m) => {
        const { routes, routeOf } = this.#plant.machines[m];
        return routes[routeOf[this.#product]].perPeriod.filter((size) => size > 0);
      }),
    );
    const periods = range(this.#plant.periods).map((first) => first - 1);
    const isPapersCase =
      machines.length === 1 && sizes.size === 1 && backlogCost === Infinity && this.#orders.length === 0;
    if (!isPapersCase) return periods.flatMap((t) => this.#uncoveredDemand(t, Math.max(1e-9, ...sizes)));
    const [size] = sizes;
    let short = -initialNet;
    const shortfall = demand.map((due) => (short += due) / size);
    const due = unitDueDates(shortfall);
    return periods.flatMap((t) => this.#inequality2(t, due, size, shortfall[t]));
  }

  /** The most broken of inequalities (2) for the stock after `period`, counted in lots. */
  #inequality2(period: number, allDue: number[], size: number, shortfall: number): Cut[] {
    const due = allDue.filter((date) => date > period);
    // Normalised stock is the lots made less the lots due, and the lots made are stock / size + shortfall.
    const terms = this.#stock(period, 1 / size);
    const offset = period < 0 ? 0 : shortfall - (allDue.length - due.length);
    let violation = -valueOf(terms, this.#values) - offset;
    let [worst, count] = [LEAST_VIOLATION, 0];
    due.forEach((date, q) => {
      violation += 1 - this.#coverage.value(period + 1 + q, date);
      if (violation > worst) [worst, count] = [violation + 1e-9, q + 1];
    });
    if (count === 0) return [];
    for (const q of range(count)) terms.push(...sumOf(this.#coverage.columns(period + 1 + q, due[q])));
    return [{ terms, least: count - offset }];
  }

  /**
   * Weaker than (2), and valid for every product: what is due before the next chance to make it is in stock
   * after `period`, or is late.
   */
  #uncoveredDemand(period: number, size: number): Cut[] {
    const { demand, initialNet } = this.#plant.products[this.#product];
    const terms = this.#stock(period, 1);
    let least = period < 0 ? -Math.max(0, initialNet) : 0;
    const include = (quantity: number, last: number, others: Term[], fixed: number): void => {
      const cover = quantity * this.#coverage.value(period + 1, last);
      if (fixed - cover - valueOf(others, this.#values) <= 1e-9 * size) return;
      terms.push(...others, ...sumOf(this.#coverage.columns(period + 1, last), quantity));
      least += fixed;
    };
    const { backlog, deliver } = this.#encoding.balance;
    for (let t = period + 1; t < demand.length; t++) {
      const late = backlog[this.#product][t];
      if (demand[t] > 0) include(demand[t], t, late < 0 ? [] : [[late, 1]], demand[t]);
    }
    for (const { order, quantity } of this.#orders) {
      const { first, last } = this.#plant.orders[order];
      const later = deliver[order].slice(Math.max(0, period + 1 - first));
      if (later.length > 0) include(quantity, last, sumOf(later, -quantity), 0);
    }
    const isBroken = least - valueOf(terms, this.#values) > LEAST_VIOLATION * size;
    return isBroken ? [{ terms, least }] : [];
  }

  #stock(period: number, coefficient: number): Term[] {
    return period < 0 ? [] : [[this.#encoding.balance.stock[this.#product][period], coefficient]];
  }
}

/**
 * Normalises demand to 0 or 1 lot a period. `shortfall` is the lots needed by the end of each period. One period
 * makes one lot, so lots that fall due together are moved to the periods before.
 */
function unitDueDates(shortfall: number[]): number[] {
  const due: number[] = [];
  let lots = Math.ceil(shortfall.at(-1)! - 1e-6);
  for (let period = shortfall.length - 1; period >= 0 && lots > 0; period--) {
    if (period > 0 && Math.ceil(shortfall[period - 1] - 1e-6) >= lots) continue;
    due.push(period);
    lots--;
  }
  return due.reverse();
}

/** For each product and period, the start-up inequality that `values` breaks the most. */
export function brokenCuts(plant: Plant, encoding: DiscreteEncoding, values: Float64Array): Cut[] {
  if (!supports(START_UP_CUTS, plant)) return [];
  return plant.products.flatMap((_, product) => new Separation(plant, encoding, product, values).cuts());
}

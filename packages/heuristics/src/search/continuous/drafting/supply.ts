import { amountNeeded, billOf, clamp, isOpenIn, type Plant } from "@lotsmith/core";
import { STAGED_DRAFTS } from "../../tuning/drafts.ts";
import type { Line } from "./line.ts";

/** What a draft knows of stock and time, for setting prices. */
export interface Market {
  netStock(product: number): Float64Array;
  timePrice(machine: number, period: number): number;
}

/**
 * Prices that tie a draft's products together. A parent pays for each component what one more unit of it would cost in
 * that period, as its lots stand, and so gathers round them. Stock that runs out or over is priced until it fits.
 */
export class Supply {
  /** By product and period: what the components of a unit cost. Absent for a product that has none. */
  readonly ofComponents: (Float64Array | undefined)[];
  /** By product and period: on a unit in stock, above its holding cost. Negative where it is scarce. */
  readonly surcharge: (Float64Array | undefined)[];
  readonly #plant: Plant;
  readonly #lines: Line[];
  readonly #lotCost: number;
  readonly #worth: (Float64Array | undefined)[];

  constructor(plant: Plant, lines: Line[], lotCost: number) {
    const { products, periods } = plant;
    const { usedIn } = billOf(products);
    const where = (applies: (product: number) => boolean): (Float64Array | undefined)[] =>
      products.map((_, product) => (applies(product) ? new Float64Array(periods) : undefined));
    [this.#plant, this.#lines, this.#lotCost] = [plant, lines, lotCost];
    this.ofComponents = where((product) => products[product].components.length > 0);
    this.#worth = where((product) => usedIn[product].length > 0);
    this.surcharge = where(
      (product) => usedIn[product].length > 0 || products[product].maxStock.some(Number.isFinite),
    );
  }

  /** Between sweeps. */
  adjust(market: Market): void {
    const { products } = this.#plant;
    const order = billOf(products).parentsFirst;
    for (let k = order.length - 1; k >= 0; k--) {
      const product = order[k];
      this.ofComponents[product]?.forEach((_, period, costs) => {
        costs[period] = 0;
        for (const part of products[product].components)
          costs[period] += part.quantity * this.#worth[part.product]![period];
      });
      if (!this.surcharge[product]) continue;
      const net = market.netStock(product);
      const rate = amountNeeded(this.#plant, product, 0) / net.length || Math.max(...net.map(Math.abs)) || 1;
      this.#adjustSurcharge(product, net, rate);
      if (this.#worth[product]) this.#findWorth(product, net, rate, market);
    }
  }

  #adjustSurcharge(product: number, net: Float64Array, rate: number): void {
    const { maxStock } = this.#plant.products[product];
    const step = (STAGED_DRAFTS.stockStep * this.#lotCost) / rate;
    const moved = (price: number, excess: number): number =>
      Math.max(0, price + step * clamp(excess / rate, -1, 1));
    this.surcharge[product]!.forEach((price, period, prices) => {
      const scarce = this.#worth[product] ? moved(Math.max(0, -price), -net[period]) : 0;
      prices[period] = moved(Math.max(0, price), net[period] - maxStock[period]) - scarce;
    });
  }

  #findWorth(product: number, net: Float64Array, rate: number, market: Market): void {
    const { holdingCost, leadTime, machines } = this.#plant.products[product];
    const [worth, surcharge] = [this.#worth[product]!, this.surcharge[product]!];
    const newLot = (STAGED_DRAFTS.newLotShare * this.#lotCost) / rate;
    let firstLot = worth.length;
    for (let period = 0; period < worth.length; period++) {
      const madeIn = period - leadTime;
      worth[period] = period > firstLot ? worth[period - 1] + holdingCost + surcharge[period - 1] : Infinity;
      for (const machine of madeIn >= 0 ? machines : []) {
        const line = this.#lines[machine];
        const route = line.machine.routeOf[product];
        const terms = line.machine.routes[route];
        if (!isOpenIn(terms, madeIn)) continue;
        const making =
          terms.unitCost +
          terms.unitTime * market.timePrice(machine, madeIn) +
          (this.ofComponents[product]?.[madeIn] ?? 0);
        const hasLot = line.has(madeIn, route);
        worth[period] = Math.min(worth[period], making + (hasLot ? 0 : newLot));
        if (hasLot) firstLot = Math.min(firstLot, period);
      }
    }
    // Before any lot, a unit that is taken from stock has to be made up by the first, if there is one.
    for (let period = firstLot - 1; period >= 0; period--) {
      const fromStock = (period + 1 < worth.length ? worth[period + 1] : 0) - holdingCost - surcharge[period];
      if (net[period] > 0 || worth[period] === Infinity) worth[period] = Math.min(worth[period], fromStock);
    }
  }
}

import type { Plant } from "@lotsmith/core";
import type { PriceList } from "./relaxation.ts";

/** A chance for a product to supply an order's line. */
export interface Sale {
  period: number;
  quantity: number;
  /** The index of the price that it earns. */
  price: number;
}

/** Each order buys its lines from the products, at a price for each line and period of its window. */
export class OrderPrices {
  /** By product, in order of period. */
  readonly sales: Sale[][];
  readonly #plant: Plant;
  /** As `[order][line]`, the index of the price in the first period of the window. */
  readonly #lines: number[][];

  constructor(plant: Plant, list: PriceList, lotCost: (product: number) => number) {
    this.#plant = plant;
    this.sales = plant.products.map(() => []);
    this.#lines = plant.orders.map(({ lines, first, revenue }) =>
      lines.map(({ product, quantity }) => {
        const size = Math.max(...revenue) / lines.length || lotCost(product);
        const at = list.add({ count: revenue.length, size, slope: 1, first: size / 2 });
        revenue.forEach((_, k) => this.sales[product].push({ period: first + k, quantity, price: at + k }));
        return at;
      }),
    );
    for (const sales of this.sales) sales.sort((a, b) => a.period - b.period);
  }

  /** The cost of the orders that pay at these prices, each in its best period. `costs` is 0 to leave revenue out. */
  buy(prices: Float64Array, slope: Float64Array, costs = 1): number {
    let total = 0;
    this.#plant.orders.forEach(({ revenue, required }, order) => {
      const lines = this.#lines[order];
      let [least, best] = [required ? Infinity : 0, -1];
      for (let k = 0; k < revenue.length; k++) {
        let cost = -costs * revenue[k];
        for (const at of lines) cost += prices[at + k];
        if (cost >= least) continue;
        least = cost;
        best = k;
      }
      if (best >= 0) for (const at of lines) slope[at + best]++;
      total += least;
    });
    return total;
  }
}

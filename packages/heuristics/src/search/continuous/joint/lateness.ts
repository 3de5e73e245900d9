import { type Plant, range, sum } from "@lotsmith/core";
import { type Lattice, needsOn } from "./lattice.ts";

/** What being late costs on a lattice, now and at least in the periods to come. */
export class Lateness {
  /** Of making all that is needed at the least unit costs. What is never made is spared that in its last backlog. */
  readonly production: number;
  readonly #needs: number[][];
  /** As `[product][period]`, for a step. */
  readonly #rates: number[][];
  /** As `[machine][period]`. */
  readonly #mostSteps: number[][];
  readonly #plant: Plant;

  constructor(plant: Plant, lattice: Lattice, mostSteps: number[][]) {
    const { products, machines, periods } = plant;
    const unitCosts = products.map(({ backlogCost, machines: makers }, product) => {
      const costs = makers.map((m) => machines[m].routes[machines[m].routeOf[product]].unitCost);
      return costs.length > 0 ? Math.min(backlogCost, ...costs) : 0;
    });
    [this.#plant, this.#mostSteps] = [plant, mostSteps];
    this.#needs = needsOn(plant, lattice);
    this.#rates = products.map(({ backlogCost }, p) =>
      range(periods).map((t) => lattice.step[p] * (backlogCost - (t === periods - 1 ? unitCosts[p] : 0))),
    );
    this.production = sum(
      unitCosts.map((cost, p) => cost * lattice.step[p] * Math.max(0, this.#needs[p].at(-1)!)),
    );
  }

  /** At the end of a period, by the steps made of a product from `low` to `high`. */
  now(product: number, period: number, low: number, high: number): Float64Array {
    const [need, rate] = [this.#needs[product][period], this.#rates[product][period]];
    return new Float64Array(high - low + 1).map((_, k) => (need > low + k ? rate * (need - low - k) : 0));
  }

  /** After a period, by the steps made of some products together, were their machines to make nothing else. */
  ahead(products: number[], period: number, low: number, high: number): Float64Array {
    const makers = [...new Set(products.flatMap((product) => this.#plant.products[product].machines))];
    const costs = new Float64Array(high - low + 1);
    for (let [t, made] = [period + 1, low]; t < this.#plant.periods; t++) {
      made += sum(makers.map((machine) => this.#mostSteps[machine][t]));
      const short = sum(products.map((product) => this.#needs[product][t])) - made;
      const rate = Math.min(...products.map((product) => this.#rates[product][t]));
      for (let k = 0; k < Math.min(short, costs.length); k++) costs[k] += rate * (short - k);
    }
    return costs;
  }
}

import { type Plant, type PlantResource, sum } from "@lotsmith/core";
import type { Charges, TimeCharges } from "./charges.ts";
import { mostTimeAhead } from "./loosened-plant.ts";
import { priceSizes } from "./price-sizes.ts";
import { earnings, type PriceList, timeSold } from "./relaxation.ts";
import { LINKS } from "../../../tuning/bound.ts";

/** Time that some machines draw on. */
interface Pool extends Pick<PlantResource, "uses"> {
  /** The index of its price in the first period. */
  first: number;
  /** Whether changing pays the lowest price so far, in place of that of its own period. */
  changesEarly?: boolean;
  /** What it earns at its prices, by period. Takes what it sells off `slope`. */
  sell(prices: Float64Array, slope: Float64Array): number;
}

/** Prices on resources, and on the time of machines whose changeovers may begin in an earlier period. */
export class TimePrices {
  readonly #periods: number;
  readonly #machines: TimeCharges[];
  readonly #pools: Pool[] = [];

  constructor(plant: Plant, charges: Charges, list: PriceList) {
    const { periods: count } = plant;
    [this.#periods, this.#machines] = [count, charges.machines];
    for (const { capacity, uses } of plant.resources) {
      const rates = uses.map(
        (use) =>
          priceSizes(plant, plant.machines[use.machine]).rate /
          (Math.max(use.changeover, use.production) || 1),
      );
      const size = (LINKS.resourceSize * sum(rates)) / rates.length || 1;
      const sell: Pool["sell"] = (prices, slope) =>
        capacity.reduce((earned, time, period) => {
          slope[period] -= time;
          return earned + prices[period] * time;
        }, 0);
      this.#pools.push({ uses, sell, first: list.add({ count, size, slope: sum(capacity) / count || 1 }) });
    }
    plant.machines.forEach((machine, index) => {
      const ahead = mostTimeAhead(machine);
      if (ahead === 0) return;
      const { rate, time } = priceSizes(plant, machine);
      // At best, each period has a whole changeover done in the cheapest period before it. Where that is much of a
      // period, it gives away less to count there all the changing that is really done.
      const changesEarly = ahead > LINKS.longChangeover * time;
      const gift = changesEarly ? 0 : ahead;
      const sell: Pool["sell"] = (prices, slope) => {
        let [earned, cheapest] = [0, 0];
        for (let period = 0; period < count; period++) {
          if (prices[period] <= prices[cheapest]) cheapest = period;
          earned += earnings(machine, period, prices[period]) + gift * (prices[period] - prices[cheapest]);
          slope[period] -= timeSold(machine, period, prices[period]) + gift;
          slope[cheapest] += gift;
        }
        return earned;
      };
      const uses = [{ machine: index, changeover: 1, production: 1 }];
      this.#pools.push({ uses, sell, changesEarly, first: list.add({ count, size: rate, slope: time }) });
    });
  }

  /** Sets the charges for these prices. */
  open(prices: Float64Array): void {
    for (const { perChanging, perMaking } of this.#machines) {
      perChanging.fill(0);
      perMaking.fill(0);
    }
    this.#eachUse(prices, ({ machine, changeover, production }, period, forChanging, forMaking) => {
      this.#machines[machine].perChanging[period] += changeover * prices[forChanging];
      this.#machines[machine].perMaking[period] += production * prices[forMaking];
    });
  }

  /** Once the products have planned: adds the slopes, and returns its part of the bound. */
  close(prices: Float64Array, slope: Float64Array): number {
    this.#eachUse(prices, ({ machine, changeover, production }, period, forChanging, forMaking) => {
      slope[forChanging] += changeover * this.#machines[machine].changing[period];
      slope[forMaking] += production * this.#machines[machine].making[period];
    });
    return -sum(this.#pools.map(({ first, sell }) => sell(prices.subarray(first), slope.subarray(first))));
  }

  /** Visits each use in each period, with the indices of the prices that it pays. */
  #eachUse(
    prices: Float64Array,
    visit: (use: Pool["uses"][number], period: number, forChanging: number, forMaking: number) => void,
  ): void {
    for (const { uses, first, changesEarly } of this.#pools)
      for (let own = first, forChanging = first; own < first + this.#periods; own++) {
        if (!changesEarly || prices[own] <= prices[forChanging]) forChanging = own;
        for (const use of uses) visit(use, own - first, forChanging, own);
      }
  }
}

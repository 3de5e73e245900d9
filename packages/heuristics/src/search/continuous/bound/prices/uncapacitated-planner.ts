import type { PlantProduct } from "@lotsmith/core";
import type { Sale } from "./order-prices.ts";

/** What a product needs, once its initial stock has met the earliest demand. */
export interface Needs extends Pick<PlantProduct, "holdingCost" | "backlogCost"> {
  due: Float64Array;
  /** In order of period. One that may be late is not kept from a period with backlog. */
  sales: (Sale & { mayBeLate: boolean })[];
  /** The number of machines that make it. */
  sources: number;
}

const NO_LOT = -1;

/**
 * The cheapest plan of one product with no limit on its lots, by Zangwill's recursion: each lot serves consecutive
 * periods around its own, and the last ones may go unserved. An offer is one source in one period, numbered by period first.
 */
export class UncapacitatedPlanner {
  /** By offer. The caller fills these in. */
  readonly perLot: Float64Array;
  readonly perUnit: Float64Array;
  readonly #periods: number;
  /** Entry t is the cheapest way to serve the periods before t, and the offer that serves the last of them. */
  readonly #cost: Float64Array;
  readonly #lastOffer: Int32Array;
  /** By offer: the first period that it serves, the cost up to the current period, and a unit's cost less holding from 0. */
  readonly #from: Int32Array;
  readonly #total: Float64Array;
  readonly #rate: Float64Array;
  /** The offers that may yet be the best for a later period. */
  readonly #open: Int32Array;

  constructor(periods: number, mostSources: number) {
    const offers = periods * mostSources + 1;
    this.#periods = periods;
    [this.perLot, this.perUnit] = [new Float64Array(offers), new Float64Array(offers)];
    [this.#total, this.#rate] = [new Float64Array(offers), new Float64Array(offers)];
    [this.#from, this.#open] = [new Int32Array(offers), new Int32Array(offers)];
    [this.#cost, this.#lastOffer] = [new Float64Array(periods + 1), new Int32Array(periods + 1)];
  }

  /** Returns the least cost, tells `onLot` of each lot, and takes its sales off `slope`. */
  plan(
    needs: Needs,
    prices: Float64Array,
    slope: Float64Array,
    onLot: (offer: number, quantity: number) => void,
  ): number {
    const { due, sales, sources, holdingCost } = needs;
    const cost = this.#cost;
    const total = this.#total;
    const rate = this.#rate;
    const open = this.#open;
    let count = 0;
    for (let period = 0, sale = 0; period < this.#periods; period++) {
      for (let offer = period * sources; offer < (period + 1) * sources; offer++) {
        total[offer] = this.perLot[offer] + this.#serveEarlier(needs, prices, offer, period);
        rate[offer] = this.perUnit[offer] - holdingCost * period;
        open[count++] = offer;
      }
      const firstSale = sale;
      while (sale < sales.length && sales[sale].period === period) sale++;
      let least = due[period] === 0 ? cost[period] : Infinity;
      let best = NO_LOT;
      for (let k = 0; k < count; k++) {
        const offer = open[k];
        const perUnit = rate[offer] + holdingCost * period;
        total[offer] += due[period] * perUnit;
        for (let s = firstSale; s < sale; s++)
          total[offer] += Math.min(0, sales[s].quantity * perUnit - prices[sales[s].price]);
        if (total[offer] >= least) continue;
        least = total[offer];
        best = offer;
      }
      cost[period + 1] = least;
      this.#lastOffer[period + 1] = best;
      if (best === NO_LOT) continue;
      // An offer that is behind, and no cheaper by the unit, stays behind.
      let kept = 0;
      for (let k = 0; k < count; k++)
        if (open[k] === best || rate[open[k]] < rate[best]) open[kept++] = open[k];
      count = kept;
    }
    // What is never made is as if from a free lot after the horizon.
    const never = this.#periods * sources;
    this.perUnit[never] = 0;
    const least = this.#serveEarlier(needs, prices, never, this.#periods);
    this.#quantity(needs, prices, slope, never, this.#periods, this.#periods);
    for (let end = this.#from[never]; end > 0 && least < Infinity;) {
      const offer = this.#lastOffer[end];
      if (offer !== NO_LOT)
        onLot(offer, this.#quantity(needs, prices, slope, offer, Math.floor(offer / sources), end));
      end = offer === NO_LOT ? end - 1 : this.#from[offer];
    }
    return least;
  }

  /** The least cost of the periods before an offer's own, of which it serves the last few late. */
  #serveEarlier(needs: Needs, prices: Float64Array, offer: number, period: number): number {
    const { due, sales, sources, backlogCost } = needs;
    let least = this.#cost[period];
    this.#from[offer] = period;
    if (backlogCost === Infinity) return least;
    for (let t = period - 1, late = 0; t >= 0; t--) {
      const perUnit = this.perUnit[offer] + backlogCost * (period - t);
      // A lot of its own would serve this period, and those before, for less.
      if (sources > 0 && due[t] * (perUnit - this.perUnit[t * sources]) > this.perLot[t * sources]) break;
      late += due[t] * perUnit;
      for (let s = 0; s < sales.length && sales[s].mayBeLate; s++)
        if (sales[s].period === t) late += Math.min(0, sales[s].quantity * perUnit - prices[sales[s].price]);
      if (this.#cost[t] + late >= least) continue;
      least = this.#cost[t] + late;
      this.#from[offer] = t;
    }
    return least;
  }

  /** What an offer makes for the periods before `end`. */
  #quantity(
    needs: Needs,
    prices: Float64Array,
    slope: Float64Array,
    offer: number,
    own: number,
    end: number,
  ): number {
    const from = this.#from[offer];
    let made = 0;
    for (let period = from; period < end; period++) made += needs.due[period];
    for (const { period, quantity, price, mayBeLate } of needs.sales) {
      if (period < (mayBeLate ? from : own) || period >= end) continue;
      const waiting = period < own ? needs.backlogCost * (own - period) : needs.holdingCost * (period - own);
      if (quantity * (this.perUnit[offer] + waiting) >= prices[price]) continue;
      made += quantity;
      slope[price]--;
    }
    return made;
  }
}

import type { PlantProduct } from "@lotsmith/core";
import type { Sale } from "./order-prices.ts";

/** What a product needs, once its initial stock and receipts have met the earliest demand. */
export interface Needs extends Pick<PlantProduct, "holdingCost"> {
  due: Float64Array;
  /** In order of period. One that may be late is not kept from a period with backlog. */
  sales: (Sale & { mayBeLate: boolean })[];
  salesThatMayBeLate: Sale[];
  /** The number of ways to supply it. */
  sources: number;
  /** By period. Gains the plan's backlog. */
  late: Float64Array;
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
  /** By period, for a unit of backlog: at least minus the holding cost, or `Infinity`. The caller fills this in too. */
  readonly perLate: Float64Array;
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
    [this.#periods, this.perLate] = [periods, new Float64Array(periods)];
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
        if (this.perLot[offer] === Infinity) continue;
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
    const { due, salesThatMayBeLate: sales, sources } = needs;
    let least = this.#cost[period];
    this.#from[offer] = period;
    if (this.perLate[0] === Infinity) return least;
    for (let t = period - 1, late = 0, perUnit = this.perUnit[offer]; t >= 0; t--) {
      perUnit += this.perLate[t];
      // A lot of its own would serve this period, and those before, for less.
      if (sources > 0 && due[t] * (perUnit - this.perUnit[t * sources]) > this.perLot[t * sources]) break;
      late += due[t] * perUnit;
      for (let s = 0; s < sales.length; s++)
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
    for (let period = from; period < end; period++) {
      made += needs.due[period];
      if (period < own) needs.late[period] += made;
    }
    for (const { period, quantity, price, mayBeLate } of needs.sales) {
      if (period < (mayBeLate ? from : own) || period >= end) continue;
      let waiting = needs.holdingCost * Math.max(0, period - own);
      for (let t = period; t < own; t++) waiting += this.perLate[t];
      if (quantity * (this.perUnit[offer] + waiting) >= prices[price]) continue;
      made += quantity;
      for (let t = period; t < own; t++) needs.late[t] += quantity;
      slope[price]--;
    }
    return made;
  }
}

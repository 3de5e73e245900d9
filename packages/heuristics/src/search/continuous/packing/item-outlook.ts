import type { Item } from "./items.ts";

const NO_LOT = -1;

/** What an item's periods before any given one cost at best, where time has prices and no limit (Wagner and Whitin). */
export class ItemOutlook {
  readonly #item: Item;
  /** Entry t is for the periods before t: their least cost, and the period of the lot that serves the last of them. */
  readonly #least: Float64Array;
  readonly #lastLot: Int32Array;
  /** Entry t has a cost and a rate for each lot that could best serve those periods and an amount more. */
  #lines: number[][] = [];

  constructor(item: Item) {
    this.#item = item;
    this.#least = new Float64Array(item.due.length + 1);
    this.#lastLot = new Int32Array(item.due.length + 1);
  }

  /** Returns the least cost of all periods, and adds the time that it takes to `loads`. */
  plan(prices: Float64Array, loads: Float64Array): number {
    const { due, lotTime, unitTime } = this.#item;
    const costs = new Float64Array(due.length);
    for (let end = 1; end <= due.length; end++) {
      this.#findCosts(end, prices, costs);
      let least = due[end - 1] > 0 ? Infinity : this.#least[end - 1];
      this.#lastLot[end] = NO_LOT;
      for (let lot = 0; lot < end; lot++) {
        if (costs[lot] >= least) continue;
        least = costs[lot];
        this.#lastLot[end] = lot;
      }
      this.#least[end] = least;
    }
    for (let end = due.length; end > 0;) {
      const lot = this.#lastLot[end];
      if (lot === NO_LOT) end--;
      else for (loads[lot] += lotTime; end > lot;) loads[lot] += unitTime * due[--end];
    }
    return this.#least[due.length];
  }

  /** Makes ready to answer at these prices. */
  settle(prices: Float64Array): void {
    const { due, unitTime, holdingCost } = this.#item;
    const costs = new Float64Array(due.length);
    this.plan(prices, costs);
    this.#lines = Array.from(this.#least, (_, end) => {
      this.#findCosts(end, prices, costs);
      const lines: number[] = [];
      for (let lot = end - 1; lot >= 0; lot--) {
        const rate = holdingCost * (end - lot) + prices[lot] * unitTime;
        const isBeaten = lines.some((cost, k) => k % 2 === 0 && cost <= costs[lot] && lines[k + 1] <= rate);
        if (!isBeaten) lines.push(costs[lot], rate);
      }
      return lines;
    });
  }

  /** Of the periods before `end`, which must also leave `owed` in stock. */
  before(end: number, owed: number): number {
    if (owed === 0) return this.#least[end];
    const lines = this.#lines[end];
    let least = Infinity;
    for (let k = 0; k < lines.length; k += 2) least = Math.min(least, lines[k] + lines[k + 1] * owed);
    return least;
  }

  /** As `before`, where the last of those periods must have a lot. */
  endingInALot(end: number, owed: number): number {
    return this.#lines[end][0] + this.#lines[end][1] * owed;
  }

  /** By the period of the last lot, the least cost of the periods before `end`. */
  #findCosts(end: number, prices: Float64Array, costs: Float64Array): void {
    const { due, lotCosts, lotTime, unitTime, holdingCost } = this.#item;
    for (let lot = end - 1, quantity = 0, holding = 0; lot >= 0; lot--) {
      holding += holdingCost * quantity;
      quantity += due[lot];
      costs[lot] = this.#least[lot] + lotCosts[lot] + prices[lot] * (lotTime + unitTime * quantity) + holding;
    }
  }
}

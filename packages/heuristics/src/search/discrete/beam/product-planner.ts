import { ACTION, type PlantProduct, range } from "@lotsmith/core";
import { PRICED_ACTIONS } from "./machine-planner.ts";
import { chargeLots, type StockLevels } from "./stock-levels.ts";

/** A machine that can make the product. */
export interface Source {
  firstPrice: number;
  carryover: boolean;
  isSetUp: boolean;
}

/**
 * A product's side of the relaxation: its cheapest lots when it pays the price of each action. Its machines take
 * their turns one after another in each period, and tables hold `turn * (top + 1) + level`.
 */
export class ProductPlanner {
  readonly levels: StockLevels;
  /** The warehouse room that one unit takes. */
  readonly room: number;
  /** The cost of making nothing, and what each lot adds to it. */
  readonly idleCost: number;
  readonly lotCost: Float64Array;
  /** The cost to go before each turn. There is a table for each set of sources that are set up, as bits. */
  readonly toGo: Float64Array[];
  readonly #sources: Source[];
  readonly #turns: number;

  constructor(product: PlantProduct, levels: StockLevels, sources: Source[]) {
    const size = levels.top + 1;
    this.levels = levels;
    this.room = product.room;
    this.#sources = sources;
    this.#turns = levels.need.length * sources.length;
    const lotCost = (this.lotCost = new Float64Array(this.#turns * size));
    this.idleCost = chargeLots(product, levels, (turn, level, cost) => (lotCost[turn * size + level] = cost));
    this.toGo = range(2 ** sources.length).map(() =>
      new Float64Array((this.#turns + 1) * size)
        .fill(Infinity)
        .fill(0, this.#turns * size + levels.need.at(-1)!),
    );
  }

  /** Fills `toGo`, adds 1 to `slope` for each action of the best plan, and returns what that adds to `idleCost`. */
  plan(prices: Float64Array, slope: Float64Array): number {
    for (let turn = this.#turns - 1; turn >= 0; turn--) {
      const bit = 1 << (turn % this.#sources.length);
      for (let others = 0; others < this.toGo.length; others++) {
        if ((others & bit) === 0) this.#planTurn(turn, this.toGo[others], this.toGo[others | bit], prices);
      }
    }
    // A machine that is set up at first may still begin with a new run, after idling or cleaning.
    const initial = this.#sources.reduce((bits, { isSetUp }, k) => bits | (Number(isSetUp) << k), 0);
    let best = 0;
    for (let bits = initial; bits > 0; bits = (bits - 1) & initial)
      if (this.toGo[bits][0] < this.toGo[best][0]) best = bits;
    if (this.toGo[best][0] < Infinity) this.#follow(best, prices, slope);
    return this.toGo[best][0];
  }

  #planTurn(turn: number, off: Float64Array, on: Float64Array, prices: Float64Array): void {
    const { lotCost } = this;
    const { top, step, need } = this.levels;
    const period = (turn / this.#sources.length) | 0;
    const { firstPrice, carryover } = this.#sources[turn % this.#sources.length];
    const price = firstPrice + period * PRICED_ACTIONS;
    const start = prices[price + ACTION.start];
    const goOn = prices[price + ACTION.continue];
    const wait = prices[price + ACTION.wait];
    const afterLot = carryover ? on : off;
    const row = turn * (top + 1);
    const next = row + top + 1;
    for (let level = period > 0 ? need[period - 1] : 0, rise = step[turn]; level <= top; level++) {
      const making = lotCost[row + level] + afterLot[next + Math.min(top, level + rise)];
      const away = off[next + level];
      const waiting = wait + on[next + level];
      const staying = goOn + making < waiting ? goOn + making : waiting;
      off[row + level] = start + making < away ? start + making : away;
      on[row + level] = staying < away ? staying : away;
    }
  }

  #follow(setUp: number, prices: Float64Array, slope: Float64Array): void {
    const { top, step } = this.levels;
    for (let turn = 0, level = 0; turn < this.#turns; turn++) {
      const source = turn % this.#sources.length;
      const { firstPrice, carryover } = this.#sources[source];
      const price = firstPrice + ((turn / this.#sources.length) | 0) * PRICED_ACTIONS;
      const bit = 1 << source;
      const next = (turn + 1) * (top + 1) + level;
      const value = this.toGo[setUp][next - top - 1];
      if (value === this.toGo[setUp & ~bit][next]) setUp &= ~bit;
      else if (setUp & bit && value === prices[price + ACTION.wait] + this.toGo[setUp][next])
        slope[price + ACTION.wait]++;
      else {
        slope[price + (setUp & bit ? ACTION.continue : ACTION.start)]++;
        level = Math.min(top, level + step[turn]);
        setUp = carryover ? setUp | bit : setUp & ~bit;
      }
    }
  }
}

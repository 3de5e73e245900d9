import type { PlantMachine } from "@lotsmith/core";
import { EXITS } from "../../../tuning/bound.ts";
import type { Premium } from "./entry-premiums.ts";
import type { PriceList } from "./relaxation.ts";

/**
 * Premiums alone let every set be entered from its nearest neighbour, however seldom the machine is there. But a machine
 * that keeps its setup leaves each set as often as it enters it, save the one in which it ends. So a part of a
 * changeover's cost can be charged to the set that it leaves, and added to that set's premium. Each price is that part,
 * as a share of the set's cheapest way out.
 */
export class ExitPrices {
  /** The premiums whose costs `apply` sets. */
  readonly sets: Premium[];
  /** By `to × sets + from`: the premium of a set, with what the cheapest changeover from another costs beyond all premiums. */
  readonly #costs: Float64Array;
  readonly #cheapestExit: Float64Array;
  readonly #first: number;
  /** By set, at the prices in hand. */
  readonly #exit: Float64Array;
  readonly #enteredFrom: Int32Array;

  /** `main` is from `mainSets`, or empty for a machine that loses its setup. */
  constructor(machine: PlantMachine, main: Premium[], costLeft: Float64Array[], list: PriceList) {
    const sets = (this.sets = main.length > 1 && main.length <= EXITS.mostSets ? main : []);
    const count = sets.length;
    this.#costs = new Float64Array(count ** 2).fill(Infinity);
    this.#cheapestExit = Float64Array.from(sets, (left, from) => {
      let cheapest = Infinity;
      sets.forEach((entered, to) => {
        if (to === from) return;
        let least = Infinity;
        for (const a of left.routes) for (const b of entered.routes) least = Math.min(least, costLeft[a][b]);
        this.#costs[to * count + from] = entered.cost + least;
        cheapest = Math.min(cheapest, entered.cost + least);
      });
      return cheapest < Infinity ? cheapest : 0;
    });
    [this.#exit, this.#enteredFrom] = [new Float64Array(count), new Int32Array(count)];
    this.#first = list.length;
    for (const cheapest of this.#cheapestExit)
      list.add({
        count: 1,
        size: EXITS.priceSize,
        slope: cheapest * EXITS.entries * machine.capacity.length || 1,
        isShare: true,
      });
  }

  /** A larger share could make a premium negative. */
  confine(prices: Float64Array): void {
    for (let at = this.#first; at < this.#first + this.sets.length; at++)
      prices[at] = Math.min(1, prices[at]);
  }

  /** Sets the premiums for these prices, and clears the count of their uses. */
  apply(prices: Float64Array): void {
    const [{ sets }, exit, costs] = [this, this.#exit, this.#costs];
    for (let k = 0; k < sets.length; k++) exit[k] = prices[this.#first + k] * this.#cheapestExit[k];
    for (let to = 0, at = 0; to < sets.length; to++) {
      let least = Infinity;
      for (let from = 0; from < sets.length; from++, at++) {
        if (costs[at] - exit[from] >= least) continue;
        least = costs[at] - exit[from];
        this.#enteredFrom[to] = from;
      }
      sets[to].cost = least + exit[to];
      sets[to].uses = 0;
    }
  }

  /** Once the uses are counted: adds the slopes, and returns the most that the set in which the walk ends was overcharged. */
  refund(slope: Float64Array): number {
    const add = (set: number, exits: number): void =>
      void (slope[this.#first + set] += exits * this.#cheapestExit[set]);
    if (this.sets.length === 0) return 0;
    this.sets.forEach(({ uses }, set) => {
      add(set, uses);
      add(this.#enteredFrom[set], -uses);
    });
    const most = Math.max(...this.#exit);
    add(this.#exit.indexOf(most), -1);
    return most;
  }
}

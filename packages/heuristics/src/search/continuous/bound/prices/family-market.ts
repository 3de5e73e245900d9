import { CLEAN, type Plant, type PlantMachine, range } from "@lotsmith/core";
import { FAMILIES } from "../../../tuning/bound.ts";
import { familiesOf } from "../families.ts";
import { entryPremiums } from "./entry-premiums.ts";
import { priceSizes } from "./price-sizes.ts";
import type { PriceList } from "./relaxation.ts";

/** One price, and the family and period whose starts or entries it rewards. */
interface Payment {
  price: number;
  to: number;
}

/**
 * Prices that keep a machine's walk in one piece. A route that is set up pays each family around it, and the money goes
 * to whoever starts the period in that family or enters it.
 *
 * That alone lets a machine stay in each family for a part of every period, and never pay to enter one. So a route also
 * follows its main family through time: it pays for an entry, and then for each start in the family up to its own lot.
 */
export class FamilyMarket {
  readonly #list: PriceList;
  readonly #size: number;
  readonly #count: number;
  /** By route: the families around it, smallest first, and the one of them that is dearest to enter. */
  readonly #around: number[][];
  readonly #main: (number | undefined)[];
  /** These are by period, then family, then 0 for a start or 1 for an entry. */
  readonly #payments: Payment[] = [];
  readonly #reward: Float64Array;
  readonly #reached: Float64Array;
  readonly #families: number[][];

  constructor(plant: Plant, machine: PlantMachine, list: PriceList) {
    const { lot, rate } = priceSizes(plant, machine);
    const families = (this.#families = familiesOf(machine));
    const dearest = entryPremiums(machine, families).families.toSorted(
      (a, b) => b.cost + rate * b.time - (a.cost + rate * a.time),
    );
    [this.#list, this.#size, this.#count] = [list, lot * FAMILIES.priceSize, families.length];
    this.#around = machine.routes.map((_, route) =>
      range(families.length).filter((family) => families[family].includes(route)),
    );
    this.#main = machine.routes.map((_, route) => {
      const main = dearest.find(({ routes }) => routes.includes(route));
      return main && families.indexOf(main.routes);
    });
    this.#reward = new Float64Array(2 * plant.periods * families.length);
    this.#reached = new Float64Array(this.#reward.length);
  }

  /** The routes of a route's main family, if it has one. */
  mainFamily(route: number): number[] | undefined {
    return this.#families[this.#main[route] ?? -1];
  }

  #place(period: number, family: number): number {
    return 2 * (period * this.#count + family);
  }

  /** Adds the prices that a route pays in a period in which it is set up at all, and returns their indices. */
  setupPrices(period: number, route: number): number[] {
    return this.#around[route].map((family) => {
      const [price, to] = [
        this.#list.add({ count: 1, size: this.#size, slope: 1 }),
        this.#place(period, family),
      ];
      this.#payments.push({ price, to }, { price, to: to + 1 });
      return price;
    });
  }

  /** Adds a route's prices for a start in its main family and for an entry into it, and returns the first index. */
  mainPrices(period: number, route: number): number {
    const price = this.#list.add({ count: 2, size: this.#size, slope: 1 });
    const to = this.#place(period, this.#main[route]!);
    this.#payments.push({ price, to }, { price: price + 1, to: to + 1 });
    return price;
  }

  open(prices: Float64Array): void {
    this.#reward.fill(0);
    this.#reached.fill(0);
    for (const { price, to } of this.#payments) this.#reward[to] += prices[price];
  }

  close(slope: Float64Array): void {
    for (const { price, to } of this.#payments) slope[price] -= this.#reached[to];
  }

  rewardForStarting(period: number, route: number): number {
    let reward = 0;
    for (const family of this.#around[route]) reward += this.#reward[this.#place(period, family)];
    return reward;
  }

  takeStart(period: number, route: number): void {
    for (const family of this.#around[route]) this.#reached[this.#place(period, family)]++;
  }

  /** How many of the families around `to` are not around `from`. Those that they share are the largest of both. */
  #entered(from: number, to: number): number {
    const around = this.#around[to];
    let count = around.length;
    if (from === CLEAN) return count;
    const others = this.#around[from];
    for (let k = others.length - 1; k >= 0 && count > 0 && others[k] === around[count - 1]; k--) count--;
    return count;
  }

  rewardForEntering(period: number, from: number, to: number): number {
    let reward = 0;
    for (let k = this.#entered(from, to) - 1; k >= 0; k--)
      reward += this.#reward[this.#place(period, this.#around[to][k]) + 1];
    return reward;
  }

  takeEntries(period: number, from: number, to: number, entries: number): void {
    for (let k = this.#entered(from, to) - 1; k >= 0; k--)
      this.#reached[this.#place(period, this.#around[to][k]) + 1] += entries;
  }
}

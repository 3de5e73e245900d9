import { type Family, paidOnEntry, type PricedMachine } from "./priced-machine.ts";

/**
 * A walk does not enter the route and the families in which it starts, so the most that one start was charged is given back.
 *
 * By itself, that is a free visit in every period, to whichever family gains most by it. But a machine starts where it ended:
 * in a family that it entered in the period before, or in which it stayed throughout. So a part of a family's premium may be
 * deferred from the entry to the next start. Staying earns that part too, but forfeits the tolls that the lots of other
 * families pay, which a machine that moves gets back.
 */
export class StartRefund {
  readonly #machine: PricedMachine;
  readonly #periods: number;
  /** By family: the one with a deferred share that it lies in, if any. */
  readonly #followed: (Family | undefined)[];
  /** By family, its members' shares in the period in hand. */
  readonly #shared: Float64Array;

  constructor(machine: PricedMachine, periods: number) {
    const { families } = machine;
    [this.#machine, this.#periods, this.#shared] = [machine, periods, new Float64Array(families.length)];
    this.#followed = families.map((_, innermost) => {
      let f = innermost;
      while (f >= 0 && families[f].deferred < 0) f = families[f].parent;
      return families[f];
    });
  }

  /** Adds its part of a subgradient to `slope`. `costs` is 0 to leave costs out. */
  at(period: number, prices: Float64Array, slope: Float64Array, costs: number): number {
    const { families, first, tolls, byRoute } = this.#machine;
    const periods = this.#periods;
    families.forEach(({ shares, routes }, f) => {
      this.#shared[f] = 0;
      for (let k = 0; k < routes.length; k++) this.#shared[f] += prices[shares + k * periods + period];
    });
    const tolled = tolls < 0 ? 0 : byRoute.length;
    let allTolls = 0;
    for (let route = 0; route < tolled; route++) allTolls += prices[tolls + route * periods + period];
    // Where starts are followed, every route lies in a followed family.
    let [most, innermost, stays] = [tolls < 0 ? prices[first + period] : -Infinity, -1, false];
    for (let start = 0; start < families.length; start++) {
      const followed = this.#followed[start];
      if (tolls >= 0 && !followed) continue;
      const staying = followed ? this.#forStaying(followed, period, prices) : 0;
      const refund = this.#charged(start, period, prices, costs) + costs * Math.max(staying, allTolls);
      if (refund > most) [most, innermost, stays] = [refund, start, staying > allTolls];
    }
    this.#takeStart(innermost, period, prices, slope);
    if (stays) this.#takeStay(this.#followed[innermost]!, period, prices, slope);
    else for (let route = 0; route < tolled; route++) slope[tolls + route * periods + period]--;
    return most;
  }

  /** What the lots were charged for getting to a start, less what was deferred to it. */
  #charged(innermost: number, period: number, prices: Float64Array, costs: number): number {
    const { families, time, first } = this.#machine;
    let charged = families[innermost].usesFirst ? prices[first + period] : 0;
    for (let f = innermost; f >= 0; f = families[f].parent) {
      const family = families[f];
      const cost = costs * family.cost;
      charged +=
        this.#shared[f] * (cost * paidOnEntry(family, period, prices) + prices[time + period] * family.time);
      if (family.deferred >= 0 && period > 0) charged -= cost * prices[family.deferred + period - 1];
    }
    return charged;
  }

  #forStaying({ cost, deferred, routes }: Family, period: number, prices: Float64Array): number {
    let earned = cost * prices[deferred + period];
    for (const route of routes) earned += prices[this.#machine.tolls + route * this.#periods + period];
    return earned;
  }

  #takeStart(innermost: number, period: number, prices: Float64Array, slope: Float64Array): void {
    const { families, time, first } = this.#machine;
    if (innermost < 0 || families[innermost].usesFirst) slope[first + period]--;
    for (let f = innermost; f >= 0; f = families[f].parent) {
      const family = families[f];
      const [paid, shared] = [paidOnEntry(family, period, prices), this.#shared[f]];
      const premium = family.cost * paid + prices[time + period] * family.time;
      family.uses -= shared * paid;
      slope[time + period] -= shared * family.time;
      for (let k = 0; k < family.routes.length; k++)
        slope[family.shares + k * this.#periods + period] -= premium;
      if (family.deferred < 0) continue;
      slope[family.deferred + period] += shared * family.cost;
      if (period === 0) continue;
      slope[family.deferred + period - 1] += family.cost;
      family.uses += prices[family.deferred + period - 1];
    }
  }

  #takeStay(family: Family, period: number, prices: Float64Array, slope: Float64Array): void {
    slope[family.deferred + period] -= family.cost;
    family.uses -= prices[family.deferred + period];
    for (const route of family.routes) slope[this.#machine.tolls + route * this.#periods + period]--;
  }
}

import { type Plant, sum } from "@lotsmith/core";
import { BOUND_WORK } from "../../../tuning/bound.ts";
import type { Charges } from "./charges.ts";
import { type PricedProduct, setOffers, type Source, takeLot } from "./lot-offers.ts";
import { netNeeds } from "./net-needs.ts";
import { OrderPrices } from "./order-prices.ts";
import { priceSizes } from "./price-sizes.ts";
import { type PricedMachine, priceMachine } from "./priced-machine.ts";
import { earnings, PriceList, type Relaxation, timeSold } from "./relaxation.ts";
import { StartRefund } from "./start-refund.ts";
import { UncapacitatedPlanner } from "./uncapacitated-planner.ts";

/** Without costs, a bound above this share of what the machines earn is no rounding error. */
const CLEAR_SHARE = 1e-4;

/** About how long one round of `LotPrices` takes, in units of work. */
export function lotPricesWork({ periods, products }: Plant): number {
  return (periods * sum(products.map(({ machines }) => machines.length + 1))) / BOUND_WORK.offers;
}

/**
 * The quick relaxation. A lot pays for its time, for the cheapest changeover into its product or for going first, and for
 * a share of the premium of each family around it. What is left is an uncapacitated problem for each product.
 */
export class LotPrices implements Relaxation {
  readonly list: PriceList = new PriceList();
  readonly work: number;
  readonly #plant: Plant;
  readonly #charges: Charges;
  readonly #machines: PricedMachine[];
  readonly #refunds: StartRefund[];
  readonly #products: PricedProduct[];
  readonly #orders: OrderPrices;
  readonly #planner: UncapacitatedPlanner;

  constructor(plant: Plant, charges: Charges) {
    const { periods: count } = plant;
    const sources = plant.products.map((): Source[] => []);
    const sizes = plant.machines.map((machine) => priceSizes(plant, machine));
    [this.#plant, this.#charges] = [plant, charges];
    this.#machines = plant.machines.map((machine) => priceMachine(plant, machine, this.list));
    this.#refunds = this.#machines.map((priced) => new StartRefund(priced, count));
    this.#machines.forEach(({ time, first, tolls, byRoute, families }, m) => {
      const machine = plant.machines[m];
      const own = machine.routes.map((route, r): Source => ({
        time,
        first,
        toll: tolls < 0 ? -1 : tolls + r * count,
        machine,
        charges: charges.machines[m],
        route,
        startUp:
          machine.startUpCost[r] + machine.startUpTime[r] > 0
            ? { cost: machine.startUpCost[r], time: machine.startUpTime[r] }
            : undefined,
        entry: byRoute[r],
        memberships: [],
      }));
      for (const family of families)
        family.routes.forEach((route, k) =>
          own[route].memberships.push({ family, share: family.shares + k * count }),
        );
      for (const source of own) sources[source.route.product].push(source);
    });
    this.#orders = new OrderPrices(plant, this.list, (p) => sizes[plant.products[p].machines[0]]?.lot ?? 1);
    this.#products = plant.products.map((item, product) => ({
      ...netNeeds(item, this.#orders.sales[product], charges.products[product].late),
      item,
      charges: charges.products[product],
      sources: sources[product],
    }));
    this.#planner = new UncapacitatedPlanner(
      count,
      this.#products.reduce((most, { needs }) => Math.max(most, needs.sources), 0),
    );
    this.work = lotPricesWork(plant);
  }

  at(prices: Float64Array, slope: Float64Array): number {
    return this.#value(prices, slope, 1);
  }

  /** Without costs any plan would cost 0, so a bound clearly above 0 shows that there is none. */
  provesNoPlan(prices: Float64Array): boolean {
    const slope = new Float64Array(prices.length);
    const worth = sum(prices.map(Math.abs)) + this.#sellMachines(prices, prices, slope, 0);
    return this.#value(prices, slope, 0) > CLEAR_SHARE * worth;
  }

  /** A family's shares add up to at most 1. Michelot's projection takes the same from each. */
  confine(prices: Float64Array): void {
    const { periods } = this.#plant;
    for (const { exits, families } of this.#machines) {
      exits.confine(prices);
      for (const { deferred } of families)
        for (let at = deferred; deferred >= 0 && at < deferred + periods; at++)
          prices[at] = Math.min(1, prices[at]);
    }
    for (const { families } of this.#machines)
      for (const { shares, routes } of families)
        for (let first = shares, end = shares + periods * routes.length; first < shares + periods; first++) {
          let cut = 0;
          for (let before = -1, count = 0; count !== before;) {
            let total = 0;
            before = count;
            count = 0;
            for (let at = first; at < end; at += periods) {
              if (prices[at] <= cut) continue;
              total += prices[at];
              count++;
            }
            if (total > 1) cut = Math.max(cut, (total - 1) / count);
            else break;
          }
          if (cut > 0)
            for (let at = first; at < end; at += periods) prices[at] = Math.max(0, prices[at] - cut);
        }
  }

  /** `costs` is 1, or 0 to leave all costs out. */
  #value(prices: Float64Array, slope: Float64Array, costs: number): number {
    // An order that takes initial stock saves its holding, so it pays that much less for the line.
    const paid = this.#plant.orders.length > 0 ? prices.slice() : prices;
    for (const { early } of this.#products)
      for (const { price, saves } of early) paid[price] -= costs * saves;
    for (const { exits } of this.#machines) exits.apply(prices);
    const charged = costs ? this.#withChargesForChanging(prices) : prices;
    let bound = this.#orders.buy(paid, slope, costs);
    for (const product of this.#products) bound += this.#planProduct(product, charged, slope, costs);
    bound -= this.#sellMachines(prices, charged, slope, costs);
    for (const { exits } of this.#machines) bound -= costs * exits.refund(slope);
    return bound;
  }

  /** The prices with time at what a changeover pays for it. */
  #withChargesForChanging(prices: Float64Array): Float64Array {
    let charged = prices;
    this.#charges.machines.forEach(({ perChanging }, m) => {
      if (perChanging.every((price) => price === 0)) return;
      if (charged === prices) charged = prices.slice();
      perChanging.forEach((price, period) => (charged[this.#machines[m].time + period] += price));
    });
    return charged;
  }

  #planProduct(product: PricedProduct, prices: Float64Array, slope: Float64Array, costs: number): number {
    const { item, sources, needs, early, charges } = product;
    setOffers(this.#planner, product, prices, costs);
    let cost = this.#planner.plan(
      costs ? needs : { ...needs, holdingCost: 0 },
      prices,
      slope,
      (offer, quantity) => {
        const source = offer % needs.sources;
        const arrival = (offer - source) / needs.sources;
        if (source === sources.length) return void (charges.lost[arrival] += quantity);
        charges.made[arrival - item.leadTime] += quantity;
        takeLot(sources[source], arrival - item.leadTime, quantity, prices, slope);
      },
    );
    for (const { price, isFree } of early) {
      if (!isFree || prices[price] === 0) continue;
      cost -= prices[price];
      slope[price]--;
    }
    return cost + costs * product.holdingOfLeftover;
  }

  /** Comes after the products. A start is refunded at the prices that were `charged`. */
  #sellMachines(prices: Float64Array, charged: Float64Array, slope: Float64Array, costs: number): number {
    let earned = 0;
    this.#machines.forEach((priced, m) => {
      const machine = this.#plant.machines[m];
      const { changing, making } = this.#charges.machines[m];
      for (let period = 0; period < this.#plant.periods; period++) {
        const time = priced.time + period;
        earned += earnings(machine, period, prices[time], costs);
        earned += this.#refunds[m].at(period, charged, slope, costs);
        changing[period] = slope[time] - making[period];
        slope[time] -= timeSold(machine, period, prices[time], costs);
      }
    });
    return earned;
  }
}

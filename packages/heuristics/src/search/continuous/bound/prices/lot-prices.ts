import { type Plant, type PlantRoute, sum } from "@lotsmith/core";
import { BOUND_WORK } from "../../../tuning/bound.ts";
import { netDemand } from "../net-demand.ts";
import type { Premium } from "./entry-premiums.ts";
import { OrderPrices, type Sale } from "./order-prices.ts";
import { priceSizes } from "./price-sizes.ts";
import { type Family, paidOnEntry, type PricedMachine, priceMachine } from "./priced-machine.ts";
import { earnings, PriceList, type Relaxation, timeSold } from "./relaxation.ts";
import { StartRefund } from "./start-refund.ts";
import { type Needs, UncapacitatedPlanner } from "./uncapacitated-planner.ts";

/** Without costs, a bound above this share of what the machines earn is no rounding error. */
const CLEAR_SHARE = 1e-4;

/** A way to make a product. */
interface Source extends Pick<PricedMachine, "time" | "first"> {
  /** The index of its toll in the first period, or -1. */
  toll: number;
  route: PlantRoute;
  entry: Premium;
  memberships: { family: Family; share: number }[];
}

interface PricedProduct {
  needs: Needs;
  sources: Source[];
  /** The holding cost of initial stock, and the sales that could come from it, with the holding that each saves. */
  initialHolding: number;
  early: (Sale & { saves: number; isFree: boolean })[];
}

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
  readonly #machines: PricedMachine[];
  readonly #refunds: StartRefund[];
  readonly #products: PricedProduct[];
  readonly #orders: OrderPrices;
  readonly #planner: UncapacitatedPlanner;

  constructor(plant: Plant) {
    const { periods: count } = plant;
    const sources = plant.products.map((): Source[] => []);
    const sizes = plant.machines.map((machine) => priceSizes(plant, machine));
    this.#plant = plant;
    this.#machines = plant.machines.map((machine) => priceMachine(plant, machine, this.list));
    this.#refunds = this.#machines.map((priced) => new StartRefund(priced, count));
    this.#machines.forEach(({ time, first, tolls, byRoute, families }, m) => {
      const own = plant.machines[m].routes.map((route, r): Source => ({
        time,
        first,
        toll: tolls < 0 ? -1 : tolls + r * count,
        route,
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
    this.#products = sources.map((own, product) => this.#pricedProduct(product, own));
    this.#planner = new UncapacitatedPlanner(
      count,
      sources.reduce((most, own) => Math.max(most, own.length), 0),
    );
    this.work = lotPricesWork(plant);
  }

  /** A sale from initial stock leaves that much more to be made for the period in which the stock runs out. */
  #pricedProduct(product: number, sources: Source[]): PricedProduct {
    const { holdingCost, backlogCost } = this.#plant.products[product];
    const { due, leftover } = netDemand(this.#plant.products[product]);
    const runsOut = leftover.findLastIndex((stock) => stock > 0) + 1;
    const all = this.#orders.sales[product];
    const sales = all.map((sale) => ({
      ...sale,
      period: Math.max(sale.period, runsOut),
      mayBeLate: sale.period < runsOut,
    }));
    const early = all
      .filter((sale) => sale.period < runsOut)
      .map((sale) => ({
        ...sale,
        saves: holdingCost * sale.quantity * (runsOut - sale.period),
        isFree: runsOut === due.length,
      }));
    const needs = { due: Float64Array.from(due), sales, sources: sources.length, holdingCost, backlogCost };
    return { needs, sources, initialHolding: holdingCost * sum(leftover), early };
  }

  at(prices: Float64Array, slope: Float64Array): number {
    return this.#value(prices, slope, 1);
  }

  /** Without costs any plan would cost 0, so a bound clearly above 0 shows that there is none. */
  provesNoPlan(prices: Float64Array): boolean {
    const slope = new Float64Array(prices.length);
    const worth = sum(prices.map(Math.abs)) + this.#sellMachines(prices, slope, 0);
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
    let bound = this.#orders.buy(paid, slope, costs) - this.#sellMachines(prices, slope, costs);
    for (const product of this.#products) bound += this.#planProduct(product, prices, slope, costs);
    for (const { exits } of this.#machines) bound -= costs * exits.refund(slope);
    return bound;
  }

  #planProduct(product: PricedProduct, prices: Float64Array, slope: Float64Array, costs: number): number {
    const { sources, needs, early } = product;
    const { perLot, perUnit } = this.#planner;
    const entryPrice = ({ entry, time }: Source, period: number): number =>
      entry.cost < Infinity ? costs * entry.cost + prices[time + period] * entry.time : Infinity;
    for (let s = 0; s < sources.length; s++) {
      const source = sources[s];
      const { route, time, first, toll, memberships } = source;
      for (let period = 0, offer = s; period < this.#plant.periods; period++, offer += sources.length) {
        const rate = prices[time + period];
        let price = costs * route.setupCost + rate * route.setupTime;
        if (toll >= 0) price += costs * prices[toll + period];
        for (let k = 0; k < memberships.length; k++) {
          const { family, share } = memberships[k];
          price +=
            prices[share + period] *
            (costs * family.cost * paidOnEntry(family, period, prices) + rate * family.time);
        }
        perLot[offer] = price + Math.min(entryPrice(source, period), prices[first + period]);
        perUnit[offer] = costs * route.unitCost + rate * route.unitTime;
      }
    }
    const costless = { holdingCost: 0, backlogCost: needs.backlogCost < Infinity ? 0 : Infinity };
    let cost = this.#planner.plan(
      costs ? needs : { ...needs, ...costless },
      prices,
      slope,
      (offer, quantity) => {
        const source = sources[offer % sources.length];
        const period = Math.floor(offer / sources.length);
        const time = source.time + period;
        slope[time] += quantity * source.route.unitTime + source.route.setupTime;
        if (prices[source.first + period] < entryPrice(source, period)) slope[source.first + period]++;
        else {
          slope[time] += source.entry.time;
          source.entry.uses++;
        }
        if (source.toll >= 0) slope[source.toll + period]++;
        for (const { family, share } of source.memberships) {
          const paid = paidOnEntry(family, period, prices);
          if (family.deferred >= 0) slope[family.deferred + period] -= prices[share + period] * family.cost;
          slope[time] += prices[share + period] * family.time;
          family.uses += prices[share + period] * paid;
          slope[share + period] += family.cost * paid + prices[time] * family.time;
        }
      },
    );
    for (const { price, isFree } of early) {
      if (!isFree || prices[price] === 0) continue;
      cost -= prices[price];
      slope[price]--;
    }
    return cost + costs * product.initialHolding;
  }

  #sellMachines(prices: Float64Array, slope: Float64Array, costs: number): number {
    let earned = 0;
    this.#machines.forEach((priced, m) => {
      const machine = this.#plant.machines[m];
      for (let period = 0; period < this.#plant.periods; period++) {
        const time = priced.time + period;
        earned += earnings(machine, period, prices[time], costs);
        earned += this.#refunds[m].at(period, prices, slope, costs);
        slope[time] -= timeSold(machine, period, prices[time], costs);
      }
    });
    return earned;
  }
}

import { type Plant, type PlantRoute, sum } from "@lotsmith/core";
import { BOUND_WORK } from "../../../tuning/bound.ts";
import { familiesOf } from "../families.ts";
import { netDemand } from "../net-demand.ts";
import { entryPremiums, type Premium } from "./entry-premiums.ts";
import { OrderPrices, type Sale } from "./order-prices.ts";
import { priceSizes } from "./price-sizes.ts";
import { earnings, PriceList, type Relaxation, timeSold } from "./relaxation.ts";
import { type Needs, UncapacitatedPlanner } from "./uncapacitated-planner.ts";

/** Without costs, a bound above this share of what the machines earn is no rounding error. */
const CLEAR_SHARE = 1e-4;

interface Family extends Premium {
  /** The index of its members' shares of the premium, by member and then period. */
  shares: number;
  /** The smallest family around it, or -1. */
  parent: number;
  /** Whether a member has a premium of its own, from which going first frees it. */
  usesFirst: boolean;
}

/** The indices of a machine's prices in the first period: for its time, and for the lot that needs no changeover. */
interface PricedMachine {
  time: number;
  first: number;
  families: Family[];
}

/** A way to make a product. */
interface Source extends Pick<PricedMachine, "time" | "first"> {
  route: PlantRoute;
  entry: Premium;
  memberships: { family: Premium; share: number }[];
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
  readonly #products: PricedProduct[];
  readonly #orders: OrderPrices;
  readonly #planner: UncapacitatedPlanner;

  constructor(plant: Plant) {
    const { periods: count } = plant;
    const sources = plant.products.map((): Source[] => []);
    const sizes = plant.machines.map((machine) => priceSizes(plant, machine));
    this.#plant = plant;
    this.#machines = plant.machines.map((machine, m) => {
      const premiums = entryPremiums(machine, familiesOf(machine));
      const time = this.list.add({ count, size: sizes[m].rate, slope: sizes[m].time });
      const first = this.list.add({ count, size: sizes[m].lot, slope: 1 });
      const own = machine.routes.map((route, r): Source => ({
        time,
        first,
        route,
        entry: premiums.byRoute[r],
        memberships: [],
      }));
      const families = premiums.families.map((family, f): Family => {
        const { routes, cost, time: takes } = family;
        const slope = cost + sizes[m].rate * takes;
        const shares = this.list.add({
          count: count * routes.length,
          size: 1,
          slope,
          first: 1 / routes.length,
          isShare: true,
        });
        routes.forEach((route, k) => own[route].memberships.push({ family, share: shares + k * count }));
        const parent = premiums.families.findIndex((other, k) => k > f && other.routes.includes(routes[0]));
        const usesFirst = routes.some((route) => own[route].entry.cost > 0 || own[route].entry.time > 0);
        return { ...family, shares, parent, usesFirst };
      });
      for (const source of own) sources[source.route.product].push(source);
      return { time, first, families };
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
    let bound = this.#orders.buy(paid, slope, costs) - this.#sellMachines(prices, slope, costs);
    for (const product of this.#products) bound += this.#planProduct(product, prices, slope, costs);
    return bound;
  }

  #planProduct(product: PricedProduct, prices: Float64Array, slope: Float64Array, costs: number): number {
    const { sources, needs, early } = product;
    const { perLot, perUnit } = this.#planner;
    const entryPrice = ({ entry, time }: Source, period: number): number =>
      entry.cost < Infinity ? costs * entry.cost + prices[time + period] * entry.time : Infinity;
    for (let s = 0; s < sources.length; s++) {
      const source = sources[s];
      const { route, time, first, memberships } = source;
      for (let period = 0, offer = s; period < this.#plant.periods; period++, offer += sources.length) {
        const rate = prices[time + period];
        let price = costs * route.setupCost + rate * route.setupTime;
        for (let k = 0; k < memberships.length; k++) {
          const { family, share } = memberships[k];
          price += prices[share + period] * (costs * family.cost + rate * family.time);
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
        else slope[time] += source.entry.time;
        for (const { family, share } of source.memberships) {
          slope[time] += prices[share + period] * family.time;
          slope[share + period] += family.cost + prices[time] * family.time;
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
        earned += this.#refund(priced, period, prices, slope, costs);
        slope[time] -= timeSold(machine, period, prices[time], costs);
      }
    });
    return earned;
  }

  /** A walk does not enter the route and the families in which it starts, so the most that one start was charged is given back. */
  #refund(
    { families, time, first }: PricedMachine,
    period: number,
    prices: Float64Array,
    slope: Float64Array,
    costs: number,
  ): number {
    const { periods } = this.#plant;
    const premium = (family: Family): number => costs * family.cost + prices[time + period] * family.time;
    const shared = families.map(({ shares, routes }) => {
      let total = 0;
      for (let k = 0; k < routes.length; k++) total += prices[shares + k * periods + period];
      return total;
    });
    let [most, innermost] = [prices[first + period], -1];
    for (let start = 0; start < families.length; start++) {
      let charged = families[start].usesFirst ? prices[first + period] : 0;
      for (let f = start; f >= 0; f = families[f].parent) charged += shared[f] * premium(families[f]);
      if (charged > most) [most, innermost] = [charged, start];
    }
    if (innermost < 0 || families[innermost].usesFirst) slope[first + period]--;
    for (let f = innermost; f >= 0; f = families[f].parent) {
      const family = families[f];
      slope[time + period] -= shared[f] * family.time;
      for (let k = 0; k < family.routes.length; k++)
        slope[family.shares + k * periods + period] -= premium(family);
    }
    return most;
  }
}

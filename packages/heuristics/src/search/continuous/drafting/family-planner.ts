import { type Plant, range } from "@lotsmith/core";
import type { Line } from "./line.ts";
import type { Offer } from "./lot-timing.ts";
import { emptyNeeds, type Stock } from "./stock.ts";
import { type TightFamily, tightFamiliesOf } from "./tight-families.ts";
import type { TimeCharge } from "./time-charge.ts";
import { type Member, VisitTiming } from "./visit-timing.ts";

/** A family on one machine, without its held products. */
export interface Group extends TightFamily {
  machine: number;
}

/**
 * Moves a machine's visits to a family. One product at a time cannot: each finds a visit free while another stays in
 * it, and too dear to open alone.
 */
export class FamilyPlanner {
  readonly groups: Group[];
  readonly #plant: Plant;
  readonly #lines: Line[];
  readonly #charges: TimeCharge[];
  readonly #stock: Stock;
  readonly #timing: VisitTiming;
  /** By machine and route: the routes of its family, or itself alone. */
  readonly #kin: number[][][];
  readonly #members: Member[];
  readonly #timePrices: Float64Array;
  readonly #straddling: Float64Array;
  #steps = 0;

  constructor(plant: Plant, lines: Line[], charges: TimeCharge[], stock: Stock, firstHeld: number) {
    const byPeriod = (): Float64Array => new Float64Array(plant.periods);
    [this.#plant, this.#lines, this.#charges, this.#stock] = [plant, lines, charges, stock];
    this.#timing = new VisitTiming(plant.periods);
    [this.#timePrices, this.#straddling] = [byPeriod(), byPeriod()];
    this.#kin = plant.machines.map(({ routes }) => routes.map((_, route) => [route]));
    this.groups = plant.machines.flatMap((each, machine) =>
      tightFamiliesOf(each).flatMap((family) => {
        for (const route of family.routes) this.#kin[machine][route] = family.routes;
        const routes = family.routes.filter((route) => each.routes[route].product < firstHeld);
        return routes.length > 1 ? { ...family, routes, machine } : [];
      }),
    );
    this.#members = range(this.groups.reduce((most, { routes }) => Math.max(most, routes.length), 0)).map(
      () => ({
        ...emptyNeeds(plant.periods),
        elsewhere: byPeriod(),
        here: byPeriod(),
        unitTime: 0,
        lotCost: 0,
      }),
    );
  }

  get steps(): number {
    return this.#steps + this.#timing.steps;
  }

  /**
   * For a group that has no lots on its machine: marks the best visits with empty lots of the offer's route, beside
   * which the others then find their places.
   */
  markVisits({ machine, routes, insideCost }: Group, offer: Offer): void {
    const { line, charge, route, position, cost, firstPrice, freeTime } = offer;
    const [timePrices, straddling] = [this.#timePrices, this.#straddling];
    const { periods } = this.#plant;
    for (let period = 0; period < periods; period++) {
      timePrices[period] = charge.marginal(period, line.load[period]);
      // The members pay for their own setups.
      cost[period] -= offer.terms.setupCost;
    }
    for (let period = 0; period < periods; period++) {
      const mayStraddle = line.machine.carryover && cost[period] + cost[period + 1] < Infinity;
      const detour = (at: number): number => line.detour(period, at, route, timePrices[period]);
      straddling[period] = mayStraddle
        ? cost[period] +
          detour(line.counts[period]) -
          detour(position[period]) -
          charge.running(period + 1, firstPrice[period + 1], freeTime[period + 1], 0)
        : Infinity;
    }
    const members = routes.map((each, k) => this.#describe(this.#members[k], machine, each, insideCost));
    for (const { period, straddles } of this.#timing.choose(members, { ...offer, timePrices, straddling })) {
      if (straddles) line.insert(period + 1, 0, route, 0);
      line.insert(period, straddles ? line.counts[period] : position[period], route, 0);
    }
  }

  #describe(member: Member, machine: number, route: number, insideCost: number): Member {
    const { product, unitCost, unitTime, setupCost } = this.#plant.machines[machine].routes[route];
    const { here, elsewhere, keptUntil, lateCost } = member;
    const { periods } = this.#plant;
    this.#stock.findNeeds(product, member);
    member.unitTime = unitTime;
    member.lotCost = setupCost + insideCost;
    for (let period = 0; period < periods; period++)
      here[period] = unitCost + unitTime * this.#timePrices[period];
    elsewhere.fill(Infinity);
    for (const other of this.#plant.products[product].machines)
      if (other !== machine) this.#priceVisits(other, product, elsewhere);
    for (let period = 1; period < periods; period++)
      elsewhere[period] = Math.min(
        elsewhere[period],
        elsewhere[period - 1] + keptUntil[period] - keptUntil[period - 1],
      );
    // What is never made is late until the horizon ends.
    for (let period = periods - 1, later = 0; period >= 0; period--)
      later = elsewhere[period] = Math.min(elsewhere[period], later + lateCost[period]);
    return member;
  }

  /** Lowers `prices` to what a unit costs in the periods in which a machine visits the product's family anyway. */
  #priceVisits(machine: number, product: number, prices: Float64Array): void {
    const [line, charge] = [this.#lines[machine], this.#charges[machine]];
    const route = line.machine.routeOf[product];
    const { unitCost, unitTime } = line.machine.routes[route];
    const kin = this.#kin[machine][route];
    for (let period = 0; period < prices.length; period++) {
      let isVisited = false;
      for (let k = 0; k < kin.length && !isVisited; k++) isVisited = line.has(period, kin[k]);
      if (!isVisited) continue;
      const price = unitCost + unitTime * charge.marginal(period, line.load[period]);
      prices[period] = Math.min(prices[period], price);
    }
    this.#steps += prices.length * (2 + kin.length);
  }
}

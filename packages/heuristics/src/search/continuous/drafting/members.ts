import { canBegin, isOpenIn, type Plant } from "@lotsmith/core";
import { FAMILY_VISITS } from "../../tuning/drafts.ts";
import type { Line } from "./line.ts";
import type { Needs } from "./lot-timing.ts";
import type { DraftParts } from "./product-planner.ts";
import { type RouteFamily, routeFamiliesOf } from "./route-families.ts";
import { emptyNeeds, type Stock } from "./stock.ts";
import type { TimeCharge } from "./time-charge.ts";

/** A product of a family, as one machine sees it. Arrays are by period. */
export interface Member extends Needs {
  /** Of a unit that is due then, if this machine does not make it. */
  elsewhere: Float64Array;
  /** Of a unit that this machine makes then, with its time. */
  here: Float64Array;
  unitTime: number;
  /** What it is charged for joining a visit. */
  lotCost: number;
  lotTime: number;
  /** What a unit is charged for keeping, however soon it is due. That stands for the rest of its lots' cost. */
  leastKeeping: number;
}

/** For each unit, of setups and keeping, were its lots as far apart as suits its mean demand. */
function economicCost({ due, keptUntil }: Needs, lotCost: number): number {
  let demand = 0;
  for (let period = 0; period < due.length; period++) demand += due[period] / due.length;
  const holding = keptUntil[due.length] / due.length;
  if (!(demand > 0 && holding > 0 && lotCost > 0)) return 0;
  const cycle = Math.max(1, Math.sqrt((2 * lotCost) / (holding * demand)));
  return lotCost / (demand * cycle) + (holding * (cycle - 1)) / 2;
}

/** Tells what a machine's visits to a family would be worth to its products, as the other machines stand. */
export class Members {
  /** Counts work without the clock. */
  steps = 0;
  readonly #plant: Plant;
  readonly #lines: Line[];
  readonly #charges: TimeCharge[];
  readonly #stock: Stock;
  /** By machine and route: the routes of its family, or itself alone. Found when first needed. */
  readonly #kin: number[][][] = [];
  readonly #members: Member[] = [];

  constructor({ plant, lines, charges, stock }: DraftParts) {
    [this.#plant, this.#lines, this.#charges, this.#stock] = [plant, lines, charges, stock];
  }

  /** Valid until the next call. */
  describe(m: number, { routes, insideCost, insideTime }: RouteFamily, timePrices: Float64Array): Member[] {
    const { machines, periods } = this.#plant;
    const { ofALot, ofItsTime, ofEconomicLots } = FAMILY_VISITS.memberPays;
    const meanPrice = timePrices.reduce((total, price) => total + price) / periods;
    const isAlone = routes.length === 1;
    return routes.map((route, k) => {
      const member = (this.#members[k] ??= emptyMember(periods));
      const terms = machines[m].routes[route];
      const lotTime = terms.setupTime + insideTime;
      const lotCost = terms.setupCost + insideCost + meanPrice * lotTime;
      this.#stock.findNeeds(terms.product, member);
      member.unitTime = terms.unitTime;
      member.lotCost = isAlone ? lotCost : ofALot * lotCost;
      member.lotTime = isAlone ? lotTime : ofItsTime * lotTime;
      member.leastKeeping = isAlone ? 0 : ofEconomicLots * economicCost(member, lotCost);
      const mayBegin = canBegin(machines[m], terms);
      for (let period = 0; period < periods; period++)
        member.here[period] =
          mayBegin && isOpenIn(terms, period)
            ? terms.unitCost + terms.unitTime * timePrices[period]
            : Infinity;
      this.#priceElsewhere(member, terms.product, m);
      return member;
    });
  }

  #priceElsewhere(
    { elsewhere, keptUntil, lateCost, leastKeeping }: Member,
    product: number,
    m: number,
  ): void {
    const { periods, products } = this.#plant;
    elsewhere.fill(Infinity);
    for (const other of products[product].machines)
      if (other !== m) this.#priceVisits(other, product, elsewhere);
    for (let period = 0, making = Infinity, madeIn = 0; period < periods; period++) {
      const carried = making + Math.max(leastKeeping, keptUntil[period] - keptUntil[madeIn]);
      const fresh = elsewhere[period] + leastKeeping;
      if (fresh <= carried) {
        making = elsewhere[period];
        madeIn = period;
      }
      elsewhere[period] = Math.min(fresh, carried);
    }
    // What is never made is late until the horizon ends.
    for (let period = periods - 1, later = 0; period >= 0; period--)
      later = elsewhere[period] = Math.min(elsewhere[period], later + lateCost[period]);
  }

  /** Lowers `prices` to what a unit costs in the periods in which a machine visits the product's family anyway. */
  #priceVisits(m: number, product: number, prices: Float64Array): void {
    const [line, charge] = [this.#lines[m], this.#charges[m]];
    const route = line.machine.routeOf[product];
    const terms = line.machine.routes[route];
    const kin = this.#kinOn(m)[route];
    for (let period = 0; period < prices.length; period++) {
      let isVisited = false;
      for (let k = 0; k < kin.length && !isVisited; k++) isVisited = line.has(period, kin[k]);
      if (!isVisited || !isOpenIn(terms, period)) continue;
      const price = terms.unitCost + terms.unitTime * charge.marginal(period, line.load[period]);
      prices[period] = Math.min(prices[period], price);
    }
    this.steps += prices.length * (2 + kin.length);
  }

  #kinOn(m: number): number[][] {
    if (this.#kin[m]) return this.#kin[m];
    const machine = this.#plant.machines[m];
    const kin = machine.routes.map((_, route) => [route]);
    for (const { routes } of routeFamiliesOf(machine)) for (const route of routes) kin[route] = routes;
    return (this.#kin[m] = kin);
  }
}

function emptyMember(periods: number): Member {
  return {
    ...emptyNeeds(periods),
    elsewhere: new Float64Array(periods),
    here: new Float64Array(periods),
    unitTime: 0,
    lotCost: 0,
    lotTime: 0,
    leastKeeping: 0,
  };
}

import { CLEAN, type PlantMachine, type PlantProduct, type PlantRoute } from "@lotsmith/core";
import type { ProductCharges, TimeCharges } from "./charges.ts";
import type { Premium } from "./entry-premiums.ts";
import type { NetNeeds } from "./net-needs.ts";
import { type Family, paidOnEntry, type PricedMachine } from "./priced-machine.ts";
import type { UncapacitatedPlanner } from "./uncapacitated-planner.ts";

/** A way to make a product. */
export interface Source extends Pick<PricedMachine, "time" | "first"> {
  /** The index of its toll in the first period, or -1. */
  toll: number;
  machine: PlantMachine;
  charges: TimeCharges;
  route: PlantRoute;
  /** What it takes to make it first on a clean machine, if anything. */
  startUp?: { cost: number; time: number };
  entry: Premium;
  memberships: { family: Family; share: number }[];
}

export interface PricedProduct extends NetNeeds {
  item: PlantProduct;
  charges: ProductCharges;
  sources: Source[];
}

function startsClean({ initialRoute, carryover }: PlantMachine, period: number): boolean {
  return period > 0 ? !carryover : initialRoute === CLEAN;
}

/** At the price of time that is in hand. `costs` is 0 to leave costs out. */
function entryPrice({ entry, time }: Source, period: number, prices: Float64Array, costs: number): number {
  return entry.cost < Infinity ? costs * entry.cost + prices[time + period] * entry.time : Infinity;
}

function firstPrice(source: Source, period: number, prices: Float64Array, costs: number): number {
  const { machine, startUp, first, time } = source;
  if (!startUp || !startsClean(machine, period)) return prices[first + period];
  return startUp.cost < Infinity
    ? prices[first + period] + costs * startUp.cost + prices[time + period] * startUp.time
    : Infinity;
}

/** An offer's period is that in which its lot arrives. Giving up demand is one more source, with no cost for a lot. */
export function setOffers(
  { perLot, perUnit, perLate }: UncapacitatedPlanner,
  { item, sources, needs, leftover, charges }: PricedProduct,
  prices: Float64Array,
  costs: number,
): void {
  const periods = perLate.length;
  const { sources: offers } = needs;
  for (let s = 0; s < sources.length; s++) {
    const source = sources[s];
    const { route, time, toll, memberships } = source;
    const { perChanging, perMaking } = source.charges;
    const [first, last] = [route.first + item.leadTime, route.last + item.leadTime];
    for (let arrival = 0, offer = s; arrival < periods; arrival++, offer += offers) {
      if (arrival < first || arrival > last) {
        perLot[offer] = Infinity;
        continue;
      }
      const period = arrival - item.leadTime;
      const rate = prices[time + period];
      let price = costs * route.setupCost + rate * route.setupTime;
      if (toll >= 0) price += costs * prices[toll + period];
      for (let k = 0; k < memberships.length; k++) {
        const { family, share } = memberships[k];
        price +=
          prices[share + period] *
          (costs * family.cost * paidOnEntry(family, period, prices) + rate * family.time);
      }
      perLot[offer] =
        price +
        Math.min(entryPrice(source, period, prices, costs), firstPrice(source, period, prices, costs));
      perUnit[offer] =
        costs * (route.unitCost + charges.perUnit[period]) +
        (rate + costs * (perMaking[period] - perChanging[period])) * route.unitTime;
    }
  }
  for (let period = 0; period < periods; period++) {
    // Beside what is left over of a receipt, a shortage may only be less stock.
    const late = leftover[period] > 0 ? -item.holdingCost : charges.perLate[period];
    perLate[period] = item.backlogCost < Infinity ? costs * late : Infinity;
    if (offers === sources.length) continue;
    const offer = period * offers + sources.length;
    perLot[offer] = item.losable[period] > 0 ? 0 : Infinity;
    perUnit[offer] = costs * charges.perLost[period];
  }
}

/** Adds to the slope what a lot uses. */
export function takeLot(
  source: Source,
  period: number,
  quantity: number,
  prices: Float64Array,
  slope: Float64Array,
): void {
  const time = source.time + period;
  source.charges.making[period] += quantity * source.route.unitTime;
  slope[time] += quantity * source.route.unitTime + source.route.setupTime;
  if (firstPrice(source, period, prices, 1) < entryPrice(source, period, prices, 1)) {
    slope[source.first + period]++;
    if (source.startUp && startsClean(source.machine, period)) slope[time] += source.startUp.time;
  } else {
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
}

import type { Plant, PlantMachine } from "@lotsmith/core";
import { STARTS } from "../../../tuning/bound.ts";
import { familiesOf } from "../families.ts";
import { entryPremiums, mainSets, type Premium, type Premiums } from "./entry-premiums.ts";
import { ExitPrices } from "./exit-prices.ts";
import { priceSizes } from "./price-sizes.ts";
import type { PriceList } from "./relaxation.ts";

/** Indices are those of a price in the first period. */
export interface Family extends Premium {
  /** Its members' shares of the premium, by member and then period. */
  shares: number;
  /** The smallest family around it, or -1. */
  parent: number;
  /** Whether a member has a premium of its own, from which going first frees it. */
  usesFirst: boolean;
  /** The share of its cost that is paid not on entering it, but on starting the next period in it; or -1. */
  deferred: number;
}

/** A machine's prices in the quick relaxation. Indices are those of a price in the first period. */
export interface PricedMachine {
  time: number;
  /** For the lot that needs no changeover. */
  first: number;
  /** By route and then period, for a lot that keeps the machine from staying in another family; or -1. */
  tolls: number;
  byRoute: Premium[];
  /** The smaller come first. */
  families: Family[];
  exits: ExitPrices;
}

/** Turns each route that is a main set by itself into a family of one. Returns the main sets. */
function asFamilies({ byRoute, families }: Premiums, main: Premium[]): Premium[] {
  for (const set of main.filter(({ routes }) => routes.length === 1)) {
    byRoute[set.routes[0]] = { ...set, cost: 0, time: 0 };
    families.unshift(set);
  }
  return main;
}

export function priceMachine(plant: Plant, machine: PlantMachine, list: PriceList): PricedMachine {
  const { periods: count } = plant;
  const sizes = priceSizes(plant, machine);
  const premiums = entryPremiums(machine, familiesOf(machine));
  const main = machine.carryover ? mainSets(premiums) : [];
  const followsStarts =
    main.length > 1 && main.some(({ cost }) => cost > 0) && main.every(({ cost }) => cost < Infinity);
  const followed = followsStarts ? asFamilies(premiums, main) : [];
  const time = list.add({ count, size: sizes.rate, slope: sizes.time });
  const first = list.add({ count, size: sizes.lot, slope: 1 });
  const exits = new ExitPrices(machine, main, premiums.costLeft, list);
  const { byRoute } = premiums;
  const hasPremium = (entry: Premium): boolean =>
    entry.cost > 0 || entry.time > 0 || exits.sets.includes(entry);
  const families = premiums.families.map((family, f): Family => {
    const { routes } = family;
    const share = { slope: family.cost + sizes.rate * family.time || 1, isShare: true };
    return Object.assign(family, {
      shares: list.add({ ...share, count: count * routes.length, size: 1, first: 1 / routes.length }),
      parent: premiums.families.findIndex((other, k) => k > f && other.routes.includes(routes[0])),
      usesFirst: routes.some((route) => hasPremium(byRoute[route])),
      deferred: followed.includes(family) ? list.add({ ...share, count, size: STARTS.deferredSize }) : -1,
    });
  });
  const tolls = followsStarts
    ? list.add({ count: count * machine.routes.length, size: STARTS.tollSize * sizes.lot, slope: 1 })
    : -1;
  return { time, first, tolls, byRoute, families, exits };
}

/** The share of a family's cost that is paid on entering it in a period. */
export function paidOnEntry({ deferred }: Family, period: number, prices: Float64Array): number {
  return deferred < 0 ? 1 : 1 - prices[deferred + period];
}

import { type PlantMachine, sum } from "@lotsmith/core";
import { FAMILIES } from "../../../tuning/bound.ts";

/** What any changeover into a set of routes takes, beyond the premiums of the smaller sets that it enters. */
export interface Premium {
  routes: number[];
  /** `Infinity` for a route that no changeover leads to. */
  cost: number;
  time: number;
  /** How often a relaxed plan has paid it. */
  uses: number;
}

export interface Premiums {
  byRoute: Premium[];
  families: Premium[];
  /** By `[from][to]`, what a changeover costs beyond its premiums. */
  costLeft: Float64Array[];
}

/** Splits changeovers into premiums, so that each takes at least those of all the sets that it enters. `nested` is from `familiesOf`. */
export function entryPremiums(machine: PlantMachine, nested: number[][]): Premiums {
  const [costLeft, timeLeft] = [machine.changeoverCost, machine.changeoverTime].map((table) =>
    table.map((row) => Float64Array.from(row)),
  );
  const eachEntering = (routes: number[], visit: (from: number, to: number) => void): void => {
    const inside = new Set(routes);
    machine.changeoverCost.forEach((row, from) => {
      if (!inside.has(from)) for (const to of routes) if (row[to] < Infinity) visit(from, to);
    });
  };
  const premiumOf = (routes: number[]): Premium => {
    let [cost, time] = [Infinity, Infinity];
    eachEntering(routes, (from, to) => {
      cost = Math.min(cost, costLeft[from][to]);
      time = Math.min(time, timeLeft[from][to]);
    });
    return { routes, cost, time: cost < Infinity ? time : 0, uses: 0 };
  };
  const takeOut = (premium: Premium): Premium => {
    eachEntering(premium.routes, (from, to) => {
      costLeft[from][to] -= premium.cost;
      timeLeft[from][to] -= premium.time;
    });
    return premium;
  };
  const byRoute = machine.routes.map((_, route) => takeOut(premiumOf([route])));
  const counts = (premium: Premium, part: "cost" | "time"): boolean =>
    premium[part] * premium.routes.length >
    FAMILIES.leastPremium * sum(premium.routes.map((route) => byRoute[route][part]));
  const families = nested.flatMap((routes) => {
    const premium = premiumOf(routes);
    return premium.cost < Infinity && (counts(premium, "cost") || counts(premium, "time"))
      ? takeOut(premium)
      : [];
  });
  return { byRoute, families, costLeft };
}

/** Splits the routes into the sets that are dearest to enter: families, or routes on their own. */
export function mainSets({ byRoute, families }: Premiums): Premium[] {
  const dearest = [...byRoute];
  for (const family of families)
    for (const route of family.routes) if (family.cost > dearest[route].cost) dearest[route] = family;
  const main = [...byRoute];
  for (const family of families.filter((each) => dearest.includes(each)))
    for (const route of family.routes) main[route] = family;
  return [...new Set(main)];
}

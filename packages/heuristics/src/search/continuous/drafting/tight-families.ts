import type { PlantMachine } from "@lotsmith/core";
import { FAMILY_VISITS } from "../../tuning/drafts.ts";
import { familiesOf } from "../bound/families.ts";

/** Routes of one machine between which changing over is nearly free, beside what it takes to get to any of them. */
export interface TightFamily {
  routes: number[];
  /** Of a usual changeover inside it. */
  insideCost: number;
}

/** The mean of the allowed changeovers into the routes, from among them and from the rest. */
function meanChangeovers(machine: PlantMachine, table: number[][], routes: number[]): number[] {
  const members = new Set(routes);
  const [totals, counts] = [new Float64Array(2), new Float64Array(2)];
  table.forEach((row, from) => {
    const side = members.has(from) ? 0 : 1;
    for (const to of routes) {
      if (to === from || machine.changeoverCost[from][to] === Infinity) continue;
      totals[side] += row[to];
      counts[side]++;
    }
  });
  return [totals[0] / counts[0], totals[1] / counts[1]];
}

function findTightFamilies(machine: PlantMachine): TightFamily[] {
  const { ownShare, mostRoutes } = FAMILY_VISITS;
  const taken = new Set<number>();
  return familiesOf(machine)
    .reverse()
    .flatMap((routes) => {
      if (routes.length > mostRoutes || taken.has(routes[0])) return [];
      const [insideCost, entryCost] = meanChangeovers(machine, machine.changeoverCost, routes);
      const [insideTime, entryTime] = meanChangeovers(machine, machine.changeoverTime, routes);
      const mean = (part: "setupCost" | "setupTime"): number =>
        routes.reduce((total, route) => total + machine.routes[route][part], 0) / routes.length;
      const isTight =
        entryCost > 0
          ? insideCost + mean("setupCost") <= ownShare * entryCost
          : mean("setupCost") === 0 && insideTime + mean("setupTime") <= ownShare * entryTime;
      if (!isTight) return [];
      for (const route of routes) taken.add(route);
      return { routes, insideCost };
    });
}

/** By the table of changeovers, which the parts of a plant share with the whole. */
const known = new WeakMap<number[][], TightFamily[]>();

/** No route is in two of them. */
export function tightFamiliesOf(machine: PlantMachine): TightFamily[] {
  if (!known.has(machine.changeoverCost)) known.set(machine.changeoverCost, findTightFamilies(machine));
  return known.get(machine.changeoverCost)!;
}

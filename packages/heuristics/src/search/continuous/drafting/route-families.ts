import { type PlantMachine, sum } from "@lotsmith/core";
import { FAMILY_VISITS } from "../../tuning/drafts.ts";
import { familiesOf } from "../bound/families.ts";

/** Routes of one machine between which changing over takes little, beside what it takes to get to any of them. */
export interface RouteFamily {
  routes: number[];
  /** Of a usual changeover inside it. */
  insideCost: number;
  insideTime: number;
}

interface FoundFamily extends RouteFamily {
  /** What a lot inside it takes, as a share of a usual changeover into it. */
  ownShare: number;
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

/** What it saves to change over to the cheapest of the routes and not to any, as a mean over where from. */
function unevenness({ changeoverCost }: PlantMachine, routes: number[]): number {
  const savings = changeoverCost.map((row, from) => {
    const costs = routes.filter((to) => to !== from && row[to] < Infinity).map((to) => row[to]);
    return costs.length > 0 ? sum(costs) / costs.length - Math.min(...costs) : 0;
  });
  return sum(savings) / savings.length;
}

function measured(machine: PlantMachine, routes: number[]): FoundFamily {
  const [insideCost, entryCost] = meanChangeovers(machine, machine.changeoverCost, routes);
  const [insideTime, entryTime] = meanChangeovers(machine, machine.changeoverTime, routes);
  const mean = (part: "setupCost" | "setupTime"): number =>
    routes.reduce((total, route) => total + machine.routes[route][part], 0) / routes.length;
  const byTime = mean("setupCost") === 0 ? (insideTime + mean("setupTime")) / entryTime : Infinity;
  const ownShare = entryCost > 0 ? (insideCost + mean("setupCost")) / entryCost : byTime;
  return { routes, insideCost, insideTime, ownShare };
}

function findFamilies(machine: PlantMachine): FoundFamily[] {
  const { ownShare, mostRoutes, favourOfSize, mostUneven } = FAMILY_VISITS;
  const isLoose = (family: FoundFamily): boolean =>
    family.ownShare <= ownShare.loose && unevenness(machine, family.routes) <= mostUneven * family.insideCost;
  // Tight families go first and largest first. A loose one must not swallow two clear ones, nor fall into chance pairs.
  const rank = (family: FoundFamily): number =>
    family.ownShare <= ownShare.tight
      ? -family.routes.length
      : family.ownShare / family.routes.length ** favourOfSize;
  const taken = new Set<number>();
  return familiesOf(machine)
    .reverse()
    .filter((routes) => routes.length <= mostRoutes)
    .map((routes) => measured(machine, routes))
    .filter((family) => family.ownShare <= ownShare.tight || isLoose(family))
    .sort((a, b) => rank(a) - rank(b))
    .filter(({ routes }) => {
      if (routes.some((route) => taken.has(route))) return false;
      for (const route of routes) taken.add(route);
      return true;
    });
}

/** By the table of changeovers, which the parts of a plant share with the whole. */
const known = new WeakMap<number[][], FoundFamily[]>();

/** No route is in two of them. */
export function routeFamiliesOf(machine: PlantMachine): FoundFamily[] {
  if (!known.has(machine.changeoverCost)) known.set(machine.changeoverCost, findFamilies(machine));
  return known.get(machine.changeoverCost)!;
}

/** Those inside which changing over is nearly free. */
export function tightFamiliesOf(machine: PlantMachine): RouteFamily[] {
  return routeFamiliesOf(machine).filter(({ ownShare }) => ownShare <= FAMILY_VISITS.ownShare.tight);
}

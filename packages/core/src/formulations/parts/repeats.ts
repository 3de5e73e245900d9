import { range } from "../../numbers.ts";
import { onceFor } from "../../problem/once-for.ts";
import type { PlantMachine, PlantRoute } from "../../problem/plant.ts";
import { timeAvailable } from "./machine-time.ts";

/** By route, whether passing through it is ever cheaper or quicker than a direct changeover or start-up. */
const shortcutsOf = onceFor((machine: PlantMachine): boolean[] => {
  const cost = [...machine.changeoverCost, machine.startUpCost];
  const time = [...machine.changeoverTime, machine.startUpTime];
  const routes = range(machine.routes.length);
  const origins = [...routes, cost.length - 1];
  const beats = (table: number[][], a: number, via: number, b: number): boolean =>
    (table[a][via] + table[via][b]) * (1 + 1e-12) < table[a][b];
  const helps = (a: number, via: number, b: number): boolean =>
    cost[a][via] + cost[via][b] < Infinity && (beats(cost, a, via, b) || beats(time, a, via, b));
  return routes.map((via) => origins.some((a) => routes.some((b) => helps(a, via, b))));
});

export function isShortcut(machine: PlantMachine, route: number): boolean {
  return shortcutsOf(machine)[route];
}

/**
 * How often some optimal plan changes over to a route in a period, at most. A second visit to a route that is no
 * shortcut can be dropped, and its lots moved to the other visit. A shortcut is needed once for each route at most,
 * since a loop between two lots that are needed can be cut out.
 */
export function mostEntries(machine: PlantMachine, period: number, route: number): number {
  if (!isShortcut(machine, route)) return 1;
  const { setupTime, minLot, unitTime } = machine.routes[route];
  const quickest = setupTime + minLot * unitTime;
  // The last run of a period may reach its minimum later.
  const thatFit =
    quickest > 0
      ? Math.floor(timeAvailable(machine, period) / quickest + 1e-9) + Number(machine.spans)
      : Infinity;
  return Math.min(machine.routes.length, Math.ceil(machine.maxLots / 2), thatFit);
}

/** The most that minimum lots can force a route to make in a period. */
export function mostForced(machine: PlantMachine, period: number, route: number): number {
  const { minLot } = machine.routes[route];
  return minLot && minLot * (mostEntries(machine, period, route) + Number(machine.spans));
}

/** Whether a route's largest lot matters beyond how its quantity is listed: one more lot costs something. */
export function paysForRepeats(
  { maxLots }: PlantMachine,
  { maxLot, setupTime, setupCost }: PlantRoute,
): boolean {
  return maxLot < Infinity && (setupTime > 0 || setupCost > 0 || maxLots < Infinity);
}

/** How many lots of at most `maxLot` hold a quantity; at least one. */
export function lotsToHold(quantity: number, maxLot: number): number {
  return Math.max(1, Math.ceil(quantity / maxLot - 1e-7) || 1);
}

/** Whether a new lot of the route can ever reach its minimum. */
export function canBegin({ spans }: PlantMachine, { minLot, maxLot }: PlantRoute): boolean {
  return minLot <= maxLot * (1 + 1e-9) || (spans && maxLot > 0);
}

export function hasRepeats(machine: PlantMachine): boolean {
  return machine.routes.some((route) => paysForRepeats(machine, route));
}

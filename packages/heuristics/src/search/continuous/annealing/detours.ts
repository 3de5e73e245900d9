import { canBegin, clamp, type Plant, type PlantMachine, range, sum } from "@lotsmith/core";
import { MOVES } from "../../tuning/continuous.ts";

/** Only settles ties in cost. */
const TIME_PRICE = 1e-6;

/** A way from one product to another through minimum lots of others, cheaper than the direct changeover. */
export interface Detour {
  via: number[];
  /** Of all its changeovers and setups, without the last lot's setup. */
  cost: number;
  time: number;
  /** The direct changeover is forbidden, or no better in any way. */
  isAlwaysBest: boolean;
}

/** `[from × routes + to]`. Empty where changeovers keep the triangle inequality. */
export type Detours = (Detour | undefined)[];

/** By a machine's table of costs, which a part of a plant shares with the whole. */
const cache = new WeakMap<number[][], Detours>();

/** By route, a guess at what a minimum lot that nobody asked for costs in stock and in time. */
function stopCosts(plant: Plant, machine: PlantMachine): number[] {
  const { routes, capacity, changeoverCost } = machine;
  const allowed = changeoverCost.flat().filter(Number.isFinite);
  const timePrice =
    TIME_PRICE +
    (MOVES.changeoversWorthAPeriod * sum(allowed)) / allowed.length / (Math.max(...capacity) || 1);
  return routes.map((route) => {
    const { product, minLot, unitTime, setupCost, setupTime } = route;
    if (!canBegin(machine, route) || route.first > 0 || route.last < plant.periods - 1) return Infinity;
    const { holdingCost, demand } = plant.products[product];
    const periodsHeld = clamp((minLot * plant.periods) / sum(demand) || 1, 1, plant.periods);
    return setupCost + minLot * (holdingCost * periodsHeld + timePrice * unitTime) + TIME_PRICE * setupTime;
  });
}

/** Floyd and Warshall's method. `[from][to]` is the next route on the way. */
function nextSteps(plant: Plant, machine: PlantMachine): number[][] {
  const { routes, changeoverCost, changeoverTime } = machine;
  const length = changeoverCost.map((row, a) =>
    row.map((cost, b) => cost + TIME_PRICE * changeoverTime[a][b]),
  );
  const next = routes.map(() => range(routes.length));
  stopCosts(plant, machine).forEach((stop, via) => {
    for (let a = 0; a < routes.length; a++) {
      for (let b = 0; b < routes.length; b++) {
        const through = length[a][via] + stop + length[via][b];
        if (!(through < length[a][b] * (1 - 1e-12))) continue;
        length[a][b] = through;
        next[a][b] = next[a][via];
      }
    }
  });
  return next;
}

function detourBetween(
  machine: PlantMachine,
  next: number[][],
  from: number,
  to: number,
): Detour | undefined {
  const { routes, changeoverCost, changeoverTime } = machine;
  const via: number[] = [];
  for (let at = next[from][to]; at !== to && via.length < routes.length; at = next[at][to]) via.push(at);
  if (via.length === 0) return undefined;
  const stops = [from, ...via];
  const total = (matrix: number[][]): number => sum(stops.map((route, k) => matrix[route][via[k] ?? to]));
  const cost = total(changeoverCost) + sum(via.map((route) => routes[route].setupCost));
  const time = total(changeoverTime) + sum(via.map((route) => routes[route].setupTime));
  const isFree = machine.maxLots === Infinity && via.every((route) => routes[route].minLot === 0);
  const isAlwaysBest = changeoverCost[from][to] === Infinity || (isFree && time <= changeoverTime[from][to]);
  return { via, cost, time, isAlwaysBest };
}

function machineDetours(plant: Plant, machine: PlantMachine): Detours {
  const count = machine.routes.length;
  // A detour is one step in one period, which a changeover that begins ahead is not.
  if (count > MOVES.mostRoutesForDetours || machine.spans) return [];
  const next = nextSteps(plant, machine);
  const detours = range(count).flatMap((from) =>
    range(count).map((to) => detourBetween(machine, next, from, to)),
  );
  return detours.some(Boolean) ? detours : [];
}

/**
 * By machine. With the lots of a detour implied rather than listed, one move can change a sequence and the
 * detours around it together, where separate moves would have to pass through a far dearer plan.
 */
export function detoursOf(plant: Plant, machines: readonly PlantMachine[] = plant.machines): Detours[] {
  return machines.map((machine) => {
    if (!cache.has(machine.changeoverCost)) cache.set(machine.changeoverCost, machineDetours(plant, machine));
    return cache.get(machine.changeoverCost)!;
  });
}

import { range } from "../../numbers.ts";
import { onceFor } from "../../problem/once-for.ts";
import type { PlantMachine, PlantRoute } from "../../problem/plant.ts";

/**
 * Twins are routes of one family that share its setup: changing between them is free, every other changeover is the
 * same for each, and a lot of one costs nothing by itself. Being set up for one is being set up for all.
 */
export interface Twins {
  /** By route, the first of its twins, which stands for them all; itself if it has none. */
  leaderOf: number[];
  /** By route, the twins that it stands for, without itself. */
  followersOf: number[][];
  areAny: boolean;
}

function isPlain({ minLot, maxLot, setupTime, setupCost, changeCost, first, last }: PlantRoute): boolean {
  const isAlwaysOpen = first === 0 && last === changeCost.length - 1;
  return (
    isAlwaysOpen &&
    minLot + setupTime + setupCost === 0 &&
    maxLot === Infinity &&
    changeCost.every((cost) => cost === 0)
  );
}

function changeAlike(machine: PlantMachine, a: number, b: number): boolean {
  const same = (table: number[][], startUp: number[]): boolean =>
    table[a][b] === 0 &&
    startUp[a] === startUp[b] &&
    table.every((row, other) => row[a] === row[b] && table[a][other] === table[b][other]);
  return (
    same(machine.changeoverCost, machine.startUpCost) && same(machine.changeoverTime, machine.startUpTime)
  );
}

export const twinsOf = onceFor((machine: PlantMachine): Twins => {
  const { routes, maxLots, spans } = machine;
  const leaderOf = range(routes.length);
  const followersOf = routes.map((): number[] => []);
  const leaders: number[] = [];
  for (const route of maxLots === Infinity && !spans ? range(routes.length) : []) {
    if (!isPlain(routes[route])) continue;
    leaderOf[route] = leaders.find((leader) => changeAlike(machine, leader, route)) ?? route;
    (leaderOf[route] === route ? leaders : followersOf[leaderOf[route]]).push(route);
  }
  return { leaderOf, followersOf, areAny: followersOf.some((followers) => followers.length > 0) };
});

/** Whether all its routes are twins that start up for free, so that it is always set up for everything. */
export function needsNoSetup(machine: PlantMachine): boolean {
  const { followersOf, areAny } = twinsOf(machine);
  return (
    areAny &&
    followersOf[0].length + 1 === machine.routes.length &&
    machine.startUpCost[0] + machine.startUpTime[0] === 0
  );
}

import { range } from "@lotsmith/core";
import type { Line } from "../line.ts";
import type { Stops } from "./stops.ts";
import type { Terrain, Walk } from "./walk.ts";

/** A lot that is pinned, or whose product is held. */
export interface KeptLot {
  route: number;
  quantity: number;
}

/** By period. */
export function keptLotsOn(line: Line, firstHeld: number): KeptLot[][] {
  const { routes } = line.machine;
  return range(line.counts.length).map((period) =>
    [...line.sequence(period)]
      .filter((route) => routes[route].product >= firstHeld || routes[route].pinned[period] > 0)
      .map((route) => ({ route, quantity: line.quantity(period, route) })),
  );
}

export function walkOn(line: Line, { stopOf }: Stops): Walk {
  return range(line.counts.length).map((period) =>
    [...line.sequence(period)].map((route) => stopOf[route]).filter((stop, at, all) => stop !== all[at - 1]),
  );
}

/**
 * Replaces a line's lots. Each visit gets those that are kept, and a stand-in for each of its `free` routes, which are by
 * stop. Stand-ins hold its place and its time, or the first products to be planned would find the machine idle.
 */
export function layWalk(walk: Walk, line: Line, terrain: Terrain, free: number[][], kept: KeptLot[][]): void {
  const { stops, outlook } = terrain;
  const next = new Int32Array(stops.count).fill(walk.length);
  line.empty();
  for (let period = walk.length - 1; period >= 0; period--) {
    const add = (route: number, quantity: number): void => {
      if (!line.has(period, route)) line.insert(period, line.counts[period], route, quantity);
    };
    for (const stop of walk[period]) {
      const time = outlook.time[outlook.rowOf(period, stop) + next[stop]] / free[stop].length;
      next[stop] = period;
      for (const { route, quantity } of kept[period]) if (stops.stopOf[route] === stop) add(route, quantity);
      for (const route of free[stop]) {
        const { unitTime, setupTime, pinned } = line.machine.routes[route];
        const making = time - setupTime - stops.families[stop].insideTime;
        if (pinned[period] === 0) add(route, unitTime > 0 && making > 0 ? making / unitTime : 0);
      }
    }
    for (const { route, quantity } of kept[period]) add(route, quantity);
  }
}

import type { Outlook } from "./outlook.ts";
import type { Stops } from "./stops.ts";

/** By period, the stops that a machine visits, in running order. */
export type Walk = number[][];

/** For a period that starts where the one before ended. */
export const GOES_ON = -1;

/** What a machine's walks cost. Arrays are by period. */
export interface Terrain {
  stops: Stops;
  outlook: Outlook;
  /** Of changeover time. */
  timePrices: Float64Array;
  /** The stop that a period starts from, or `GOES_ON`. */
  starts: Int32Array;
  /** What a period's load costs beyond the prices. It is least at `freeLoad`. */
  surcharge(period: number, load: number): number;
  freeLoad: Float64Array;
}

/** What is left to pay for a period whose first stop and load are known. */
export function costOfBeginning(terrain: Terrain, period: number, first: number, load: number): number {
  const { count, excess, time } = terrain.stops;
  if (terrain.starts[period] === GOES_ON) return terrain.surcharge(period, load);
  const link = first * (count + 1) + terrain.starts[period];
  return (
    excess[link] + terrain.timePrices[period] * time[link] + terrain.surcharge(period, load + time[link])
  );
}

/**
 * Up to a constant of the terrain. A changeover takes time in the period of the stop that it leaves, and a second
 * visit to a stop in a period only pays for getting there.
 */
export function costOf(walk: Walk, terrain: Terrain): number {
  const { stops, outlook, timePrices, starts } = terrain;
  const { count, excess, time, usualCost } = stops;
  const next = new Int32Array(count).fill(walk.length);
  let [cost, to] = [0, count];
  for (let period = walk.length - 1; period >= 0; period--) {
    const entryOf = (stop: number): number => outlook.rowOf(period, stop) + next[stop];
    let load = 0;
    for (const stop of walk[period].toReversed()) {
      const link = to * (count + 1) + stop;
      cost += excess[link] + timePrices[period] * time[link];
      cost += next[stop] === period ? usualCost[stop] : outlook.visiting[entryOf(stop)];
      load += time[link] + outlook.time[entryOf(stop)];
      [next[stop], to] = [period, stop];
    }
    for (let stop = 0; stop < count; stop++) cost += outlook.passing[entryOf(stop)];
    cost += costOfBeginning(terrain, period, to, load);
    if (starts[period] !== GOES_ON) to = count;
  }
  return cost;
}

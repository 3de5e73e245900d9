import type { Plant } from "@lotsmith/core";
import type { Annealer } from "./annealer.ts";
import { sizeOf, wholePlant } from "./region.ts";

/** When this share of moves climbs a whole temperature, plans are about to lose their shape, on any plant tried. */
const MELTING_ACTIVITY = 0.022;
const HEATING_FACTOR = 3;
const MOVES_PER_STAGE = 1200;
const MOST_STAGES = 20;
/** Below this share of the melting temperature, hardly a move is accepted. */
const FROZEN = 1 / 30;
/** Small costs of stock may melt first, while a sequence stays frozen up to this share of a usual lot's cost. */
const SEQUENCES_MELT = 0.35;

export interface Temperatures {
  melting: number;
  frozen: number;
}

/** Warms a plan that has settled until it begins to melt, and returns that temperature. It needs no cost to go by. */
function meltingTemperature(annealer: Annealer, shouldStop: () => boolean): number {
  const { plan } = annealer;
  const guess = (Math.abs(plan.cost) || 1) / sizeOf(plan.plant, wholePlant(plan.plant));
  const activityAt = (temperature: number): number => {
    const { climbs } = annealer;
    annealer.wander(temperature, MOVES_PER_STAGE);
    return (annealer.climbs - climbs) / MOVES_PER_STAGE;
  };
  let temperature = guess / 30;
  let activity = activityAt(temperature);
  // A plan that is still very dear makes the guess far too hot.
  for (let stage = 0; stage < MOST_STAGES && activity > MELTING_ACTIVITY / 4 && !shouldStop(); stage++) {
    temperature /= HEATING_FACTOR;
    activity = activityAt(temperature);
  }
  let liveliest = { temperature: guess, activity: 0 };
  for (let stage = 0; stage < MOST_STAGES && !shouldStop(); stage++) {
    const next = activityAt(temperature * HEATING_FACTOR);
    if (next > MELTING_ACTIVITY)
      return temperature * HEATING_FACTOR ** Math.max(0, (MELTING_ACTIVITY - activity) / (next - activity));
    [temperature, activity] = [temperature * HEATING_FACTOR, next];
    if (activity > 1.5 * liveliest.activity) liveliest = { temperature, activity };
  }
  // So few moves are possible that it never melts.
  return liveliest.temperature;
}

/** The median cost of beginning a lot. A mean would be swayed by huge costs that stand for "never". */
function usualLotCost({ machines }: Plant): number {
  const costs = machines.flatMap(({ changeoverCost, routes }) =>
    changeoverCost.flatMap((row) => row.map((cost, to) => cost + routes[to].setupCost)),
  );
  const paid = new Float64Array(costs.filter((cost) => cost > 0 && cost < Infinity)).sort();
  return paid[paid.length >> 1] ?? 0;
}

export function measureTemperatures(annealer: Annealer, shouldStop: () => boolean): Temperatures {
  const measured = meltingTemperature(annealer, shouldStop);
  const melting = Math.max(measured, SEQUENCES_MELT * usualLotCost(annealer.plan.plant));
  return { melting, frozen: FROZEN * Math.sqrt(measured * melting) };
}

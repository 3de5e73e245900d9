import type { Plant } from "@lotsmith/core";
import { TEMPERATURES } from "../../tuning/continuous.ts";
import type { Annealer } from "./annealer.ts";
import { choicesIn } from "./region.ts";

export interface Temperatures {
  melting: number;
  frozen: number;
}

/** Warms a plan that has settled until it begins to melt, and returns that temperature. It needs no cost to go by. */
function meltingTemperature(annealer: Annealer, shouldStop: () => boolean): number {
  const { plan } = annealer;
  const guess = (Math.abs(plan.cost) || 1) / choicesIn(plan.plant);
  const activityAt = (temperature: number): number => {
    const [{ climbs, moves }, { steps }] = [annealer, plan];
    const { movesPerStage, mostStepsPerStage } = TEMPERATURES;
    do annealer.wander(temperature, movesPerStage / 8);
    while (annealer.moves - moves < movesPerStage && plan.steps - steps < mostStepsPerStage);
    return (annealer.climbs - climbs) / (annealer.moves - moves);
  };
  let temperature = guess / 30;
  let activity = activityAt(temperature);
  // A plan that is still very dear makes the guess far too hot.
  for (
    let stage = 0;
    stage < TEMPERATURES.mostStages && activity > TEMPERATURES.meltingActivity / 4 && !shouldStop();
    stage++
  ) {
    temperature /= TEMPERATURES.heatingFactor;
    activity = activityAt(temperature);
  }
  let liveliest = { temperature: guess, activity: 0 };
  for (let stage = 0; stage < TEMPERATURES.mostStages && !shouldStop(); stage++) {
    const next = activityAt(temperature * TEMPERATURES.heatingFactor);
    if (next > TEMPERATURES.meltingActivity)
      return (
        temperature *
        TEMPERATURES.heatingFactor **
          Math.max(0, (TEMPERATURES.meltingActivity - activity) / (next - activity))
      );
    [temperature, activity] = [temperature * TEMPERATURES.heatingFactor, next];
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
  const melting = Math.max(measured, TEMPERATURES.sequencesMelt * usualLotCost(annealer.plan.plant));
  return { melting, frozen: TEMPERATURES.frozen * Math.sqrt(measured * melting) };
}

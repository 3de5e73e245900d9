import { type Plant, runsInAnyOrder } from "@lotsmith/core";
import { TEMPERATURES } from "../../tuning/continuous.ts";
import type { Annealer } from "./annealer.ts";
import { livesOnOrders } from "./order-moves.ts";
import { choicesIn } from "./region.ts";

export interface Temperatures {
  melting: number;
  frozen: number;
}

/** Warms a plan that has settled until it begins to melt, and returns that temperature. It needs no cost to go by. */
function meltingTemperature(annealer: Annealer, shouldStop: () => boolean, movesPerStage: number): number {
  const { plan } = annealer;
  const guess = (Math.abs(plan.cost) || 1) / choicesIn(plan.plant);
  const activityAt = (temperature: number): number => {
    const [{ climbs, moves }, { steps }] = [annealer, plan];
    do annealer.wander(temperature, movesPerStage / 8);
    while (annealer.moves - moves < movesPerStage && plan.steps - steps < TEMPERATURES.mostStepsPerStage);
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

/** Of the amounts that are paid. A mean would be swayed by huge ones that stand for "never". */
function median(amounts: number[]): number {
  const paid = new Float64Array(amounts.filter((amount) => amount > 0 && amount < Infinity)).sort();
  return paid[paid.length >> 1] ?? 0;
}

/** What it usually costs to begin a lot, where the sequence matters. */
function usualLotCost({ machines }: Plant): number {
  return median(
    machines
      .filter((machine) => !runsInAnyOrder(machine))
      .flatMap(({ changeoverCost, routes }) =>
        changeoverCost.flatMap((row) => row.map((cost, to) => cost + routes[to].setupCost)),
      ),
  );
}

function usualRevenue(plant: Plant): number {
  return livesOnOrders(plant) ? median(plant.orders.map(({ revenue }) => revenue[0])) : 0;
}

export function measureTemperatures(
  annealer: Annealer,
  shouldStop: () => boolean,
  movesPerStage = TEMPERATURES.movesPerStage,
): Temperatures {
  const { plant } = annealer.plan;
  const { sequencesMelt, ordersMelt, frozen } = TEMPERATURES;
  const least = Math.max(sequencesMelt * usualLotCost(plant), ordersMelt * usualRevenue(plant));
  const reached = meltingTemperature(annealer, shouldStop, movesPerStage);
  // A measure that was cut short may be far off either way.
  const measured = shouldStop() && least > 0 ? least : reached;
  const melting = Math.max(measured, least);
  return { melting, frozen: frozen * Math.sqrt(measured * melting) };
}

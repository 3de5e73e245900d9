import { netStockOf, type Plant, roomTaken, type Schedule, usesFeature } from "@lotsmith/core";
import { RENT } from "../../tuning/continuous.ts";
import { scheduleOf } from "./plan-transfer.ts";
import type { AnnealingContext } from "./annealing-context.ts";
import { adjustedRent, usualRent } from "../sizing/rent.ts";

export function needsRent(plant: Plant): boolean {
  return (
    usesFeature(plant, "a warehouse limit") &&
    plant.products.length * plant.periods > RENT.mostCoupledStockLevels
  );
}

export function noRent(plant: Plant): number[] {
  return plant.warehouseCapacity.map(() => 0);
}

/**
 * Anneals a large plant with the warehouse priced instead of limited (a Lagrangian relaxation), which keeps each
 * move local. The result has the right shape, and wants sizing under the real limit.
 */
export function annealWithRent(
  context: AnnealingContext,
  start: Schedule,
  hot: number,
  end: number,
): Schedule {
  const { plant, meter, whole, tuning, size } = context;
  let rent = tuning.rent ?? noRent(context.plant);
  let annealer = context.open(start, rent);
  const progress = meter.until(end);
  for (let stage = 1; ; stage++) {
    const stageProgress = (): number => (progress() < stage / RENT.stages ? progress() : 1);
    annealer.cool(whole, { hot, cold: tuning.frozen, progress: stageProgress, relaxedUntil: Infinity });
    const schedule = scheduleOf(annealer.plan);
    const next = adjustedRent(plant, rent, roomTaken(plant, netStockOf(plant, schedule)), usualRent(plant));
    const isSettled = next.every((price, period) => price === rent[period]);
    context.tuning = { ...tuning, rent: next };
    // A first anneal is of no use until its rent is about right, even if that takes longer than was meant.
    const mayEnd = isSettled || tuning.rent !== undefined || stage >= RENT.fewestFirstStages;
    if (meter.isStopped || (progress() >= 1 && mayEnd)) return schedule;
    if (!isSettled) annealer = context.open(schedule, (rent = next));
    if (progress() >= 1) annealer.wander(tuning.frozen, size);
  }
}

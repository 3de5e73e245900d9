import { netStockOf, clamp, type Plant, type Schedule, sum, roomTaken, usesFeature } from "@lotsmith/core";
import { RENT } from "../../tuning/continuous.ts";
import { scheduleOf } from "./plan-transfer.ts";
import type { AnnealingContext } from "./annealing-context.ts";

export function needsRent(plant: Plant): boolean {
  return (
    usesFeature(plant, "a warehouse limit") &&
    plant.products.length * plant.periods > RENT.mostCoupledStockLevels
  );
}

export function noRent(plant: Plant): number[] {
  return plant.warehouseCapacity.map(() => 0);
}

/** Raises the rent where the warehouse overflows and lowers it where there is room. */
function adjustedRent({ plant, tuning }: AnnealingContext, schedule: Schedule, rent: number[]): number[] {
  const stored = roomTaken(plant, netStockOf(plant, schedule));
  const holdingCost =
    sum(plant.products.map((product) => product.holdingCost / product.room)) / plant.products.length;
  return rent.map((price, period) => {
    const room = plant.warehouseCapacity[period];
    if (room === Infinity || stored[period] === 0) return 0;
    // Stock falls about as the square root of the cost of keeping it, so this goes half way.
    const base = holdingCost || tuning.melting / stored[period];
    return Math.max(0, (base + price) * clamp(stored[period] / room, 0.5, 2) - base);
  });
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
  const { meter, whole, tuning, size } = context;
  let rent = tuning.rent ?? noRent(context.plant);
  let annealer = context.open(start, rent);
  const progress = meter.until(end);
  for (let stage = 1; ; stage++) {
    const stageProgress = (): number => (progress() < stage / RENT.stages ? progress() : 1);
    annealer.cool(whole, { hot, cold: tuning.frozen, progress: stageProgress, relaxedUntil: Infinity });
    const schedule = scheduleOf(annealer.plan);
    const next = adjustedRent(context, schedule, rent);
    const isSettled = next.every((price, period) => price === rent[period]);
    context.tuning = { ...tuning, rent: next };
    // A first anneal is of no use until its rent is about right, even if that takes longer than was meant.
    const mayEnd = isSettled || tuning.rent !== undefined || stage >= RENT.fewestFirstStages;
    if (meter.isStopped || (progress() >= 1 && mayEnd)) return schedule;
    if (!isSettled) annealer = context.open(schedule, (rent = next));
    if (progress() >= 1) annealer.wander(tuning.frozen, size);
  }
}

import type { Schedule } from "@lotsmith/core";
import { searchTask } from "../../../run/portfolio/job.ts";
import { REHEATS } from "../../tuning/continuous.ts";
import type { Annealer } from "./annealer.ts";
import { Donor } from "./donor.ts";
import { randomRegion, sizeOf } from "./region.ts";
import { type AnnealingInput, type AnnealingOutput, AnnealingContext } from "./annealing-context.ts";

function mergePatches({ meter }: AnnealingContext, annealer: Annealer, donors: Donor[]): void {
  for (const donor of donors) {
    if (meter.isStopped) return;
    for (const patch of donor.patches()) {
      donor.givePatch(patch);
      if (annealer.plan.settle(annealer.plan.cost)) annealer.keepIfBest();
    }
  }
}

function cross({ plant, random, meter }: AnnealingContext, annealer: Annealer, donors: Donor[]): void {
  const cells = plant.machines.length * plant.periods;
  const progress = meter.until(REHEATS.crossingShare);
  for (let tries = REHEATS.crossingsPerCell * cells * donors.length; tries > 0 && progress() < 1; tries--) {
    const size = random.magnitude([2, Math.min(cells, 8 * plant.periods)]);
    random.pick(donors).give(randomRegion(plant, size, random));
    if (annealer.plan.settle(annealer.plan.cost)) annealer.keepIfBest();
  }
  annealer.returnToBest();
}

function reheat(
  { plant, random, meter, tuning }: AnnealingContext,
  annealer: Annealer,
  donors: Donor[],
): void {
  const region = randomRegion(plant, random.magnitude(REHEATS.regionCells), random);
  const isCrossed = donors.length > 0 && random.chance(REHEATS.crossedReheats);
  if (isCrossed) {
    random.pick(donors).give(region);
    annealer.plan.settle(Infinity);
  }
  const firstMove = annealer.moves;
  const moves = sizeOf(plant, region) * random.magnitude(REHEATS.movesPerChoice);
  const effortUsed = meter.until(1);
  annealer.cool(region, {
    hot: tuning.melting * (isCrossed ? REHEATS.heat[0] : random.magnitude(REHEATS.heat)),
    cold: tuning.frozen,
    progress: () => Math.max((annealer.moves - firstMove) / moves, effortUsed()),
    relaxedUntil: random.fraction(),
  });
  annealer.returnToBest();
}

/** Improves a plan part by part: by taking parts of other plans, and by annealing one region at a time. */
export const reheating = searchTask<
  AnnealingInput & { start: Schedule; donors: Schedule[] },
  AnnealingOutput
>("crossing and reheating", (input, task) => {
  const context = new AnnealingContext(input, task);
  const annealer = context.open(input.start);
  const donors = input.donors.map((schedule) => new Donor(annealer.plan, schedule));
  context.meter.restart();
  mergePatches(context, annealer, donors);
  cross(context, annealer, donors);
  while (context.meter.progress < 1) reheat(context, annealer, donors);
  return context.finish(annealer);
});

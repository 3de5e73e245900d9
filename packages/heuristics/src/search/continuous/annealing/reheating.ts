import type { Schedule } from "@lotsmith/core";
import { searchTask } from "../../../run/portfolio/job.ts";
import type { Annealer } from "./annealer.ts";
import { Donor } from "./donor.ts";
import { randomRegion, sizeOf } from "./region.ts";
import { type AnnealingInput, type AnnealingOutput, AnnealingContext } from "./annealing-context.ts";

/** Reheats are drawn from these ranges. Heat is in melting temperatures. */
const REGION_CELLS = [4, 64] as const;
const HEAT = [0.15, 1] as const;
const MOVES_PER_CHOICE = [10, 120] as const;
/** The share of the effort that may go to trying parts of other plans as they are. */
const CROSSING_SHARE = 0.25;
const CROSSINGS_PER_CELL = 4;
/** The share of reheats that begin from another plan's part, and only mend its edges. */
const CROSSED_REHEATS = 0.25;

function cross({ plant, random, meter }: AnnealingContext, annealer: Annealer, donors: Donor[]): void {
  const cells = plant.machines.length * plant.periods;
  const progress = meter.until(CROSSING_SHARE);
  for (let tries = CROSSINGS_PER_CELL * cells * donors.length; tries > 0 && progress() < 1; tries--) {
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
  const region = randomRegion(plant, random.magnitude(REGION_CELLS), random);
  const isCrossed = donors.length > 0 && random.chance(CROSSED_REHEATS);
  if (isCrossed) {
    random.pick(donors).give(region);
    annealer.plan.settle(Infinity);
  }
  const firstMove = annealer.moves;
  const moves = sizeOf(plant, region) * random.magnitude(MOVES_PER_CHOICE);
  const effortUsed = meter.until(1);
  annealer.cool(region, {
    hot: tuning.melting * (isCrossed ? HEAT[0] : random.magnitude(HEAT)),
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
  cross(context, annealer, donors);
  while (context.meter.progress < 1) reheat(context, annealer, donors);
  return context.finish(annealer);
});

import type { Random, Schedule } from "@lotsmith/core";
import { searchTask } from "../portfolio/activity.ts";
import type { Annealer } from "./annealer.ts";
import { Donor } from "./crossing.ts";
import { scheduleOf } from "./plan-transfer.ts";
import { randomRegion, sizeOf } from "./region.ts";
import { needsSketching, sketch } from "./sketch.ts";
import { meltingTemperature } from "./temperature.ts";
import { type AnnealingInput, type AnnealingOutput, FROZEN, NO_LOTS, Workshop } from "./workshop.ts";

/** The share of an anneal in which lots need not be whole batches. */
const RELAXED_SHARE = 0.75;
/** The share of the effort on a large plant that goes to its sketch. */
const SKETCH_SHARE = 0.95;
/** Greedy moves for each choice in the plant, after which a plan has its rough shape. */
const SETTLING_MOVES = 4;
/** A start is only warmed, so that it keeps its shape. */
const START_HEAT = 0.15;

/** Reheats are drawn from these ranges, evenly on a log scale. */
const REGION_CELLS = [4, 64] as const;
const REHEAT = [0.15, 1] as const;
const MOVES_PER_CHOICE = [10, 120] as const;
/** The share of a polish that tries parts of other plans as they are, and of reheats that begin from such a part. */
const CROSSING_SHARE = 0.15;
const CROSSED_REHEATS = 0.25;

export function logUniform(random: Random, [least, most]: readonly [number, number]): number {
  return least * (most / least) ** random.fraction();
}

/** Anneals the whole plant for the rest of the effort. Returns whether it cooled into a valid plan. */
function annealWhole(workshop: Workshop, annealer: Annealer, heat: number): boolean {
  const { meltingTemperature: melting } = workshop.tuning;
  const progress = workshop.meter.until(1);
  annealer.cool(workshop.whole, {
    hot: heat * melting,
    cold: FROZEN * melting,
    progress,
    relaxedUntil: RELAXED_SHARE,
  });
  const endedValid = annealer.plan.isValid;
  annealer.returnToBest();
  return endedValid;
}

export interface WholeAnnealOutput extends AnnealingOutput {
  /** False suggests that the penalties are too mild. */
  endedValid: boolean;
}

function annealFrom(workshop: Workshop, start: Schedule, heat: number): WholeAnnealOutput {
  const { meltingTemperature: melting } = workshop.tuning;
  const isLarge = needsSketching(workshop.plant);
  const shaped = isLarge ? sketch(workshop, start, heat * melting, FROZEN * melting, SKETCH_SHARE) : start;
  if (workshop.meter.isStopped) return { ...workshop.finish(), endedValid: true };
  const annealer = workshop.open(shaped);
  const endedValid = annealWhole(workshop, annealer, isLarge ? FROZEN : heat);
  return { ...workshop.finish(annealer), endedValid };
}

/** Finds the plant's temperature and a first plan, from nothing or by repairing the user's start. */
export const firstPlan = searchTask<
  AnnealingInput & { start?: Schedule },
  WholeAnnealOutput & { meltingTemperature: number }
>("first plan", (input, context) => {
  const workshop = new Workshop(input, context);
  const { plant, meter, size } = workshop;
  const isLarge = needsSketching(plant);
  const annealer = workshop.open(
    input.start ?? NO_LOTS,
    isLarge ? plant.warehouseCapacity.map(() => 0) : undefined,
  );
  if (!isLarge && annealer.plan.isValid) context.offer(scheduleOf(annealer.plan));
  annealer.plan.sizer.relaxBatches();
  for (let round = 0; round < SETTLING_MOVES * 8 && !meter.isStopped; round++)
    annealer.wander(Number.MIN_VALUE, Math.ceil(size / 8));
  const settled = scheduleOf(annealer.plan);
  if (!isLarge) {
    annealer.roundToBatches();
    annealer.keepIfBest();
    if (annealer.plan.isValid) context.offer(scheduleOf(annealer.plan));
    annealer.plan.sizer.relaxBatches();
  }
  const melting = meltingTemperature(annealer, () => meter.isStopped);
  workshop.tuning = { ...input.tuning, meltingTemperature: melting };
  meter.restart();
  const output = annealFrom(workshop, input.start ?? settled, input.start ? START_HEAT : 1);
  return { ...output, meltingTemperature: melting };
});

/** Melts a plan and cools it into a new one. `heat` is in melting temperatures. */
export const annealing = searchTask<AnnealingInput & { start: Schedule; heat: number }, WholeAnnealOutput>(
  "annealing",
  (input, context) => {
    const workshop = new Workshop(input, context);
    if (needsSketching(workshop.plant)) return annealFrom(workshop, input.start, input.heat);
    const annealer = workshop.open(input.start);
    annealer.plan.sizer.relaxBatches();
    annealer.wander(input.heat * input.tuning.meltingTemperature, Math.min(4 * workshop.size, 4000));
    annealer.forget();
    const endedValid = annealWhole(workshop, annealer, input.heat);
    return { ...workshop.finish(annealer), endedValid };
  },
);

function cross(workshop: Workshop, annealer: Annealer, donors: Donor[]): void {
  const { plant, random, meter } = workshop;
  const cells = plant.machines.length * plant.periods;
  const progress = meter.until(CROSSING_SHARE);
  for (let tries = 4 * cells * donors.length; tries > 0 && progress() < 1; tries--) {
    random
      .pick(donors)
      .give(randomRegion(plant, logUniform(random, [2, Math.min(cells, 8 * plant.periods)]), random));
    if (annealer.plan.settle(annealer.plan.cost)) annealer.keepIfBest();
  }
  annealer.returnToBest();
}

function reheat(workshop: Workshop, annealer: Annealer, donors: Donor[]): void {
  const { plant, random, meter, tuning } = workshop;
  const region = randomRegion(plant, logUniform(random, REGION_CELLS), random);
  const isCrossed = donors.length > 0 && random.chance(CROSSED_REHEATS);
  if (isCrossed) {
    random.pick(donors).give(region);
    annealer.plan.settle(Infinity);
  }
  const [firstMove, moves] = [annealer.moves, sizeOf(plant, region) * logUniform(random, MOVES_PER_CHOICE)];
  const timeLeft = meter.until(1);
  annealer.cool(region, {
    hot: tuning.meltingTemperature * (isCrossed ? START_HEAT : logUniform(random, REHEAT)),
    cold: tuning.meltingTemperature * FROZEN,
    progress: () => Math.max((annealer.moves - firstMove) / moves, timeLeft()),
    relaxedUntil: random.fraction(),
  });
  annealer.returnToBest();
}

/** Improves a plan part by part: by taking parts of other plans, and by annealing one region at a time. */
export const reheating = searchTask<
  AnnealingInput & { start: Schedule; donors: Schedule[] },
  AnnealingOutput
>("crossing and reheating", (input, context) => {
  const workshop = new Workshop(input, context);
  const annealer = workshop.open(input.start);
  const donors = input.donors.map((schedule) => new Donor(annealer.plan, schedule));
  cross(workshop, annealer, donors);
  while (workshop.meter.progress < 1) reheat(workshop, annealer, donors);
  return workshop.finish(annealer);
});

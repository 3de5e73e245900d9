import type { Schedule } from "@lotsmith/core";
import { searchTask } from "../portfolio/activity.ts";
import type { Annealer } from "./annealer.ts";
import { needsSketching, sketch } from "./sketch.ts";
import { type AnnealingInput, type AnnealingOutput, Workshop } from "./workshop.ts";

/** The share of an anneal in which lots need not be whole batches. */
const RELAXED_SHARE = 0.75;
/** The share of the effort on a large plant that goes to its sketch. */
const SKETCH_SHARE = 0.95;
/** Hot moves for each choice in the plant, after which little is left of the plan that was melted. */
const MELTING_MOVES = 4;

export interface WholeAnnealOutput extends AnnealingOutput {
  /** False suggests that the penalties are too mild. */
  endedValid: boolean;
  rent?: number[];
}

function coolToEnd(workshop: Workshop, annealer: Annealer, hot: number): WholeAnnealOutput {
  const { whole, meter, tuning } = workshop;
  annealer.cool(whole, { hot, cold: tuning.frozen, progress: meter.until(1), relaxedUntil: RELAXED_SHARE });
  const endedValid = annealer.plan.isValid;
  annealer.returnToBest();
  return { ...workshop.finish(annealer), endedValid, rent: tuning.rent };
}

/** Anneals the whole plant for the rest of the effort. `heat` is in melting temperatures. */
export function annealFrom(workshop: Workshop, start: Schedule, heat: number): WholeAnnealOutput {
  const { melting, frozen } = workshop.tuning;
  if (!needsSketching(workshop.plant)) return coolToEnd(workshop, workshop.open(start), heat * melting);
  const shape = sketch(workshop, start, heat * melting, SKETCH_SHARE);
  if (workshop.meter.isStopped) return { ...workshop.finish(), endedValid: true };
  return coolToEnd(workshop, workshop.open(shape), frozen);
}

/** Melts a plan and cools it into a new one, which is the result even if it is worse. */
export const annealing = searchTask<AnnealingInput & { start: Schedule; heat: number }, WholeAnnealOutput>(
  "annealing",
  ({ start, heat, ...input }, context) => {
    const workshop = new Workshop(input, context);
    if (needsSketching(workshop.plant)) return annealFrom(workshop, start, heat);
    const annealer = workshop.open(start);
    const hot = heat * input.tuning.melting;
    const melted = (): number =>
      Math.max(annealer.moves / (MELTING_MOVES * workshop.size), 10 * workshop.meter.progress);
    annealer.cool(workshop.whole, { hot, cold: hot, progress: melted, relaxedUntil: Infinity });
    annealer.forget();
    return coolToEnd(workshop, annealer, hot);
  },
);

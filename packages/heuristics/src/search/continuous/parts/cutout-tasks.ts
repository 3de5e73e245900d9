import { Random, type Schedule } from "@lotsmith/core";
import { type JobResult, searchTask } from "../../../run/portfolio/job.ts";
import type { TaskContext } from "../../../run/task.ts";
import { tieWeights } from "../../shared/ties.ts";
import { CAMPAIGNS } from "../../tuning/continuous.ts";
import { AnnealingContext, type AnnealingInput } from "../annealing/annealing-context.ts";
import { detoursOf } from "../annealing/detours.ts";
import { type Effort, Meter } from "../../shared/effort.ts";
import { scheduleOf } from "../annealing/plan-transfer.ts";
import { measureTemperatures, type Temperatures } from "../annealing/temperature.ts";
import { coolTies } from "../annealing/tie-anneal.ts";
import type { WorkingPlan } from "../annealing/working-plan.ts";
import { Draft } from "../drafting/draft.ts";
import { type Cutout, openCutout, type Part } from "./cutout.ts";
import { type Heat } from "../../shared/cooling-curve.ts";

export interface CutoutResult extends JobResult {
  /** The cutout's new lots and deliveries. */
  changed: Schedule;
}

function open({ plant }: TaskContext, cutout: Cutout): Part {
  // Found on the whole plant, so that they do not depend on which part this worker met first.
  detoursOf(
    plant,
    cutout.machines.map((machine) => plant.machines[machine]),
  );
  return openCutout(plant, cutout);
}

function timePricesOf({ plant, sizer }: WorkingPlan): Float64Array[] {
  return plant.machines.map((_, machine) =>
    Float64Array.from(plant.periodIds, (__, period) => Math.max(0, sizer.timePrice(machine, period))),
  );
}

export interface DraftInput {
  effort: Effort;
  seed: number;
  /** In usual costs of a lot. */
  heat: Heat;
  /** The share of the usual stiffness with which it charges for time. */
  stiffness: number;
  timePrices: Float64Array[];
  rent: number[];
}

export const redrafting = searchTask<
  DraftInput & { cutout: Cutout },
  CutoutResult & Pick<DraftInput, "timePrices">
>("drafting in parts", ({ cutout, effort, seed, heat, stiffness, timePrices, rent }, task) => {
  const meter = new Meter(effort, task);
  const { plant, start, firstHeld, inWhole } = openCutout(task.plant, cutout);
  const draft = new Draft(plant, start, new Random(seed), { timePrices, rent, firstHeld, plansWalks: true });
  for (const charge of draft.charges) charge.soften(stiffness);
  meter.watch(draft);
  draft.cool(heat, () => meter.progress, task.shouldStop);
  return {
    changed: inWhole(draft.schedule()),
    timePrices: draft.charges.map(({ prices }) => prices),
    work: meter.workDone,
  };
});

interface CoolingInput extends AnnealingInput {
  cutout: Cutout;
  heat: Heat;
  rent: number[];
}

/** One stage of an anneal of the whole plant: it hands back where it got to, not the best that it met. */
export const cooling = searchTask<CoolingInput, CutoutResult>(
  "annealing in parts",
  ({ cutout, heat, rent, ...input }, task) => {
    const { plant, start, inWhole } = open(task, cutout);
    const context = new AnnealingContext(input, { plant, shouldStop: task.shouldStop });
    const annealer = context.open(start, rent);
    annealer.cool(context.whole, { ...heat, progress: context.meter.until(1), relaxedUntil: Infinity });
    return { ...context.finish(), changed: inWhole(scheduleOf(annealer.plan)) };
  },
);

export interface SizingResult extends CutoutResult {
  /** Whether the part keeps its rules, and whether its lots are then valid in the whole plant too. */
  keepsRules: boolean;
  isValid: boolean;
  temperatures?: Temperatures;
  /** By the cutout's machines, and period. */
  timePrices: Float64Array[];
}

/** A held product is not rounded here, so its part batches wait for another job. */
function holdsPartBatches({ plant }: TaskContext, { held, current }: Cutout): boolean {
  const batched = new Set(held.filter((product) => plant.products[product].batchSize > 0));
  return current.lots.some(({ product, quantity }) => {
    const batches = batched.has(product) ? quantity / plant.products[product].batchSize : 0;
    return Math.abs(batches - Math.round(batches)) > 1e-6;
  });
}

/** Sizes a cutout's lots under the real limits, and improves it without losing its shape. */
export const sizing = searchTask<AnnealingInput & { cutout: Cutout; isUrgent: boolean }, SizingResult>(
  "sizing in parts",
  ({ cutout, isUrgent, ...input }, task) => {
    const { plant, start, inWhole } = open(task, cutout);
    const context = new AnnealingContext(input, { plant, shouldStop: task.shouldStop });
    const { meter, whole, random } = context;
    const annealer = context.open(start);
    const { plan } = annealer;
    // Until the whole plan is valid, a cutout that sizing alone makes valid goes straight back.
    const isDone = isUrgent && plan.isValid;
    const mostWork = meter.workDone + CAMPAIGNS.mostWorkToMeasure;
    const isLate = (): boolean => meter.isStopped || meter.workDone > mostWork;
    const temperatures =
      isDone || input.tuning.melting > 0 ? undefined : measureTemperatures(annealer, isLate);
    const { frozen } = temperatures ?? input.tuning;
    const hasTies = tieWeights(task.plant).areCommon;
    annealer.returnToBest();
    meter.restart();
    const progress = isDone ? () => 1 : meter.until(hasTies ? 1 - CAMPAIGNS.tieShare : 1);
    annealer.cool(whole, { hot: frozen, cold: frozen * CAMPAIGNS.quench, progress, relaxedUntil: 0 });
    annealer.returnToBest();
    if (hasTies && plan.isValid && !isDone) coolTies(plan, random, meter.until(1));
    const isValid = plan.isValid && !holdsPartBatches(task, cutout);
    return {
      ...context.finish(),
      changed: inWhole(scheduleOf(plan)),
      timePrices: timePricesOf(plan),
      keepsRules: plan.isValid,
      isValid,
      temperatures,
    };
  },
);

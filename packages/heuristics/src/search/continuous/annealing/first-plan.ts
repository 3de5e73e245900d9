import type { Schedule } from "@lotsmith/core";
import { searchTask } from "../../../run/portfolio/job.ts";
import { ANNEALS, DRAFTS } from "../../tuning/continuous.ts";
import { scheduleOf } from "./plan-transfer.ts";
import { needsRent, noRent } from "./warehouse-rent.ts";
import { measureTemperatures, type Temperatures } from "./temperature.ts";
import { annealFrom, type WholeAnnealOutput } from "./whole-anneal.ts";
import { type AnnealingInput, AnnealingContext } from "./annealing-context.ts";
import { draftAfresh } from "../drafting/first-draft.ts";

export interface FirstPlanInput extends AnnealingInput {
  start?: Schedule;
  /** The most work that the run has left. */
  allowance: number;
}

export interface FirstPlanOutput extends WholeAnnealOutput {
  temperatures: Temperatures;
}

/** Finds the plant's temperatures and a first plan, from a draft or by repairing the user's start. */
export const firstPlan = searchTask<FirstPlanInput, FirstPlanOutput>(
  "first plan",
  ({ start, allowance, ...input }, task) => {
    const context = new AnnealingContext(input, task);
    const { plant, meter, size, whole } = context;
    const isLarge = needsRent(plant);
    const drafted = (sweeps: number): number =>
      Math.max(sweeps / DRAFTS.firstSweeps.small, (6 * meter.workDone) / allowance);
    const begun = start ?? draftAfresh(plant, context.random, meter, drafted).schedule();
    const annealer = context.open(begun, isLarge ? noRent(plant) : undefined);
    // However large the plant, its greedy plan must leave time for the rest.
    const settled = (): number =>
      Math.max(annealer.moves / (ANNEALS.settlingMoves * size), (3 * meter.workDone) / allowance);
    const greedy = Number.MIN_VALUE;
    annealer.cool(whole, {
      hot: greedy,
      cold: greedy,
      progress: () => (meter.isStopped ? 1 : settled()),
      relaxedUntil: Infinity,
    });
    const rough = scheduleOf(annealer.plan);
    // A planner sees something at once, and a run that is cut short still has a plan.
    const plan = isLarge || annealer.plan.sizer.isRelaxed ? context.sized(rough) : annealer.plan;
    if (plan.isValid) task.offer(scheduleOf(plan));

    const temperatures = measureTemperatures(annealer, () => meter.isStopped);
    context.tuning = { ...input.tuning, ...temperatures };
    meter.restart();
    return { ...annealFrom(context, start ?? rough, start ? ANNEALS.startHeat : 1), temperatures };
  },
);

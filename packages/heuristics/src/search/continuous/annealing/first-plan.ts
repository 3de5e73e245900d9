import type { Schedule } from "@lotsmith/core";
import { searchTask } from "../../../run/portfolio/job.ts";
import { ANNEALS, SEVERITY, SHORT_RUNS, TEMPERATURES } from "../../tuning/continuous.ts";
import { DRAFTS } from "../../tuning/drafts.ts";
import type { Annealer } from "./annealer.ts";
import { scheduleOf } from "./plan-transfer.ts";
import { oneCell } from "./region.ts";
import { needsRent, noRent } from "./warehouse-rent.ts";
import { measureTemperatures, type Temperatures } from "./temperature.ts";
import { annealFrom, type WholeAnnealOutput } from "./whole-anneal.ts";
import { type AnnealingInput, AnnealingContext } from "./annealing-context.ts";
import { draftAfresh } from "../drafting/first-draft.ts";
import { isLargeAndStaged } from "../drafting/stages.ts";

export interface FirstPlanInput extends AnnealingInput {
  start?: Schedule;
  /** The most work that the run has left. */
  allowance: number;
  /** The run is so short that its one anneal needs the time. */
  isHurried?: boolean;
}

export interface FirstPlanOutput extends WholeAnnealOutput {
  temperatures: Temperatures;
  /** How many times longer than usual a move takes, because stages or crews tie its effects together. At least 1. */
  slowness: number;
}

function slownessOf({ plan, moves }: Annealer): number {
  return plan.sizer.model.network.hasTwoEndsOnly
    ? 1
    : Math.max(1, plan.steps / (1 + moves) / ANNEALS.usualStepsInAMove);
}

const GREEDY = { hot: Number.MIN_VALUE, cold: Number.MIN_VALUE, relaxedUntil: Infinity };

const USUAL_CARE = { sweeps: DRAFTS.firstSweeps.small, movesPerStage: TEMPERATURES.movesPerStage };

/** A draft leaves a few cells at fault, and moves over the whole plant take thousands of tries to meet each. */
function mendFaults(annealer: Annealer, mustEnd: () => boolean): void {
  const { plan } = annealer;
  const { machines, periods } = plan.plant;
  for (let cell = 0; plan.faults > 0 && cell < machines.length * periods; cell++) {
    if (!plan.hasFaultIn(cell)) continue;
    const end = annealer.moves + ANNEALS.movesToMendACell;
    const progress = (): number => Number(!plan.hasFaultIn(cell) || annealer.moves >= end || mustEnd());
    annealer.cool(oneCell(plan.plant, cell), { ...GREEDY, progress });
  }
}

/** Tries again under higher penalties, since on a tight plant the next anneal may be seconds away. */
function annealUntilValid(
  context: AnnealingContext,
  start: Schedule,
  heat: number,
  allowance: number,
): WholeAnnealOutput {
  const { meter } = context;
  let result = annealFrom(context, start, heat);
  const { endedValid } = result;
  for (let left = SEVERITY.firstPlanRetries; left > 0; left--) {
    const { candidate } = result;
    if (
      !candidate ||
      candidate.isValid ||
      candidate.faults > 0 ||
      meter.isStopped ||
      meter.workDone > allowance / 4
    )
      break;
    context.tuning = { ...context.tuning, severity: SEVERITY.rise * context.tuning.severity };
    meter.restart();
    // Only at a heat that matches the penalties can a breach move from one full period to the next.
    result = annealFrom(context, candidate.schedule, heat * context.tuning.severity);
  }
  return { ...result, endedValid };
}

/** Finds the plant's temperatures and a first plan, from a draft or by repairing the user's start. */
export const firstPlan = searchTask<FirstPlanInput, FirstPlanOutput>(
  "first plan",
  ({ start, allowance, isHurried, ...input }, task) => {
    const context = new AnnealingContext(input, task);
    const { plant, meter, size, whole } = context;
    const isLarge = needsRent(plant);
    const care = isHurried ? SHORT_RUNS.firstPlan : USUAL_CARE;
    const drafted = (sweeps: number): number =>
      Math.max(sweeps / care.sweeps, (6 * meter.workDone) / allowance);
    const begun = start ?? draftAfresh(plant, context.random, meter, drafted).schedule();
    const annealer = context.open(begun, isLarge ? noRent(plant) : undefined);
    const isRough = isLargeAndStaged(plant) && !start;
    let isOffered = false;
    const settled = (): number => {
      // A planner sees something at once, and a run that is cut short still has a plan.
      if (!isOffered && !isLarge && annealer.plan.isValid && !annealer.plan.sizer.isRelaxed) {
        task.offer(scheduleOf(annealer.plan));
        isOffered = true;
      }
      // Longer drafts follow, which gain more than settling this one would.
      if (isRough && annealer.plan.isValid) return 1;
      // However large the plant, its greedy plan must leave time for the rest.
      return Math.max(annealer.moves / (ANNEALS.settlingMoves * size), (3 * meter.workDone) / allowance);
    };
    settled();
    mendFaults(annealer, () => meter.isStopped || meter.workDone > allowance);
    annealer.cool(whole, { ...GREEDY, progress: () => (meter.isStopped ? 1 : settled()) });
    const rough = scheduleOf(annealer.plan);
    const plan = isLarge || annealer.plan.sizer.isRelaxed ? context.sized(rough) : annealer.plan;
    if (plan.isValid) task.offer(scheduleOf(plan));

    const temperatures = measureTemperatures(annealer, () => meter.isStopped, care.movesPerStage);
    context.tuning = { ...input.tuning, ...temperatures };
    meter.restart();
    const slowness = slownessOf(annealer);
    if ((isRough || isHurried) && plan === annealer.plan && plan.isValid) {
      annealer.returnToBest();
      return { ...context.finish(annealer), endedValid: true, temperatures, slowness };
    }
    // Where moves are slow, an anneal this short would only undo the greedy plan.
    const heat = start || slowness > ANNEALS.mostSlownessToMelt ? ANNEALS.startHeat : 1;
    return { ...annealUntilValid(context, start ?? rough, heat, allowance), temperatures, slowness };
  },
);

import { type Plant, Random, type Schedule, usesFeature } from "@lotsmith/core";
import { type JobResult, searchTask } from "../../../run/portfolio/job.ts";
import type { TaskContext } from "../../../run/task.ts";
import { DRAFTS, STAGED_DRAFTS } from "../../tuning/drafts.ts";
import { Meter } from "../../shared/effort.ts";
import { Draft } from "./draft.ts";
import { roughPlan } from "./fit-to-time.ts";
import { choiceCount } from "./stages.ts";

const NO_LOTS: Schedule = { lots: [], deliveries: [] };

interface FreshSetting {
  /** Told the sweeps begun so far. Default: once the run is stopped. */
  mustEnd?: (sweeps: number) => boolean;
  /** It then has sweeps enough for walks, and for prices to do the work of stiffness. */
  isRestart?: boolean;
}

/** A draft from nothing. `progress` runs from 0 to 1, and is told the sweeps begun so far. */
export function draftAfresh(
  plant: Plant,
  random: Random,
  meter: Meter,
  progress: (sweeps: number) => number,
  { mustEnd = () => meter.isStopped, isRestart = false }: FreshSetting = {},
): Draft {
  const isStaged = usesFeature(plant, "components");
  const isOnlyAStart = !isStaged && choiceCount(plant) < DRAFTS.leastChoicesToShape;
  // A walk would take a stage's lots away from those of its parents and components.
  const draft = new Draft(plant, NO_LOTS, random, { isOnlyAStart, plansWalks: isRestart && !isStaged });
  const isSoft = draft.hasWalks || (isRestart && !isStaged && !isOnlyAStart);
  meter.watch(draft);
  const shouldStop = (): boolean => mustEnd(draft.sweeps);
  draft.cool(
    {
      ...(isStaged ? STAGED_DRAFTS.heat : DRAFTS.heat),
      stiffness: isSoft ? DRAFTS.softened : undefined,
    },
    () => (shouldStop() ? 1 : progress(draft.sweeps)),
    shouldStop,
  );
  return draft;
}

/**
 * A plan that comes after the run's end is lost, and the first sweep tells how fast this machine is. That sweep is never cut
 * short: it may yet be in time, and part of it is hardly better than making nothing.
 */
function timeToHandIn(meter: Meter, task: TaskContext, counted: boolean): (sweeps: number) => boolean {
  let firstSweep: number | undefined;
  const isLate = (): boolean => task.secondsLeft() < DRAFTS.handingIn * (firstSweep ??= meter.workDone);
  return (sweeps) => sweeps > 1 && (meter.isStopped || (!counted && isLate()));
}

export interface FirstDraft extends JobResult {
  schedule: Schedule;
  timePrices: Float64Array[];
  rent: number[];
}

/** For a large plant. It sees every machine at once, which shares the products out better than parts would. */
export const firstDraft = searchTask<{ mostWork: number; counted: boolean; seed: number }, FirstDraft>(
  "first draft",
  ({ mostWork, counted, seed }, task) => {
    const meter = new Meter({ work: mostWork, counted }, task);
    const progress = (sweeps: number): number =>
      Math.max(
        sweeps / DRAFTS.firstSweeps.large,
        Math.min(meter.progress, sweeps / DRAFTS.fewestFirstSweeps),
      );
    const mustEnd = timeToHandIn(meter, task, counted);
    const draft = draftAfresh(task.plant, new Random(seed), meter, progress, { mustEnd });
    const schedule = draft.schedule();
    const rough = roughPlan(task.plant, schedule);
    if (rough) task.offer(rough.schedule);
    return {
      schedule,
      timePrices: draft.charges.map(({ prices }) => prices),
      rent: draft.rent,
      work: meter.workDone,
    };
  },
);

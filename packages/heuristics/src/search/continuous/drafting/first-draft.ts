import { type Plant, Random, type Schedule, usesFeature } from "@lotsmith/core";
import { type JobResult, searchTask } from "../../../run/portfolio/job.ts";
import { DRAFTS, FAMILY_VISITS, STAGED_DRAFTS } from "../../tuning/drafts.ts";
import { Meter } from "../../shared/effort.ts";
import { scoreSchedule } from "../../shared/solve-encoding.ts";
import { Draft } from "./draft.ts";
import { fitToTime } from "./fit-to-time.ts";
import { choiceCount } from "./stages.ts";

const NO_LOTS: Schedule = { lots: [], deliveries: [] };

/** A draft from nothing. `progress` runs from 0 to 1, and is told the sweeps so far. */
export function draftAfresh(
  plant: Plant,
  random: Random,
  meter: Meter,
  progress: (sweeps: number) => number,
): Draft {
  const isStaged = usesFeature(plant, "components");
  const timesVisits = isStaged || choiceCount(plant) >= FAMILY_VISITS.leastChoices;
  const draft = new Draft(plant, NO_LOTS, random, { timesVisits });
  meter.watch(draft);
  draft.cool(
    isStaged ? STAGED_DRAFTS.heat : DRAFTS.heat,
    () => (meter.isStopped ? 1 : progress(draft.sweeps)),
    () => meter.isStopped,
  );
  return draft;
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
    const draft = draftAfresh(task.plant, new Random(seed), meter, (sweeps) =>
      Math.max(
        sweeps / DRAFTS.firstSweeps.large,
        Math.min(meter.progress, sweeps / DRAFTS.fewestFirstSweeps),
      ),
    );
    const schedule = draft.schedule();
    const rough = scoreSchedule(task.plant, fitToTime(task.plant, schedule));
    if (rough) task.offer(rough.schedule);
    return {
      schedule,
      timePrices: draft.charges.map(({ prices }) => prices),
      rent: draft.rent,
      work: meter.workDone,
    };
  },
);

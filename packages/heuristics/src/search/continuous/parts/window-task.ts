import { Random, type ScheduledLot } from "@lotsmith/core";
import { type JobResult, searchTask } from "../../../run/portfolio/job.ts";
import { Meter } from "../../shared/effort.ts";
import { Draft } from "../drafting/draft.ts";
import type { DraftInput } from "./cutout-tasks.ts";
import { plantWithin, shifted, type TimeWindow } from "./time-window.ts";

interface WindowResult extends JobResult, Pick<DraftInput, "timePrices"> {
  /** The window's new lots. */
  lots: ScheduledLot[];
}

/** Prices and rent are by the window's own periods. */
export const windowDrafting = searchTask<DraftInput & { window: TimeWindow }, WindowResult>(
  "drafting in windows",
  ({ window, effort, seed, heat, stiffness, timePrices, rent }, task) => {
    const meter = new Meter(effort, task);
    const start = { lots: shifted(window.lots, -window.first), deliveries: [] };
    const sequel = { routes: window.routesAfter, periods: task.plant.periods - window.end };
    const draft = new Draft(plantWithin(task.plant, window), start, new Random(seed), {
      timePrices,
      rent,
      sequel,
      plansWalks: true,
    });
    for (const charge of draft.charges) charge.soften(stiffness);
    meter.watch(draft);
    draft.cool(heat, () => meter.progress, task.shouldStop);
    return {
      lots: shifted(draft.schedule().lots, window.first),
      timePrices: draft.charges.map(({ prices }) => prices),
      work: meter.workDone,
    };
  },
);

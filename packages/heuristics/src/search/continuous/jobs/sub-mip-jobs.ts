import { clamp, flowColumns, type Plant, supports } from "@lotsmith/core";
import { choicesIn } from "../annealing/region.ts";
import { scoreSchedule } from "../../shared/solve-encoding.ts";
import {
  type JobSource,
  type JobResult,
  job,
  type Job,
  searchTask,
  type Situation,
} from "../../../run/portfolio/job.ts";
import { neighbourhoodsFor } from "../sub-mip/neighbourhoods.ts";
import { type SubMipInput, subMipTask } from "../sub-mip/index.ts";
import { NARROW_MODELS } from "../sub-mip/support.ts";
import { SUB_MIP } from "../../tuning/continuous.ts";
import type { Population } from "./population.ts";
import { hasAnchor } from "../../shared/change-costs.ts";

export const subMip = searchTask<SubMipInput, JobResult & { finished: boolean }>(
  "sub-MIP",
  async (input, context) => {
    const began = performance.now();
    const { schedule, finished } = await subMipTask.perform(input, context);
    const work = input.seconds === undefined ? SUB_MIP.limits.work : (performance.now() - began) / 1000;
    // No bound can meet a cost that includes change, so this is how a small plant's search ends.
    const isFinal = finished && hasAnchor(context.plant) && input.size >= choicesIn(context.plant);
    return { found: schedule && scoreSchedule(context.plant, schedule), finished, isFinal, work };
  },
);

export function hasSubMips(plant: Plant): boolean {
  return supports(NARROW_MODELS, plant) || flowColumns(plant) <= SUB_MIP.whole.mostColumns;
}

/** Each kind of neighbourhood grows while HiGHS finishes it, shrinks when not, and is drawn by its success. */
export function subMips(plant: Plant, population: Population, share: number): JobSource {
  const kinds = neighbourhoodsFor(plant).map((name) => ({
    name,
    size: SUB_MIP.freeChoices.first,
    success: 0.5,
  }));
  const allChoices = choicesIn(plant);
  return {
    share,
    next({ run, random, workDone }: Situation): Job | undefined {
      const member = population.leader;
      // Early on, annealing would overtake whatever a sub-MIP finds.
      if (!member || workDone < run.threads * (1 + allChoices / 500)) return undefined;
      const kind = kinds[random.weighted(kinds.map(({ success }) => 0.1 + success))];
      const limit =
        run.options.workLimit === undefined
          ? { seconds: SUB_MIP.limits.seconds }
          : { nodeLimit: SUB_MIP.limits.nodes };
      return job({
        task: subMip,
        input: {
          schedule: member.schedule,
          neighbourhood: kind.name,
          size: Math.round(kind.size),
          seed: random.seed(),
          ...limit,
        },
        work: SUB_MIP.limits.work,
        digest({ found, finished }) {
          kind.size = clamp(
            kind.size * (finished ? 1.15 : 0.7),
            SUB_MIP.freeChoices.least,
            Math.max(SUB_MIP.freeChoices.least, allChoices),
          );
          kind.success += 0.3 * (Number(found !== undefined) - kind.success);
          if (found)
            population.replace(member, {
              schedule: found.schedule,
              cost: found.objective,
              isValid: true,
              faults: 0,
            });
        },
      });
    },
  };
}

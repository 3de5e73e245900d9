import { clamp, flowColumns, type Plant, type Random, relativeGap, supports } from "@lotsmith/core";
import type { Run } from "../../../run/method.ts";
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
import { type Outline, outlineOfPlan } from "../bound/outline.ts";
import { NARROW_MODELS } from "../sub-mip/support.ts";
import { SUB_MIP } from "../../tuning/continuous.ts";
import type { Population } from "./population.ts";
import { hasAnchor } from "../../shared/change-costs.ts";

type SubMipResult = JobResult & { finished: boolean };

export const subMip = searchTask<SubMipInput, SubMipResult>("sub-MIP", async (input, context) => {
  const began = performance.now();
  const { schedule, finished } = await subMipTask.perform(input, context);
  const work = input.seconds === undefined ? SUB_MIP.limits.work : (performance.now() - began) / 1000;
  // No bound can meet a cost that includes change, so this is how a small plant's search ends.
  const isFinal = finished && hasAnchor(context.plant) && input.size >= choicesIn(context.plant);
  return { found: schedule && scoreSchedule(context.plant, schedule), finished, isFinal, work };
});

export function hasSubMips(plant: Plant): boolean {
  return supports(NARROW_MODELS, plant) || flowColumns(plant) <= SUB_MIP.whole.mostColumns;
}

/** What the neighbourhoods that compare the best plan with others compare it with. */
const COMPARED_WITH: Record<string, "plans" | "relaxation" | undefined> = {
  rivals: "plans",
  sequences: "plans",
  relaxation: "relaxation",
};

function rivalsFor(
  name: string,
  plant: Plant,
  population: Population,
  random: Random,
): Outline[] | undefined {
  if (COMPARED_WITH[name] !== "plans") return COMPARED_WITH[name] && [population.relaxation!.outline];
  return random
    .shuffled(population.donorsFor(population.leader!, random))
    .slice(0, random.integer(1, SUB_MIP.mostRivals))
    .map((schedule) => outlineOfPlan(plant, schedule));
}

function growthAfter({ finished, work }: SubMipResult): number {
  const { power, least, most, unfinished } = SUB_MIP.growth;
  return finished ? clamp((SUB_MIP.limits.work / work) ** power, least, most) : unfinished;
}

/** Each kind of neighbourhood grows while HiGHS finishes it, shrinks when not, and is drawn by its success. */
export function subMips(run: Run, population: Population, share: number): JobSource {
  const { plant } = run;
  const { freeChoices, firstSuccess, limits, tight } = SUB_MIP;
  const kinds = neighbourhoodsFor(plant).map((name) => ({
    name,
    size: undefined as number | undefined,
    success: COMPARED_WITH[name] ? firstSuccess.comparing : firstSuccess.blind,
  }));
  const allChoices = choicesIn(plant);
  /** A kind that has not run yet begins where the last one got to. */
  let lastSize = freeChoices.first;
  let claim = SUB_MIP.claim.first;
  return {
    get share(): number {
      const [{ best }, { relaxation }] = [run, population];
      const isTight = best && relaxation && relativeGap(best.objective, relaxation.bound) < tight.gap;
      return share * Math.max(claim, isTight ? tight.claim : 1);
    },
    next({ random, workDone }: Situation): Job | undefined {
      // Early on, annealing would overtake whatever a sub-MIP finds.
      if (!population.leader || workDone < run.threads * (1 + allChoices / 500)) return undefined;
      population.follow(run);
      const member = population.leader;
      const ready = kinds.filter(({ name }) => COMPARED_WITH[name] !== "relaxation" || population.relaxation);
      const kind = ready[random.weighted(ready.map(({ success }) => SUB_MIP.leastChance + success))];
      const size = kind.size ?? lastSize;
      return job({
        task: subMip,
        input: {
          schedule: member.schedule,
          neighbourhood: kind.name,
          size: Math.round(size),
          rivals: rivalsFor(kind.name, plant, population, random),
          seed: random.seed(),
          ...(run.options.workLimit === undefined
            ? { seconds: limits.seconds }
            : { nodeLimit: limits.nodes }),
        },
        work: limits.work,
        digest(result) {
          const { found } = result;
          const { afterGain, afterNone, most } = SUB_MIP.claim;
          claim = clamp(claim * (found ? afterGain : afterNone), 1, most);
          kind.size = lastSize = clamp(
            size * growthAfter(result),
            freeChoices.least,
            Math.max(freeChoices.least, allChoices),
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

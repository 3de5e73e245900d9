import { type Plant, usesFeature } from "@lotsmith/core";
import type { Run } from "../../../run/method.ts";
import { type Job, job, type JobSource, type Situation } from "../../../run/portfolio/job.ts";
import { ANNEALS, SHARED_ANNEALS, SHORT_RUNS } from "../../tuning/continuous.ts";
import { choicesIn } from "../annealing/region.ts";
import { needsRent } from "../annealing/warehouse-rent.ts";
import { annealing, drafting, type WholeAnnealOutput } from "../annealing/whole-anneal.ts";
import { hasMarket } from "../market/support.ts";
import { isPackable } from "../packing/index.ts";
import { admit, inputFor } from "./annealing-jobs.ts";
import type { Population } from "./population.ts";

/** Otherwise the first plan needs all its care, or something quicker than annealing finds the good plans. */
const isOnlyAnnealed = (plant: Plant): boolean =>
  !usesFeature(plant, "components") && !needsRent(plant) && !hasMarket(plant) && !isPackable(plant);

/** Whether each of a few workers has time for hardly more than one decent anneal. */
export function isShortRun(run: Run): boolean {
  const { plant, threads, options, start } = run;
  const work = options.workLimit === undefined ? run.secondsLeft() : options.workLimit / threads;
  const decent = ANNEALS.workPerChoice.decent * choicesIn(plant);
  return (
    work <= Math.min(SHORT_RUNS.mostWork, SHORT_RUNS.decentAnneals * decent) &&
    threads < SHARED_ANNEALS.fewestThreads &&
    !start &&
    isOnlyAnnealed(plant)
  );
}

/** One restart for each worker, in all of its time: from a draft and from the first plan in turn, since either may end better. */
export function singleRestarts(population: Population): JobSource {
  const { share, heat, draftingShare } = SHORT_RUNS;
  let begun = 0;
  return {
    share,
    next(situation: Situation): Job | undefined {
      const { run, allowance: work, workDone } = situation;
      const { leader, isTuned, slowness } = population;
      if (!leader?.isValid || !isTuned || slowness > 1 || begun >= run.threads) return undefined;
      // Near the end, the first plan is better polished than rivalled.
      if (work < workDone / run.threads / 2) return undefined;
      const input = inputFor(situation, population, work);
      const digest = (output: WholeAnnealOutput): void => admit(population, input, output);
      return begun++ % 2 === 0
        ? job({ task: drafting, input: { ...input, share: draftingShare, heat: heat.draft }, work, digest })
        : job({
            task: annealing,
            input: { ...input, start: leader.schedule, heat: heat.plan },
            work,
            digest,
          });
    },
  };
}

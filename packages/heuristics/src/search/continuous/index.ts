import { refuseFeatures, supports } from "@lotsmith/core";
import type { Method, Run } from "../../run/method.ts";
import { Portfolio } from "../../run/portfolio/portfolio.ts";
import { PORTFOLIO } from "../tuning/continuous.ts";
import { firstPlan } from "./annealing/first-plan.ts";
import { reheating } from "./annealing/reheating.ts";
import { ANNEALING } from "./annealing/support.ts";
import { breakingTies, tieAnnealing } from "./annealing/tie-anneal.ts";
import { annealing } from "./annealing/whole-anneal.ts";
import { firstPlans, freshAnneals, reheats } from "./jobs/annealing-jobs.ts";
import { BOUND_TASKS, boundSources } from "./jobs/bound-jobs.ts";
import { Population } from "./jobs/population.ts";
import { subMip, subMips } from "./jobs/sub-mip-jobs.ts";
import { breakTies } from "./jobs/tie-rounds.ts";
import { SUB_MIPS } from "./sub-mip/support.ts";

/** What `auto` runs in continuous time. */
export const continuousSearch: Method = {
  name: "auto",
  options: ["workLimit"],
  tasks: [
    breakingTies(firstPlan),
    breakingTies(annealing),
    breakingTies(reheating),
    breakingTies(subMip),
    ...BOUND_TASKS,
    tieAnnealing,
  ],
  validate: (plant) => refuseFeatures(plant, "the default search", ANNEALING),
  solve(run: Run): Promise<void> {
    const { plant } = run;
    const population = new Population(run.threads);
    return new Portfolio(run, [
      firstPlans(plant, population),
      ...boundSources(run),
      freshAnneals(plant, population, PORTFOLIO.shares.annealing),
      reheats(plant, population, PORTFOLIO.shares.reheating),
      ...(supports(SUB_MIPS, plant) ? [subMips(plant, population, PORTFOLIO.shares.subMips)] : []),
    ]).search();
  },
  breakTies,
};

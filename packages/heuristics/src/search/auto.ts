import { firstPlan } from "./continuous/annealing/first-plan.ts";
import { reheating } from "./continuous/annealing/reheating.ts";
import { annealing } from "./continuous/annealing/whole-anneal.ts";
import { discreteSearch } from "./discrete/index.ts";
import { Portfolio } from "../run/portfolio/portfolio.ts";
import type { Method, Run } from "../run/method.ts";
import { firstPlans, freshAnneals, reheats } from "./continuous/jobs/annealing-jobs.ts";
import { bounds, lowerBound } from "./continuous/jobs/bound-jobs.ts";
import { Population } from "./continuous/jobs/population.ts";
import { subMip, subMips } from "./continuous/jobs/sub-mip-jobs.ts";

/** Claims on the workers before what each has found is counted, as measured to pay over many plants. */
const SHARES = { annealing: 10, reheating: 3, subMips: 1.5, bound: 1.2 };

function searchContinuous(run: Run): Promise<void> {
  const { plant } = run;
  const population = new Population(run.threads);
  return new Portfolio(run, [
    firstPlans(plant, population),
    bounds(run, population, SHARES.bound),
    freshAnneals(plant, population, SHARES.annealing),
    reheats(plant, population, SHARES.reheating),
    subMips(plant, population, SHARES.subMips),
  ]).search();
}

/** The default search. */
export const auto: Method = {
  name: "auto",
  options: ["workLimit"],
  tasks: [...discreteSearch.tasks, firstPlan, annealing, reheating, subMip, lowerBound],
  validate: () => {},
  solve: (run) => (run.plant.discrete ? discreteSearch.solve(run) : searchContinuous(run)),
};

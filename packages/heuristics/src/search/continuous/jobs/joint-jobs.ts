import { checkPlan, type Plant, toDecisions } from "@lotsmith/core";
import type { Run } from "../../../run/method.ts";
import { type Job, job, type JobSource, type Situation } from "../../../run/portfolio/job.ts";
import { JOINT_PROGRAM } from "../../tuning/bound.ts";
import { jointPlanning } from "../joint/index.ts";
import { finenessesFor } from "../joint/lattice.ts";
import { admit, inputFor } from "./annealing-jobs.ts";
import type { Population } from "./population.ts";

/** Whether the part of the best plan's cost that the joint program sees is well above the bound. */
function mayLead({ plant, best, bound }: Run): boolean {
  if (!best) return false;
  const { costs } = checkPlan(plant.problem, toDecisions(plant, best.schedule));
  const seen = (costs.backlog + costs.changeover + costs.setup + costs.production) / plant.units.money;
  return seen - Math.max(0, bound) > JOINT_PROGRAM.leastGain * (best.objective - Math.max(0, bound));
}

interface Pass {
  fineness: number;
  isNarrow?: boolean;
  /** What to go on with if it is too much for its turn. */
  otherwise?: Pass[];
}

/** A narrow pass comes first, as the cost of a good plan rules out most states of the full ones. Those get ever finer. */
function passesFor(plant: Plant): Pass[] {
  const passes = finenessesFor(plant).map((fineness) => ({ fineness }));
  const usual = passes.findLastIndex(({ fineness }) => fineness <= JOINT_PROGRAM.narrow.mostFineness);
  const otherwise = passes.slice(0, usual);
  return [
    { ...passes[usual], isNarrow: true, otherwise },
    { ...passes[usual], otherwise },
    ...passes.slice(usual + 1),
  ];
}

export function jointTurns(run: Run, population: Population): JobSource {
  const { share, after, work: longest, narrow, annealWork, ofAllowance } = JOINT_PROGRAM;
  let left: Pass[] | undefined;
  return {
    share,
    oneAtATime: true,
    next(situation: Situation): Job | undefined {
      const { allowance, workDone } = situation;
      if (left?.length === 0 || workDone < after || !population.isTuned || !mayLead(run)) return undefined;
      const { otherwise = [], ...pass } = (left ??= passesFor(run.plant)).shift()!;
      const input = {
        ...inputFor(situation, population, Math.min(annealWork, (1 - ofAllowance) * allowance)),
        ...pass,
        objective: run.best!.objective,
        mostWork: Math.min(
          ofAllowance * allowance,
          pass.isNarrow ? narrow.work : Math.max(longest, workDone),
        ),
      };
      return job({
        task: jointPlanning,
        input,
        // Most end far sooner than they may.
        work: Math.min(input.mostWork, after),
        digest(output) {
          if (output.candidate) admit(population, input, output);
          if (!output.isWhole) left = otherwise;
        },
      });
    },
  };
}

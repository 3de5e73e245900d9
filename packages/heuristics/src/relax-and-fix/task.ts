import type { Schedule } from "@lotsmith/core";
import type { Task } from "../run/task.ts";
import { type Candidate, Submodels } from "../submodels/submodels.ts";
import { Descent, type Recovery } from "./descent.ts";
import { partitionBy, type PartitionRule } from "./partition.ts";

interface Input {
  formulation: string;
  partition: PartitionRule;
  /** The part of the run's remaining time that it may use. */
  timeShare: number;
  seed: number;
  start?: Schedule;
}

/** Kept back for sizing and reporting the last solution. */
const RESERVE_SHARE = 0.03;

const RECOVERIES: Record<Recovery, string> = {
  start: "had no solution in time, so a greedy completion decided the part",
  retreat: "had no solution in time, so the best plan so far replaced the fixings",
  backtrack: "was infeasible, so the part before was freed again",
  retry: "had no solution in time, so it was given longer",
};

function reportRecoveries({ context }: Submodels, name: string, { recoveries }: Descent): void {
  for (const [kind, outcome] of Object.entries(RECOVERIES)) {
    const steps = new Set(recoveries.filter(({ recovery }) => recovery === kind).map(({ step }) => step + 1));
    if (steps.size > 0) context.note(`${name}: subproblem ${[...steps].join(", ")} ${outcome}`);
  }
}

function reportProof({ context, formulation }: Submodels, { proof }: Descent): void {
  if (proof === "optimal") context.note(`optimal for this model (${formulation.name})`);
  if (proof !== "infeasible") return;
  // With nothing fixed, a subproblem is a relaxation of the whole model.
  if (formulation.isExact(context.plant)) context.proveInfeasible();
  else context.note(`the ${formulation.name} model has no solution, but it is narrower than the rules`);
}

export const relaxAndFixTask: Task<Input, Candidate | undefined> = {
  name: "relax-and-fix",
  async perform({ formulation, partition: rule, timeShare, seed, start }, context) {
    const keptBack = context.secondsLeft() * (1 - timeShare * (1 - RESERVE_SHARE));
    const submodels = new Submodels(context, formulation);
    const partition = partitionBy(submodels, rule);
    const descent = new Descent(submodels, partition, {
      secondsLeft: () => Math.max(0, context.secondsLeft() - keptBack),
      seed,
      start: await submodels.adopt(start),
    });
    await descent.run();
    reportRecoveries(submodels, partition.name, descent);
    reportProof(submodels, descent);
    return descent.best;
  },
};

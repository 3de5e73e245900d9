import { canProve, type Schedule } from "@lotsmith/core";
import type { Task } from "@lotsmith/heuristics";
import { type Candidate, Submodels } from "../../shared/submodels/submodels.ts";
import { Descent } from "./descent.ts";
import { partitionBy, type PartitionRule } from "./partition.ts";

interface Input {
  formulation: string;
  partition: PartitionRule;
  /** The part of the run's remaining time that it may use. */
  timeShare: number;
  /** What a subproblem gets even if that overdraws the share. Default 0. */
  leastSeconds?: number;
  seed: number;
  start?: Schedule;
}

/** Kept back for sizing and reporting the last solution. */
const RESERVE_SHARE = 0.03;

function reportProof({ context, formulation }: Submodels, { proof }: Descent): void {
  if (proof === "optimal") context.note(`optimal for this model (${formulation.name})`);
  if (proof !== "infeasible") return;
  // With nothing fixed, a subproblem is a relaxation of the whole model.
  if (canProve(formulation, context.plant)) context.proveInfeasible();
  else
    context.note(
      `the ${formulation.name} model has no solution, but ${context.plant.doubt ?? "it is narrower than the rules"}`,
    );
}

export const relaxAndFixTask: Task<Input, Candidate | undefined> = {
  name: "relax-and-fix",
  async perform({ formulation, partition: rule, timeShare, leastSeconds = 0, seed, start }, context) {
    const keptBack = context.secondsLeft() * (1 - timeShare * (1 - RESERVE_SHARE));
    const submodels = new Submodels(context, formulation);
    const partition = partitionBy(submodels, rule);
    const descent = new Descent(submodels, partition, {
      secondsLeft: () => Math.max(0, context.secondsLeft() - keptBack),
      leastSeconds,
      seed,
      start: await submodels.adopt(start),
    });
    await descent.run();
    reportProof(submodels, descent);
    return descent.best;
  },
};

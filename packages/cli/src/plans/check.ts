import { checkPlan, dataWarnings, holdsNoPlan } from "@lotsmith/core";
import { summarizePlan } from "@lotsmith/formats";
import { openPlan, openProblem, warn } from "./files.ts";

/** Prints the rules that a plan breaks and its price. Returns whether it is valid. */
export async function check(problemPath: string, planPath: string, asJson: boolean): Promise<boolean> {
  const problem = await openProblem(problemPath);
  const plan = await openPlan(planPath);
  dataWarnings(problem).forEach(warn);
  const { faults, objective, costs } = holdsNoPlan(plan)
    ? { faults: [], objective: null, costs: null }
    : checkPlan(problem, plan);
  const valid = objective !== null && faults.length === 0;
  console.log(
    asJson
      ? JSON.stringify({ valid, objective, costs, faults }, null, 2)
      : summarizePlan(problem, plan, { width: process.stdout.columns }),
  );
  return valid;
}

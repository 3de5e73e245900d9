import { dataWarnings, holdsNoPlan } from "@lotsmith/core";
import { summarizePlan } from "@lotsmith/formats";
import { check } from "@lotsmith/api/solving/check";
import { openPlan, openProblem, warn } from "./files.ts";

const NO_PLAN = { valid: false, faults: [], objective: null, costs: null };

/** Prints the rules that a plan breaks and its price. Returns whether it is valid. */
export async function checkFiles(problemPath: string, planPath: string, asJson: boolean): Promise<boolean> {
  const problem = await openProblem(problemPath);
  const plan = await openPlan(planPath, problem);
  dataWarnings(problem).forEach(warn);
  const result = holdsNoPlan(plan) ? NO_PLAN : check(problem, plan);
  console.log(
    asJson
      ? JSON.stringify(result, null, 2)
      : summarizePlan(problem, plan, { width: process.stdout.columns }),
  );
  return result.valid;
}

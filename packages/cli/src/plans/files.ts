import { stat } from "node:fs/promises";
import { holdsNoPlan, InputError, type PlanFile, printable, type Problem } from "@lotsmith/core";
import { readPlan, readProblem } from "@lotsmith/formats";

export function warn(message: string): void {
  console.error(`warning: ${printable(message)}`);
}

export function openProblem(path: string): Promise<Problem> {
  return readProblem(path, { onWarning: warn });
}

export function openPlan(path: string, problem: Problem): Promise<PlanFile> {
  return readPlan(path, { onWarning: warn, problem });
}

/** As `openPlan`, for a command that has nothing to do when the run ended without a plan. */
export async function openSchedule(path: string, problem: Problem): Promise<PlanFile> {
  const plan = await openPlan(path, problem);
  if (holdsNoPlan(plan)) throw new InputError(`holds no plan: its status is ${plan.status}`, path);
  return plan;
}

/** Compares the files themselves, so that a link or another spelling of the path is caught too. */
export async function refuseOverwriting(inputs: string[], outputs: string[]): Promise<void> {
  const identityOf = (path: string): Promise<string | undefined> =>
    stat(path, { bigint: true }).then(
      ({ dev, ino }) => `${dev}:${ino}`,
      () => undefined,
    );
  const read = await Promise.all(inputs.map(identityOf));
  for (const output of outputs) {
    const identity = await identityOf(output);
    if (identity && read.includes(identity))
      throw new InputError("is an input, and would be overwritten", output);
  }
}

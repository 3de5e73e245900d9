import { join, parse } from "node:path";
import { checkPlan, counted, holdsNoPlan, printable } from "@lotsmith/core";
import { planFilesFor, writePlan } from "@lotsmith/formats";
import { checkOutputs } from "../solve-command/check-outputs.ts";
import { openPlan, openProblem, refuseOverwriting, warn } from "./files.ts";

function besidePlan(planPath: string): string {
  const { dir, name } = parse(planPath);
  return join(dir, `${name}.html`);
}

/** Writes a saved plan in other forms, whether or not it is valid. Returns whether it is. */
export async function report(
  problemPath: string,
  planPath: string,
  outputs = [besidePlan(planPath)],
): Promise<boolean> {
  await checkOutputs(outputs, problemPath);
  await refuseOverwriting(
    [planPath],
    outputs.flatMap((output) => planFilesFor(output)),
  );
  const problem = await openProblem(problemPath);
  const plan = await openPlan(planPath, problem);
  for (const output of outputs) {
    await writePlan(output, problem, plan);
    console.log(printable(`Wrote ${planFilesFor(output, problem).join(", ")}`));
  }
  if (holdsNoPlan(plan)) {
    warn(`${planPath} holds no plan`);
    return false;
  }
  const { faults } = checkPlan(problem, plan);
  if (faults.length > 0)
    warn(`the plan breaks ${counted(faults.length, "rule")}, which "lotsmith check" lists`);
  return faults.length === 0;
}

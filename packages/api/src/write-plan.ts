import type { PlanFile, Problem } from "@lotsmith/core";
import { writePlan as writePlanFiles } from "@lotsmith/formats";

/** Writes a plan in the format of the path's ending. Each file is replaced whole or not at all. */
export async function writePlan(path: string, problem: Problem, plan: PlanFile): Promise<void> {
  // A copy, because the checker remembers each problem that it has seen, and the caller may edit this one.
  await writePlanFiles(path, { ...problem }, plan);
}

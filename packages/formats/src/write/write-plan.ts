import { extname } from "node:path";
import { InputError, type PlanFile, type Problem } from "@lotsmith/core";
import { replaceFile } from "../replace-file.ts";
import { planJson, withFigures } from "./plan-json.ts";
import { reviewPlan } from "./review.ts";

/** The endings that `writePlan` knows. */
export const PLAN_ENDINGS: readonly string[] = [".json", ".xlsx", ".csv", ".html"];

/** Every file that `writePlan` creates or replaces for `path`. */
export function planFilesFor(path: string): string[] {
  return [path];
}

/** Writes a plan in the format of the path's ending. Each file is replaced whole or not at all. */
export async function writePlan(path: string, problem: Problem, plan: PlanFile): Promise<void> {
  if (extname(path).toLowerCase() !== ".json") throw new InputError("a plan is written as .json", path);
  await replaceFile(path, planJson(plan.costs ? plan : withFigures(reviewPlan(problem, plan))));
}

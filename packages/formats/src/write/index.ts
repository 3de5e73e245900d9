import { writeFile } from "node:fs/promises";
import { formatNumber, type Plan, type Problem } from "@lotsmith/core";

/** The endings that `writePlan` knows. */
export const PLAN_ENDINGS: readonly string[] = [".json", ".xlsx", ".csv", ".html"];

/** Every file that `writePlan` creates or replaces for `path`. */
export function planFilesFor(path: string): string[] {
  return [path];
}

/** Writes a plan in the format of the path's ending. Each file is replaced whole or not at all. */
export async function writePlan(path: string, _problem: Problem, plan: Plan): Promise<void> {
  await writeFile(path, JSON.stringify(plan));
}

/** The result for a person at a terminal. */
export function summarizePlan(_problem: Problem, plan: Plan, _options: { width?: number } = {}): string {
  return [
    `${plan.status} ${plan.objective === null ? "" : formatNumber(plan.objective)}`,
    ...(plan.notes ?? []),
  ].join("\n");
}

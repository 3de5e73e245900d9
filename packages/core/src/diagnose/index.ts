import type { Problem } from "../problem/problem.ts";

/** Likely mistakes in a valid problem's data. */
export function dataWarnings(_problem: Problem): string[] {
  return [];
}

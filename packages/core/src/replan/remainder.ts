import type { Decisions } from "../plan/plan.ts";
import type { Problem } from "../problem/problem.ts";

/** What is left to plan once the frozen periods have run. Methods see only this, so all of them honour a freeze. */
export interface Remainder {
  problem: Problem;
  /** What the frozen periods add to the objective of any plan of the remainder. */
  settledCost: number;
  /** The rules that the frozen periods break by themselves; with any, no plan exists. */
  faults: string[];
  /** Puts the frozen periods back in front. */
  complete(decisions: Decisions): Decisions;
}

export function remainderOf(problem: Problem): Remainder {
  return { problem, settledCost: 0, faults: [], complete: (decisions) => decisions };
}

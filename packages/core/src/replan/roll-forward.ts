import type { Fault } from "../check/assessment.ts";
import { openingOf } from "../check/check-plan.ts";
import type { PlanFile } from "../plan/plan-file.ts";
import type { Problem } from "../problem/problem.ts";
import { problemAfter } from "./problem-after.ts";
import { settledPeriods } from "./settled-periods.ts";

export interface RolledProblem {
  problem: Problem;
  /** What the periods that were taken off add to the objective. */
  settledCost: number;
  /** The rules that they broke. They do not stop a roll, since what really ran may have broken some. */
  faults: Fault[];
}

/** The problem after its first `count` periods have run as planned, with their stock, backlog and setups. */
export function rollForward(problem: Problem, plan: PlanFile, count: number): RolledProblem {
  const opening = settledPeriods(problem, plan, count);
  return {
    problem: problemAfter(problem, opening, openingOf(problem, plan, count).deliveries),
    settledCost: opening.objective,
    faults: opening.faults,
  };
}

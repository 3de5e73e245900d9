import type { Fault } from "../check/assessment.ts";
import { openingOf } from "../check/check-plan.ts";
import type { PlanFile } from "../plan/plan-file.ts";
import { periodIds, type Problem } from "../problem/problem.ts";
import { extendHorizon } from "./extend-horizon.ts";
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
export function rollForward(
  problem: Problem,
  plan: PlanFile,
  count: number,
  { keepHorizon = false }: { keepHorizon?: boolean } = {},
): RolledProblem {
  const opening = settledPeriods(problem, plan, count);
  const rest = problemAfter(problem, opening, openingOf(problem, plan, count).deliveries);
  return {
    problem: keepHorizon ? extendHorizon(rest, periodIds(problem), count) : rest,
    settledCost: opening.objective,
    faults: opening.faults,
  };
}

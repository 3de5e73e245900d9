import type { Fault } from "../check/assessment.ts";
import type { PlanFile } from "../plan/plan-file.ts";
import type { Problem } from "../problem/problem.ts";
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

/** The problem after its first `count` periods have run as planned, with their stock, backlog, setups and work under way. */
export function rollForward(
  problem: Problem,
  plan: PlanFile,
  count: number,
  { keepHorizon = false }: { keepHorizon?: boolean } = {},
): RolledProblem {
  const settled = settledPeriods(problem, plan, count);
  return {
    problem: keepHorizon
      ? problemAfter(extendHorizon(problem, count), settled)
      : problemAfter(problem, settled),
    settledCost: settled.assessment.objective,
    faults: settled.assessment.faults,
  };
}

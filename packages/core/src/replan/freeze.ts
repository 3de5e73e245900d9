import { frozenCount } from "../check/commitment-rules.ts";
import type { PlanFile } from "../plan/plan-file.ts";
import { periodIds, type Problem } from "../problem/problem.ts";
import { settledPeriods } from "./settled-periods.ts";

/**
 * The problem with its first `count` periods fixed as the plan has them. Lots in periods that the problem no
 * longer has are passed over, so last week's plan fits a rolled problem. It never thaws a frozen period.
 */
export function freezePeriods(problem: Problem, plan: PlanFile, count: number): Problem {
  const { opening } = settledPeriods(problem, plan, count);
  if (count <= frozenCount(problem)) return problem;
  const { deliveries, ...rest } = opening;
  const through = periodIds(problem)[count - 1];
  return { ...problem, frozen: { through, ...rest, ...(deliveries?.length && { deliveries }) } };
}

import type { Assessment } from "../check/assessment.ts";
import { checkPlan } from "../check/check-plan.ts";
import { type Decisions, OPTIMALITY_GAP, type Plan, relativeGap } from "../plan/plan.ts";
import { plannedLots } from "../plan/timeline.ts";
import { problemFingerprint } from "../problem/fingerprint.ts";
import { withPeriodNames } from "../problem/plain-problem.ts";
import type { Delivery, Problem } from "../problem/problem.ts";

/** Decisions that are valid in a problem, with what they come to there. */
export interface Fit {
  assessment: Assessment;
  deliveries: Delivery[];
}

const mayLoseSales = ({ products }: Problem): boolean =>
  products.some(({ lostSaleCost }) => lostSaleCost !== undefined);

/** The lots, and the deliveries of orders that this problem has too. The checker works out the lost sales anew. */
export function decisionsFor(
  problem: Problem,
  { lots, deliveries = [] }: Decisions,
): Required<Omit<Decisions, "lostSales">> {
  const orders = new Set(problem.orders?.map(({ id }) => id));
  return withPeriodNames(problem, { lots, deliveries: deliveries.filter(({ order }) => orders.has(order)) });
}

/** How another problem's plan does in this one; undefined if it breaks a rule here. */
export function fitOf(problem: Problem, plan: Decisions): Fit | undefined {
  const decisions = decisionsFor(problem, plan);
  // Giving up more sales than it must can pay, for the sake of a safety stock.
  const readings = plan.lostSales?.length
    ? [{ ...decisions, lostSales: plan.lostSales }, decisions]
    : [decisions];
  const [assessment] = readings
    .map((reading) => checkPlan(problem, reading))
    .filter(({ faults }) => faults.length === 0)
    .sort((a, b) => a.objective - b.objective);
  return assessment && { assessment, deliveries: decisions.deliveries };
}

/** The plan with the higher of its own bound and `other`, and the status that follows. A bound above a checked plan is wrong. */
export function withBound(plan: Plan, other: number | null): Plan {
  const objective = plan.objective ?? Infinity;
  const slack = 1e-6 * Math.max(1, Math.abs(objective));
  const bounds = [plan.bound, other].filter(
    (bound): bound is number => bound !== null && bound <= objective + slack,
  );
  const bound =
    bounds.length > 0 && plan.status !== "infeasible" ? Math.min(objective, Math.max(...bounds)) : null;
  if (plan.objective === null) return { ...plan, bound };
  return {
    ...plan,
    bound,
    status: bound !== null && relativeGap(objective, bound) <= OPTIMALITY_GAP ? "optimal" : "feasible",
  };
}

/** A plan of `problem` that has these decisions, and what the run of `searched` proved. */
export function withFit(problem: Problem, searched: Plan, { assessment, deliveries }: Fit): Plan {
  const plan: Plan = {
    ...searched,
    status: "feasible",
    objective: assessment.objective,
    fingerprint: problemFingerprint(problem),
    costs: { ...assessment.costs },
    lots: plannedLots(problem, assessment.lots),
    deliveries,
    ...(mayLoseSales(problem) && { lostSales: assessment.lostSales }),
    // Those of a run without a plan say why there is none.
    notes: searched.objective === null ? [] : searched.notes,
  };
  return withBound(plan, null);
}

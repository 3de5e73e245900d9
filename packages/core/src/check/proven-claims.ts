import type { PlanFile } from "../plan/plan-file.ts";
import { problemFingerprint } from "../problem/fingerprint.ts";
import type { Problem } from "../problem/problem.ts";

/** Which problem a plan was made for, by its fingerprint. */
export function originOf(problem: Problem, { fingerprint }: PlanFile): "same" | "other" | "unknown" {
  if (fingerprint === undefined) return "unknown";
  return fingerprint === problemFingerprint(problem) ? "same" : "other";
}

/** The plan without what it claims of some other problem, or of one that it does not name. */
export function withProvenClaims(problem: Problem, plan: PlanFile): PlanFile {
  const origin = originOf(problem, plan);
  if (origin === "same") return plan;
  const { status, progress } = plan;
  const unproved: PlanFile = {
    ...plan,
    ...(status === "optimal" && { status: "feasible" }),
    ...(status === "infeasible" && { status: "unknown" }),
    ...(typeof plan.bound === "number" && { bound: null }),
    ...(progress && { progress: progress.map((point) => ({ ...point, bound: null })) }),
  };
  if (origin === "unknown") return unproved;
  const { fingerprint: _, objective: __, costs: ___, progress: ____, ...decisions } = unproved;
  return {
    ...decisions,
    notes: ["This plan was made for other data, so nothing that its run found is repeated here."],
  };
}

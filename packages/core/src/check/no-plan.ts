import type { PlanFile } from "../plan/plan-file.ts";

/** Whether the file records a run that ended without a plan, as against a plan to make nothing. */
export function holdsNoPlan({ status, lots }: PlanFile): boolean {
  return (status === "infeasible" || status === "unknown") && lots.length === 0;
}

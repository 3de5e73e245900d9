import {
  checkPlan,
  type Costs,
  type Decisions,
  type Fault,
  InputError,
  parseProblem,
  planIssues,
  type Problem,
} from "@lotsmith/core";

export interface CheckResult {
  valid: boolean;
  /** Each rule that the plan breaks, in a planner's words. */
  faults: Fault[];
  /** What the plan comes to, whatever it states. */
  objective: number;
  costs: Costs;
}

/** Applies every rule to a plan and prices it. Throws an `InputError` if either argument is malformed. */
export function check(problem: Problem, plan: Decisions): CheckResult {
  parseProblem(problem);
  const issues = planIssues(plan);
  if (issues.length > 0) throw new InputError(issues, "plan");
  // A copy, because the checker remembers each problem that it has seen, and the caller may edit this one.
  const { faults, objective, costs } = checkPlan({ ...problem }, plan);
  return { valid: faults.length === 0, faults, objective, costs };
}

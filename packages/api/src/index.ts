export { BackendError, InputError } from "@lotsmith/core";
export type { Costs, Decisions, Fault, Plan, Problem, SolveEvent } from "@lotsmith/core";
export { readPlan, readProblem, writePlan } from "@lotsmith/formats";
export { solve, type SolveOptions } from "./solve.ts";
export { check, type CheckResult } from "./solving/check.ts";

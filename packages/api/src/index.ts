export { BackendError, InputError } from "@lotsmith/core";
export type { Costs, Decisions, Fault, Plan, Problem, SolveEvent } from "@lotsmith/core";
export type { Change, Scenario, ScenarioResult } from "@lotsmith/core";
export { readPlan, readProblem, readScenarios, writeComparison } from "@lotsmith/formats";
export { solve, type SolveOptions } from "./solve.ts";
export { type ScenarioEvent, type ScenarioOptions, solveScenarios } from "./solve-scenarios.ts";
export { check, type CheckResult } from "./solving/check.ts";
export { writePlan } from "./write-plan.ts";

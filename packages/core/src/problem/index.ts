export * from "./features.ts";
export * from "./fingerprint.ts";
export * from "./limits.ts";
export * from "./parse-problem.ts";
export { plainProblem, withPeriodNames } from "./plain-problem.ts";
export * from "./plant.ts";
export * from "./problem.ts";
export * from "./problem-schema.ts";
export * from "./without-costs.ts";

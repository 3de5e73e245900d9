export { applyScenarios, type Variant } from "./apply-scenarios.ts";
export * from "./outcome.ts";
export * from "./scenario.ts";
export { scenarioIssues } from "./scenario-schema.ts";
export * from "./transfer-plan.ts";

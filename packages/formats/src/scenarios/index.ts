export { readScenarios } from "./read-scenarios.ts";
export { summarizeScenarios } from "./summary.ts";
export { COMPARISON_ENDINGS, comparisonJson, writeComparison } from "./write-comparison.ts";

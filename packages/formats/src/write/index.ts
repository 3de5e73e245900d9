export { comparePlans, type Comparison, summarizeComparison } from "./comparison.ts";
export { summarizePlan } from "./summary.ts";
export { PLAN_ENDINGS, planFilesFor, writePlan } from "./write-plan.ts";

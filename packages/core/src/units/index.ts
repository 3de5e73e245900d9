export { type AnchoredProblem, costOfChange } from "./anchor.ts";
export * from "./format-money.ts";
export * from "./problem-of.ts";
export * from "./working-plant.ts";
export { optionsInWorkingUnits } from "./backend-options.ts";

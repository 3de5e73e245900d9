export * from "./model-files/index.ts";
export { type WriteOptions, writeProblem } from "./problem-files/write-problem.ts";
export * from "./problem-files/write-template.ts";
export { inspectProblem } from "./inspect/inspect-problem.ts";
export * from "./read/index.ts";
export * from "./replace-file.ts";
export * from "./scenarios/index.ts";
export * from "./write/index.ts";

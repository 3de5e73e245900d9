export * from "./model-files/index.ts";
export * from "./problem-files/write-problem.ts";
export * from "./read/index.ts";
export * from "./replace-file.ts";
export * from "./write/index.ts";

export * from "./backend/index.ts";
export * from "./errors.ts";
export * from "./model/index.ts";

export * from "./events.ts";
export * from "./plan.ts";
export * from "./plan-file.ts";
export * from "./schedule.ts";

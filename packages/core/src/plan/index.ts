export * from "./events.ts";
export * from "./moved-lots.ts";
export * from "./plan.ts";
export * from "./plan-file.ts";
export * from "./schedule.ts";
export * from "./timeline.ts";

export * from "./backend.ts";
export * from "./open-session.ts";
export * from "./session.ts";

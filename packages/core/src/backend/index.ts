export * from "./backend.ts";
export * from "./open-session.ts";
export * from "./session.ts";
export * from "./highs/highs-instance.ts";
export { HIGHS_MONEY_OPTIONS, highsOptionsThatVoidProofs } from "./highs/highs-options.ts";
export * from "./highs/highs-solver.ts";
export * from "./conformance/test-backend.ts";

export { freezePeriods } from "./freeze.ts";
export * from "./remainder.ts";
export { rollForward } from "./roll-forward.ts";

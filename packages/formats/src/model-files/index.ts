export type { Labels } from "./names.ts";
export { writeLp } from "./write-lp.ts";
export { writeMps } from "./write-mps.ts";

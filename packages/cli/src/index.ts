export { readProblem } from "@lotsmith/formats";
export { solve } from "./solve.ts";

import type { Opening, Problem, Product } from "../problem/problem.ts";
import type { Assessment } from "./assessment.ts";

/** What every rule is given. */
export interface RunContext {
  problem: Problem;
  /** The periods being checked: all of the problem's, or the first few. */
  periods: string[];
  /** The index of each of the problem's periods. */
  periodOf: Map<string, number>;
  /** How many periods are frozen. */
  frozenCount: number;
  /** False when later periods follow these, so that no machine has stopped for good. */
  reachesEnd: boolean;
  /** Changeovers for lots after the periods being checked. */
  underWay: Opening["changeovers"];
  products: Map<string, Product>;
  assessment: Assessment;
}

import type { Machine, Opening, Problem, Product } from "../problem/problem.ts";
import type { Assessment, Rule } from "./assessment.ts";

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

/** Notes that a machine breaks a rule in a period. One beyond those being checked counts as the last of them. */
export function failMachine(
  { periods, assessment }: RunContext,
  { id }: Machine,
  period: number,
  rule: Rule,
  text: string,
): void {
  assessment.faults.push({
    rule,
    message: `Machine ${id}, period ${periods[period] ?? periods.at(-1)}: ${text}`,
  });
}

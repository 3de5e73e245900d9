import { frozenCount } from "../check/commitment-rules.ts";
import { checkOpening } from "../check/opening.ts";
import type { Decisions } from "../plan/plan.ts";
import { plainProblem } from "../problem/plain-problem.ts";
import type { ChangeoverUnderWay, Lot, Problem } from "../problem/problem.ts";
import { problemAfter } from "./problem-after.ts";

/** What is left to plan once the frozen periods have run. Methods see only this, so all of them honour a freeze. */
export interface Remainder {
  /** Without a calendar. */
  problem: Problem;
  /** What the frozen periods add to the objective of any plan of the remainder. */
  settledCost: number;
  /** The rules that the frozen periods break by themselves; with any, no plan exists. */
  faults: string[];
  /** Puts the frozen periods back in front. */
  complete(decisions: Decisions): Decisions;
}

/** A lot that states its changeover's earlier time must state that in the frozen periods too. */
function withTimeBefore(lots: Lot[], changeovers: ChangeoverUnderWay[]): Lot[] {
  return changeovers.reduce((all, { machine, changeoverIn }) => {
    const first = all.findIndex((lot) => lot.machine === machine);
    const stated = all[first]?.changeoverIn;
    return stated ? all.with(first, { ...all[first], changeoverIn: { ...changeoverIn, ...stated } }) : all;
  }, lots);
}

export function remainderOf(dated: Problem): Remainder {
  const problem = plainProblem(dated);
  const { frozen } = problem;
  if (!frozen) return { problem, settledCost: 0, faults: [], complete: (decisions) => decisions };
  const { lots, deliveries = [], changeovers = [] } = frozen;
  const assessment = checkOpening(problem, frozen, frozenCount(problem));
  return {
    problem: problemAfter(problem, { opening: frozen, assessment }),
    settledCost: assessment.objective,
    faults: assessment.faults.map(({ message }) => `The frozen periods break a rule. ${message}`),
    complete: (rest) => ({
      lots: [...lots, ...withTimeBefore(rest.lots, changeovers)],
      deliveries: [...deliveries, ...(rest.deliveries ?? [])],
      ...(rest.lostSales && { lostSales: [...assessment.lostSales, ...rest.lostSales] }),
    }),
  };
}

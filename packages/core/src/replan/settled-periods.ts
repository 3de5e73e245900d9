import type { Assessment, Rule } from "../check/assessment.ts";
import { checkOpening, openingOf } from "../check/opening.ts";
import { InputError } from "../errors.ts";
import type { PlanFile } from "../plan/plan-file.ts";
import { holdsNoPlan } from "../check/no-plan.ts";
import { withPeriodNames } from "../problem/plain-problem.ts";
import { type Opening, periodIds, type Problem } from "../problem/problem.ts";
import { counted } from "../text.ts";

/** A problem's first periods: what happens in them, and what the checker finds. */
export interface Settled {
  opening: Opening;
  assessment: Assessment;
}

/** With one of these broken, what the periods leave behind is not known. */
const MEANINGLESS: readonly Rule[] = ["unknown-name", "route", "frozen"];

/** Checks the first `count` periods of a plan. Throws an `InputError` if they cannot be taken as settled. */
export function settledPeriods(problem: Problem, plan: PlanFile, count: number): Settled {
  const periods = periodIds(problem);
  if (!Number.isInteger(count) || count < 1 || count >= periods.length) {
    const size = counted(periods.length, "period");
    throw new InputError(
      `cannot settle ${count} of ${size}: take at least one, and leave at least one to plan`,
    );
  }
  if (holdsNoPlan(plan))
    throw new InputError(`the plan's status is ${plan.status}, so it has no lots to keep`);
  const known = new Set(periods);
  if (plan.lots.length > 0 && !withPeriodNames(problem, plan).lots.some((lot) => known.has(lot.period))) {
    throw new InputError(
      `no lot of the plan is in the problem's periods, ${periods[0]} to ${periods.at(-1)}`,
    );
  }
  const opening = openingOf(problem, plan, count);
  const assessment = checkOpening(problem, opening, count);
  const causes = assessment.faults
    .filter(({ rule }) => MEANINGLESS.includes(rule))
    .map(({ message }) => message);
  if (assessment.lots.some((lot) => lot.quantity < 0)) causes.push("A lot has a negative quantity");
  if (causes.length > 0)
    throw new InputError(causes.map((cause) => ({ place: "the plan does not fit", cause })));
  return { opening, assessment };
}

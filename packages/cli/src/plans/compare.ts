import { counted, type Decisions, type Lot, periodIds, type Problem, withPeriodNames } from "@lotsmith/core";
import { comparePlans, summarizeComparison } from "@lotsmith/formats";
import { openProblem, openSchedule, warn } from "./files.ts";

/** Last week's plan holds periods that are past, and figures that were for last week's problem. */
async function decisionsWithin(problem: Problem, path: string): Promise<Decisions> {
  const plan = withPeriodNames(problem, await openSchedule(path, problem));
  const periods = new Set(periodIds(problem));
  const isWithin = ({ period }: { period: string }): boolean => periods.has(period);
  const lots = plan.lots.filter(isWithin);
  const outside = plan.lots.length - lots.length;
  if (outside > 0)
    warn(`${path}: left out ${counted(outside, "lot")} in periods that the problem does not have`);
  const withTimeWithin = ({ changeoverIn, ...lot }: Lot): Lot => {
    const times = Object.entries(changeoverIn ?? {}).filter(([period]) => periods.has(period));
    return changeoverIn ? { ...lot, changeoverIn: Object.fromEntries(times) } : lot;
  };
  return {
    lots: lots.map(withTimeWithin),
    deliveries: plan.deliveries?.filter(isWithin),
    lostSales: plan.lostSales?.filter(isWithin),
  };
}

export async function compare(
  problemPath: string,
  planPaths: [string, string],
  asJson: boolean,
): Promise<void> {
  const problem = await openProblem(problemPath);
  const plans = [];
  for (const name of planPaths) plans.push({ name, plan: await decisionsWithin(problem, name) });
  console.log(
    asJson
      ? JSON.stringify(comparePlans(problem, plans[0].plan, plans[1].plan), null, 2)
      : summarizeComparison(problem, plans),
  );
}

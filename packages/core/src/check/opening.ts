import type { Decisions } from "../plan/plan.ts";
import { plainProblem, withPeriodNames } from "../problem/plain-problem.ts";
import {
  type ChangeoverUnderWay,
  type Lot,
  type Opening,
  periodIds,
  type Problem,
} from "../problem/problem.ts";
import type { Assessment } from "./assessment.ts";
import { assess } from "./check-plan.ts";
import { frozenCount } from "./commitment-rules.ts";

const placeOf = ({ machine, period }: Lot): string => JSON.stringify([machine, period]);

/** The changeovers that begin in `periods`, for a later lot or for none. */
function changeoversUnderWay(problem: Problem, lots: Lot[], periods: Set<string>): ChangeoverUnderWay[] {
  const frozenPeriods = new Set(periodIds(problem).slice(0, frozenCount(problem)));
  const goesOn = new Set(
    lots.filter(({ period }) => !frozenPeriods.has(period)).map(({ machine }) => machine),
  );
  return [
    ...lots.filter(({ period }) => !periods.has(period)).map((lot) => ({ ...lot, to: lot.product })),
    ...(problem.frozen?.changeovers ?? []).filter(({ machine }) => !goesOn.has(machine)),
  ].flatMap(({ machine, to, changeoverIn = {} }) => {
    const within = Object.entries(changeoverIn).filter(([period]) => periods.has(period));
    return within.length > 0 ? [{ machine, to, changeoverIn: Object.fromEntries(within) }] : [];
  });
}

/**
 * The part of a plan that lies in the problem's first `count` periods, with the lost sales and the changeovers
 * across periods that the whole plan leads to.
 */
export function openingOf(dated: Problem, plan: Decisions, count: number): Opening {
  const problem = plainProblem(dated);
  const periods = new Set(periodIds(problem).slice(0, count));
  const known = new Set(periodIds(problem));
  const named = withPeriodNames(dated, plan);
  const isWithin = ({ period }: { period: string }): boolean => periods.has(period);
  const mayLose =
    Boolean(named.lostSales?.length) ||
    problem.products.some(({ lostSaleCost }) => lostSaleCost !== undefined);
  const spans = problem.machines.some(({ spanPeriods }) => spanPeriods);
  const whole = mayLose || spans ? assess(problem, named) : undefined;
  const crossed = new Map(
    whole?.lots.filter((lot) => lot.changeoverIn).map((lot) => [placeOf(lot), lot.changeoverIn]),
  );
  const changeovers = changeoversUnderWay(problem, whole?.lots ?? [], periods);
  return {
    lots: named.lots.filter(isWithin).map((lot) => {
      const { machine, period, product, quantity } = lot;
      // Time in periods that the problem no longer has is in its `initialChangeover`.
      const stated = lot.changeoverIn && Object.entries(lot.changeoverIn).filter(([id]) => known.has(id));
      const changeoverIn = stated ? Object.fromEntries(stated) : crossed.get(placeOf(lot));
      // It belongs to the period's first lot alone.
      crossed.delete(placeOf(lot));
      return { machine, period, product, quantity, ...(changeoverIn && { changeoverIn }) };
    }),
    deliveries: (named.deliveries ?? []).filter(isWithin).map(({ order, period }) => ({ order, period })),
    ...(mayLose && { lostSales: whole!.lostSales.filter(isWithin) }),
    ...(changeovers.length > 0 && { changeovers }),
  };
}

/** The costs and faults of the first `count` periods that no later decision can change. */
export function checkOpening(problem: Problem, opening: Opening, count: number): Assessment {
  return assess(plainProblem(problem), opening, count);
}

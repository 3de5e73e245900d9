import type { Decisions } from "../plan/plan.ts";
import { plainProblem } from "../problem/plain-problem.ts";
import { type Delivery, type Lot, periodIds, type Problem } from "../problem/problem.ts";
import { differs, figure } from "./assessment.ts";
import type { RunContext } from "./run-context.ts";

/** Lots as `[machine][period]`, in running order. */
export type LotGrid = Lot[][][];

export function lotGrid({ problem, periods, periodOf }: RunContext, lots: Lot[]): LotGrid {
  const cells = new Map(problem.machines.map(({ id }) => [id, periods.map((): Lot[] => [])]));
  for (const lot of lots) cells.get(lot.machine)![periodOf.get(lot.period) ?? -1]?.push(lot);
  return [...cells.values()];
}

export function frozenCount(problem: Problem): number {
  const { frozen } = plainProblem(problem);
  return frozen ? periodIds(problem).indexOf(frozen.through) + 1 : 0;
}

function checkPinnedLots(context: RunContext, grid: LotGrid): void {
  if (!context.problem.pinnedLots) return;
  lotGrid(context, context.problem.pinnedLots).forEach((row, m) =>
    row.forEach((pins, t) => {
      for (const pin of pins) {
        const made = grid[m][t].reduce(
          (sum, lot) => sum + (lot.product === pin.product ? lot.quantity : 0),
          0,
        );
        if (!differs(made, pin.quantity)) continue;
        const text = `${pin.quantity} of ${pin.product} is pinned, and the plan makes ${figure(made)}`;
        context.assessment.faults.push({
          rule: "pinned",
          message: `Machine ${pin.machine}, period ${pin.period}: ${text}`,
        });
      }
    }),
  );
}

function sameLots(a: Lot[], b: Lot[]): boolean {
  return (
    a.length === b.length &&
    a.every((lot, k) => lot.product === b[k].product && !differs(lot.quantity, b[k].quantity))
  );
}

function checkFrozenPeriods(context: RunContext, grid: LotGrid, deliveries: Delivery[]): void {
  const { problem, periods, assessment } = context;
  if (!problem.frozen) return;
  const fail = (message: string): void => void assessment.faults.push({ rule: "frozen", message });
  const frozenGrid = lotGrid(context, problem.frozen.lots);
  const ordersIn = (list: Delivery[], period: string): string =>
    list
      .flatMap((delivery) => (delivery.period === period ? [delivery.order] : []))
      .sort()
      .join(", ");
  for (const [t, period] of periods.slice(0, context.frozenCount).entries()) {
    problem.machines.forEach(({ id }, m) => {
      if (sameLots(grid[m][t], frozenGrid[m][t])) return;
      const lots = frozenGrid[m][t].map((lot) => `${figure(lot.quantity)} of ${lot.product}`).join(", then ");
      fail(
        `Machine ${id}, period ${period}: the period is frozen with ${lots || "no lots"}, and the plan differs`,
      );
    });
    const frozenOrders = ordersIn(problem.frozen.deliveries ?? [], period);
    if (frozenOrders === ordersIn(deliveries, period)) continue;
    fail(`Period ${period}: its deliveries are frozen (${frozenOrders || "none"}), and the plan differs`);
  }
}

/** Applies the rules on what was settled before planning: pinned lots and frozen periods. */
export function applyCommitmentRules(
  context: RunContext,
  grid: LotGrid,
  { deliveries = [] }: Decisions,
): void {
  checkPinnedLots(context, grid);
  checkFrozenPeriods(context, grid, deliveries);
}

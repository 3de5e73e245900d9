import { type PlanFile, plannedLots } from "@lotsmith/core";
import type { Review } from "../review/review.ts";
import { mayLoseSales } from "../review/service.ts";

/**
 * The plan with what the checker works out: the figures of a schedule that came without any, such as one from a
 * workbook, and the dates, which a change of shifts moves even where it changes no capacity.
 */
export function withFigures({
  written,
  plan,
  hasPlan,
  faults,
  objective,
  costs,
  lots,
  lostSales,
}: Review): PlanFile {
  if (!hasPlan) return plan;
  const timed = lots.length === plan.lots.length ? plannedLots(written, lots) : plan.lots;
  const lost = mayLoseSales(written) && { lostSales: plan.lostSales ?? lostSales };
  if (plan.costs) return { ...plan, lots: timed, ...lost };
  return {
    version: 1,
    bound: null,
    ...plan,
    status: faults.length === 0 ? (plan.status ?? "feasible") : undefined,
    objective,
    costs,
    lots: timed,
    deliveries: plan.deliveries ?? [],
    ...lost,
  };
}

/** JSON with one lot to a line, so that it is easy to edit and to compare. */
export function planJson(plan: PlanFile): string {
  const fields = Object.entries(plan)
    .filter(([, value]) => value !== undefined)
    .map(([key, value]: [string, unknown]) => {
      const isList = Array.isArray(value) && value.length > 0;
      const text = isList
        ? `[\n${value.map((entry) => `    ${JSON.stringify(entry)}`).join(",\n")}\n  ]`
        : JSON.stringify(value);
      return `  ${JSON.stringify(key)}: ${text}`;
    });
  return `{\n${fields.join(",\n")}\n}\n`;
}

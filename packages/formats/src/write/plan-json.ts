import type { PlanFile } from "@lotsmith/core";
import type { Review } from "../review/review.ts";

/** A schedule that came without figures, such as one from a workbook, with those that the checker works out. */
export function withFigures({ plan, hasPlan, faults, objective, costs, lots }: Review): PlanFile {
  if (!hasPlan || plan.costs) return plan;
  const isComplete = lots.length === plan.lots.length;
  return {
    version: 1,
    ...(faults.length === 0 && { status: "feasible" }),
    bound: null,
    ...plan,
    objective,
    costs,
    lots: isComplete ? lots.map((lot) => ({ ...lot, changeover: undefined })) : plan.lots,
    deliveries: plan.deliveries ?? [],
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

import type { Model, Solution, SolveRequest } from "@lotsmith/core";
import type { TaskContext } from "../../../run/task.ts";
import { SUB_MIP } from "../../tuning/continuous.ts";

/**
 * Chooses setups and orders as if batches could be split, and then whole batches for that choice. Branching on
 * both at once spends most of its time on batches. The reason given is that of the first step.
 */
export async function solveSetupsFirst(
  context: TaskContext,
  model: Model,
  request: SolveRequest,
  secondsLeft: () => number,
): Promise<Pick<Solution, "reason" | "values">> {
  const { columns } = model;
  const batches = columns.tags!.kinds.indexOf("batches");
  if (batches < 0) return context.solve(model, { ...request, timeLimit: secondsLeft() });
  const integer = columns.integer.map((is, column) => (columns.tags!.kind[column] === batches ? 0 : is));
  const { reason, values: split } = await context.solve(
    { ...model, columns: { ...columns, integer } },
    { ...request, timeLimit: SUB_MIP.shareForSetups * secondsLeft() },
  );
  if (!split) return { reason };
  const fixed = (bounds: Float64Array): Float64Array =>
    bounds.map((bound, column) => (integer[column] ? split[column] : bound));
  const { values } = await context.solve(
    { ...model, columns: { ...columns, lower: fixed(columns.lower), upper: fixed(columns.upper) } },
    { ...request, start: undefined, nodeLimit: SUB_MIP.roundingNodes, timeLimit: secondsLeft() },
  );
  return { reason, values };
}

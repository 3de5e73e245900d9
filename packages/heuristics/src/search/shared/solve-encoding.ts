import {
  checkPlan,
  costOfChange,
  type Encoding,
  type Model,
  type Plant,
  type Schedule,
  type Solution,
  type SolveRequest,
  toDecisions,
} from "@lotsmith/core";
import type { ScoredSchedule } from "../../run/method.ts";
import type { TaskContext } from "../../run/task.ts";

export interface EncodingRequest extends Omit<SolveRequest, "start" | "onProgress"> {
  start?: Schedule;
  /** Whether the model's bound and infeasibility hold for the whole plant. They are proofs unless its numbers are in doubt. */
  exact?: boolean;
}

/** The checker's verdict, with the objective in the plant's units. */
export function assessSchedule(plant: Plant, schedule: Schedule): { faults: number; objective: number } {
  const { faults, objective } = checkPlan(plant.problem, toDecisions(plant, schedule));
  return { faults: faults.length, objective: objective / plant.units.money + costOfChange(plant, schedule) };
}

/** The schedule with the checker's objective, if it is valid. */
export function scoreSchedule(plant: Plant, schedule: Schedule): ScoredSchedule | undefined {
  const { faults, objective } = assessSchedule(plant, schedule);
  return faults === 0 ? { schedule, objective } : undefined;
}

function withIntegersFixed(model: Model, values: Float64Array): Model {
  const { integer, lower, upper } = model.columns;
  const fixed = (bounds: Float64Array): Float64Array =>
    bounds.map((bound, column) => (integer[column] ? values[column] : bound));
  const continuous = new Uint8Array(integer.length);
  return {
    ...model,
    columns: { ...model.columns, lower: fixed(lower), upper: fixed(upper), integer: continuous },
  };
}

/**
 * Decodes a solution after solving its quantities again with the integers fixed, because a solver's integrality
 * tolerance lets a little be made without a setup. Undefined if no valid schedule comes of it.
 */
export async function settleSchedule(
  context: TaskContext,
  encoding: Encoding,
  values: Float64Array,
): Promise<ScoredSchedule | undefined> {
  const settled = await context.solve(withIntegersFixed(encoding.model, values));
  const best = settled.reason === "optimal" && settled.values;
  return (
    (best && scoreSchedule(context.plant, encoding.decode(best))) ||
    scoreSchedule(context.plant, encoding.decode(values))
  );
}

/** Solves a model in a task, and offers each valid schedule as it comes. `best` is the last, settled. */
export async function solveEncoding(
  context: TaskContext,
  encoding: Encoding,
  { start, exact: isExact = false, ...request }: EncodingRequest = {},
): Promise<{ solution: Solution; best?: ScoredSchedule }> {
  const exact = isExact && context.plant.doubt === undefined;
  const solution = await context.solve(encoding.model, {
    ...request,
    start: start && encoding.encode?.(start),
    onProgress({ values, bound }) {
      const found = values && scoreSchedule(context.plant, encoding.decode(values));
      if (found) context.offer(found.schedule);
      if (exact && bound !== undefined) context.proveBound(bound);
    },
  });
  const best = solution.values && (await settleSchedule(context, encoding, solution.values));
  if (best) context.offer(best.schedule);
  if (exact && solution.reason === "infeasible") context.proveInfeasible();
  else if (exact) context.proveBound(solution.bound);
  return { solution, best };
}

import { type Model, objectiveOf } from "../model/model.ts";
import type { SolverResult, StopReason } from "./backend.ts";
import type { Solution } from "./session.ts";
import { findViolation } from "./violation.ts";

const REASONS: readonly StopReason[] = ["optimal", "infeasible", "unbounded", "limit", "interrupted"];

/** Multiplying by this turns an objective or a bound into that of a minimisation. */
export function signOf(model: Model): number {
  return model.sense === "minimize" ? 1 : -1;
}

/** How far a bound may pass an objective through rounding alone. */
export function roundingError(model: Model, values: Float64Array): number {
  const { cost } = model.columns;
  return (
    1e-5 * cost.reduce((sum, each, column) => sum + Math.abs(each) * (0.1 + Math.abs(values[column])), 1)
  );
}

export function withoutSolution(model: Model, reason: StopReason): Solution {
  return { reason, objective: signOf(model) * Infinity, bound: -signOf(model) * Infinity };
}

/** Makes integer columns whole and moves every column inside its bounds, in place. */
export function snap({ columns }: Model, values: Float64Array): Float64Array {
  for (let column = 0; column < values.length; column++) {
    const within = Math.min(Math.max(values[column], columns.lower[column]), columns.upper[column]);
    // Adding zero turns -0 into 0.
    values[column] = (columns.integer[column] ? Math.round(within) : within) + 0;
  }
  return values;
}

export function toNumbers(list: ArrayLike<number>): Float64Array {
  if (list instanceof Float64Array) return list.slice();
  return Float64Array.from(list, (value) => (typeof value === "number" ? value : NaN));
}

function checkedDuals(model: Model, rowDuals: ArrayLike<number>): Float64Array {
  const duals = toNumbers(rowDuals);
  if (duals.length !== model.rows.lower.length || !duals.every(Number.isFinite))
    throw new Error("its duals are not one finite number for each row");
  return duals;
}

function checkShape(result: SolverResult): void {
  if (!REASONS.includes(result?.reason))
    throw new Error(`its reason is ${JSON.stringify(result?.reason)}, not one of ${REASONS.join(", ")}`);
  if (result.reason === "optimal" && !result.values) throw new Error('it says "optimal" but has no values');
  if (result.bound != null && (typeof result.bound !== "number" || Number.isNaN(result.bound)))
    throw new Error("its bound is not a number");
}

/** Turns a solver's answer into a solution, or throws an error that says why it cannot be right. */
export function checkAnswer(model: Model, result: SolverResult, gap: number): Solution {
  checkShape(result);
  const { reason } = result;
  const none = withoutSolution(model, reason);
  if (reason === "infeasible" || reason === "unbounded") return none;
  const claimed = Number.isFinite(result.bound) ? result.bound : undefined;
  if (!result.values) return { ...none, bound: claimed ?? none.bound };

  const values = toNumbers(result.values);
  const violation = findViolation(model, values);
  if (violation) throw new Error(violation);
  const objective = objectiveOf(model, snap(model, values));
  const sign = signOf(model);
  if (claimed !== undefined && sign * (claimed - objective) > roundingError(model, values))
    throw new Error(`its bound, ${claimed}, is beyond the objective of its own solution, ${objective}`);

  // "Optimal" alone proves no more than the gap that was asked for.
  const unproved = model.columns.integer.includes(1) ? gap * Math.abs(objective) : 0;
  const bound = claimed ?? (reason === "optimal" ? objective - sign * unproved : none.bound);
  return {
    reason,
    values,
    objective,
    bound: sign * bound > sign * objective ? objective : bound,
    rowDuals: result.rowDuals ? checkedDuals(model, result.rowDuals) : undefined,
  };
}

import { type Model, objectiveOf, type Rows } from "../model/model.ts";
import type { Backend, BackendOptions, SolveRequest } from "./backend.ts";
import type { Session, Solution } from "./session.ts";

function assign(
  target: { lower: Float64Array; upper: Float64Array },
  indices: ArrayLike<number>,
  lower: ArrayLike<number>,
  upper: ArrayLike<number>,
): void {
  for (let k = 0; k < indices.length; k++) {
    target.lower[indices[k]] = lower[k];
    target.upper[indices[k]] = upper[k];
  }
}

function concatenate(first: Rows, second: Rows): Rows {
  const shifted = second.start.subarray(1).map((start) => start + first.value.length);
  return {
    lower: Float64Array.from([...first.lower, ...second.lower]),
    upper: Float64Array.from([...first.upper, ...second.upper]),
    start: Int32Array.from([...first.start, ...shifted]),
    column: Int32Array.from([...first.column, ...second.column]),
    value: Float64Array.from([...first.value, ...second.value]),
  };
}

/** Opens `model` on `backend`. The caller's model is never changed. Call `dispose` when done. */
export function openSession(backend: Backend, original: Model, options: BackendOptions = {}): Session {
  const model = structuredClone(original);
  return {
    model,
    setColumnBounds: (columns, lower, upper) => assign(model.columns, columns, lower, upper),
    setRowBounds: (rows, lower, upper) => assign(model.rows, rows, lower, upper),
    addRows: (rows) => void (model.rows = concatenate(model.rows, rows)),
    async solve(request: SolveRequest = {}): Promise<Solution> {
      const solver = await backend.open(model, options);
      try {
        const result = await solver.solve(request);
        const values = result.values && Float64Array.from(result.values);
        const worst = model.sense === "minimize" ? Infinity : -Infinity;
        const objective = values ? objectiveOf(model, values) : worst;
        const bound = result.bound ?? (result.reason === "optimal" ? objective : -worst);
        const rowDuals = result.rowDuals && Float64Array.from(result.rowDuals);
        return { reason: result.reason, values, objective, bound, rowDuals };
      } finally {
        solver.dispose?.();
      }
    },
    dispose: () => {},
  };
}

import type { Model, Rows } from "../model/model.ts";
import type { SolveRequest, StopReason } from "./backend.ts";

/** A backend's answer after it has been checked against the model. */
export interface Solution {
  reason: StopReason;
  /** Absent when there is no solution. Integer columns hold whole numbers. */
  values?: Float64Array;
  /** The objective of `values`; with none, `Infinity` when minimising and `-Infinity` when maximising. */
  objective: number;
  /** A proven bound; with none, `-Infinity` when minimising and `Infinity` when maximising. */
  bound: number;
  rowDuals?: Float64Array;
}

/** A model held open on any backend, with every extra available whether the backend has it or not. */
export interface Session {
  /** The model as it stands after all changes. Read only. */
  readonly model: Model;
  setColumnBounds(columns: ArrayLike<number>, lower: ArrayLike<number>, upper: ArrayLike<number>): void;
  setRowBounds(rows: ArrayLike<number>, lower: ArrayLike<number>, upper: ArrayLike<number>): void;
  addRows(rows: Rows): void;
  solve(request?: SolveRequest): Promise<Solution>;
  dispose(): void;
}

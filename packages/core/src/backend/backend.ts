import type { Model, Rows } from "../model/model.ts";

/** Extras that a backend may declare. `Session` makes up for each one that it leaves out. */
export interface Capabilities {
  /** `Solver.setColumnBounds` and `setRowBounds` work, and a solver can solve again after them. */
  changeBounds?: boolean;
  /** `Solver.addRows` works, and a solver can solve again after it. */
  addRows?: boolean;
  /** `SolveRequest.start` is used. */
  start?: boolean;
  /** A solved model without integer columns comes with `rowDuals`. */
  duals?: boolean;
  /** `SolveRequest.onProgress` is called. */
  progress?: boolean;
  /** `SolveRequest.shouldStop` is polled. */
  interrupt?: boolean;
}

export interface Progress {
  /** Present when this report brings a better solution. */
  values?: Float64Array;
  bound?: number;
}

export interface SolveRequest {
  /** Seconds of wall time. Default: none. */
  timeLimit?: number;
  /** Relative gap at which a solution counts as optimal. Default 1e-6. */
  gap?: number;
  /** Branch-and-bound nodes: a limit that does not depend on the clock. */
  nodeLimit?: number;
  seed?: number;
  /** A value for each column; NaN leaves that column for the solver to complete. */
  start?: Float64Array;
  /** False asks for no presolve, to confirm a doubtful answer. */
  presolve?: boolean;
  /** A hint. `solutions`: a small subproblem, where restarts and long root work do not pay. `bound`: skip heuristics. */
  emphasis?: "solutions" | "bound";
  shouldStop?: () => boolean;
  onProgress?: (progress: Progress) => void;
}

export type StopReason = "optimal" | "infeasible" | "unbounded" | "limit" | "interrupted";

/** Why the solver stopped and whether it has a solution are separate: a limit may come with `values` or not. */
export interface SolverResult {
  reason: StopReason;
  values?: ArrayLike<number>;
  /** A proven bound on the objective, offset included. */
  bound?: number;
  /** The change in the objective for each unit that a row's active bound rises. */
  rowDuals?: ArrayLike<number>;
  /** With the reason `limit`: the solver knows only that it is one of the two. `Session` finds out which. */
  isUnboundedOrInfeasible?: boolean;
}

/** One open model. All calls come from the thread that opened it, one at a time. */
export interface Solver {
  solve(request: SolveRequest): SolverResult | Promise<SolverResult>;
  /** Indices rise strictly, here and in `setRowBounds`. */
  setColumnBounds?(columns: Int32Array, lower: Float64Array, upper: Float64Array): void;
  setRowBounds?(rows: Int32Array, lower: Float64Array, upper: Float64Array): void;
  addRows?(rows: Rows): void;
  /** Also called to give up on a `solve` whose promise is still pending: end that work here. */
  dispose?(): void;
}

/** Settings for the solver itself, passed through from the user. */
export type BackendOptions = Readonly<Record<string, string | number | boolean>>;

/** The default export of a backend module. */
export interface Backend {
  name: string;
  capabilities?: Capabilities;
  /** The solver's version. Throws, saying why, when the solver cannot be used on this machine. */
  version?(): string | Promise<string>;
  /** The names of those options under which the solver's bounds, "optimal" and "infeasible" prove nothing. */
  optionsThatVoidProofs?(options: BackendOptions): string[];
  /** The options that are amounts of the objective. They reach `open` in the model's units of money. */
  moneyOptions?: readonly string[];
  open(model: Model, options: BackendOptions): Solver | Promise<Solver>;
}

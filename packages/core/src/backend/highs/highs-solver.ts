import type { Model, Rows } from "../../model/model.ts";
import type {
  BackendOptions,
  Capabilities,
  SolveRequest,
  Solver,
  SolverResult,
  StopReason,
} from "../backend.ts";
import { type HighsInstance, type HighsOutcome, HighsStatus } from "./highs-instance.ts";
import { highsOptions } from "./highs-options.ts";

export const HIGHS_CAPABILITIES: Capabilities = {
  changeBounds: true,
  addRows: true,
  start: true,
  duals: true,
  progress: true,
  interrupt: true,
};

const NODES_TO_COMPLETE_A_START = 500;

/** Statuses that are missing here are doubtful: numerical trouble, or "unbounded or infeasible". */
const REASONS: Record<number, StopReason | undefined> = {
  [HighsStatus.optimal]: "optimal",
  [HighsStatus.infeasible]: "infeasible",
  [HighsStatus.unbounded]: "unbounded",
  [HighsStatus.objectiveBound]: "limit",
  [HighsStatus.objectiveTarget]: "limit",
  [HighsStatus.timeLimit]: "limit",
  [HighsStatus.iterationLimit]: "limit",
  [HighsStatus.solutionLimit]: "limit",
  [HighsStatus.interrupted]: "limit",
};

/** Turns requests into HiGHS runs and their outcomes into results, for either build of HiGHS. */
export class HighsSolver implements Solver {
  readonly #highs: HighsInstance;
  readonly #userOptions: BackendOptions;
  readonly #optionsInForce = new Map<string, BackendOptions[string]>();
  readonly #integers: Int32Array;
  readonly #lower: Float64Array;
  readonly #upper: Float64Array;

  constructor(highs: HighsInstance, { columns }: Model, options: BackendOptions) {
    this.#highs = highs;
    this.#userOptions = options;
    this.#integers = Int32Array.from(columns.integer.keys()).filter((column) => columns.integer[column]);
    this.#lower = columns.lower.slice();
    this.#upper = columns.upper.slice();
  }

  setColumnBounds(columns: Int32Array, lower: Float64Array, upper: Float64Array): void {
    this.#highs.setColumnBounds(columns, lower, upper);
    columns.forEach((column, k) => {
      this.#lower[column] = lower[k];
      this.#upper[column] = upper[k];
    });
  }

  setRowBounds(rows: Int32Array, lower: Float64Array, upper: Float64Array): void {
    this.#highs.setRowBounds(rows, lower, upper);
  }

  addRows(rows: Rows): void {
    this.#highs.addRows(rows);
  }

  dispose(): void {
    this.#highs.dispose();
  }

  async solve(request: SolveRequest): Promise<SolverResult> {
    const deadline = performance.now() + 1000 * (request.timeLimit ?? Infinity);
    const isMip = this.#integers.length > 0;
    // An LP restarts from its last basis, which a start would only throw away.
    const start = isMip && request.start ? await this.#complete(request.start, request, deadline) : undefined;
    let outcome = await this.#run({ ...request, start }, deadline, isMip);
    if (!REASONS[outcome.status])
      outcome = await this.#run({ ...request, start, presolve: false }, deadline, true);

    const { status, values, bound, rowDuals } = outcome;
    const reason = REASONS[status];
    // An unbounded relaxation says nothing of whether there is a solution in whole numbers.
    if (status === HighsStatus.unboundedOrInfeasible || (reason === "unbounded" && isMip && !values))
      return { reason: "limit", isUnboundedOrInfeasible: true };
    if (!reason) return { reason: "limit" };
    if (reason === "infeasible" || reason === "unbounded") return { reason };
    return {
      reason: reason === "limit" && request.shouldStop?.() ? "interrupted" : reason,
      values,
      bound: isMip ? bound : undefined,
      rowDuals: !isMip && reason === "optimal" ? rowDuals : undefined,
    };
  }

  /**
   * Gives every column of a start a value. HiGHS would do it too, but reports the bounds of that narrower
   * search as if they held for the whole model. Continuous columns it repairs safely, by one LP.
   */
  async #complete(
    start: Float64Array,
    request: SolveRequest,
    deadline: number,
  ): Promise<Float64Array | undefined> {
    const within = start.map((value, c) => Math.min(Math.max(value || 0, this.#lower[c]), this.#upper[c]));
    for (const column of this.#integers) within[column] = Math.round(within[column]);
    const given = this.#integers.filter((column) => !Number.isNaN(start[column]));
    if (given.length === this.#integers.length) return within;
    if (given.length === 0) return undefined;

    const pick = (values: Float64Array): Float64Array => Float64Array.from(given, (column) => values[column]);
    this.#highs.setColumnBounds(given, pick(within), pick(within));
    const nodeLimit = Math.min(request.nodeLimit ?? Infinity, NODES_TO_COMPLETE_A_START);
    const halfway = (performance.now() + deadline) / 2;
    const narrowed = { ...request, nodeLimit, start: undefined, onProgress: undefined };
    const { values } = await this.#run(narrowed, halfway, true);
    this.#highs.setColumnBounds(given, pick(this.#lower), pick(this.#upper));
    return values;
  }

  async #run(request: SolveRequest, deadline: number, cold: boolean): Promise<HighsOutcome> {
    const { start, shouldStop, onProgress } = request;
    const timeLimit = (deadline - performance.now()) / 1000;
    const options = highsOptions({ ...request, timeLimit }, this.#userOptions, this.#integers.length);
    for (const [name, value] of Object.entries(options)) {
      if (this.#optionsInForce.get(name) === value) continue;
      this.#highs.setOption(name, value);
      this.#optionsInForce.set(name, value);
    }
    const mustStop = (): boolean => performance.now() >= deadline || shouldStop?.() === true;
    if (mustStop()) return { status: HighsStatus.interrupted };
    const canStop = shouldStop !== undefined || deadline < Infinity;
    return this.#highs.run({ cold, start, onProgress, mustStop: canStop ? mustStop : undefined });
  }
}

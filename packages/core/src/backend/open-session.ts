import { BackendError, messageOf } from "../errors.ts";
import { type Model, objectiveOf, type Rows } from "../model/model.ts";
import type { Backend, BackendOptions, Progress, SolveRequest, Solver, SolverResult } from "./backend.ts";
import { checkAnswer, roundingError, signOf, snap, toNumbers, withoutSolution } from "./check-answer.ts";
import { LiveModel } from "./live-model.ts";
import type { Session, Solution } from "./session.ts";
import { findViolation } from "./violation.ts";
import { awaitAnswer, NoAnswer } from "./watchdog.ts";

const DEFAULT_GAP = 1e-6;
/** Stricter than any solver, since a start that passes can overrule one. */
const START_TOLERANCE = 1e-8;

/** The answer where no solver is needed. Solvers disagree on such models, and some refuse them. */
function obviousAnswer(model: Model): SolverResult | undefined {
  const { columns, rows } = model;
  const isCrossed = ({ lower, upper }: Pick<Rows, "lower" | "upper">): boolean =>
    lower.some((value, index) => value > upper[index] + 1e-7);
  if (isCrossed(columns) || isCrossed(rows)) return { reason: "infeasible" };
  if (columns.cost.length > 0) return undefined;
  const values = new Float64Array();
  if (findViolation(model, values, START_TOLERANCE)) return { reason: "infeasible" };
  return { reason: "optimal", values, rowDuals: new Float64Array(rows.lower.length) };
}

/** A feasible start is kept when the solver has nothing as good, and disproves any claim that it beats. */
function bestOf(model: Model, solution: Solution, start: Float64Array | undefined): Solution {
  if (!start || solution.reason === "unbounded") return solution;
  const sign = signOf(model);
  const values = snap(model, start.slice());
  const objective = objectiveOf(model, values);
  if (!(sign * objective < sign * solution.objective) || findViolation(model, values, START_TOLERANCE))
    return solution;
  const excess = sign * (solution.bound - objective);
  if (solution.reason === "infeasible" || excess > roundingError(model, values))
    return { ...withoutSolution(model, "limit"), values, objective };
  return { ...solution, values, objective, bound: excess > 0 ? objective : solution.bound };
}

/** The backend's progress, without any solution that is not one. */
function checkedProgress(model: Model, { values, bound }: Progress): Progress {
  const copy = values && toNumbers(values);
  return {
    ...(copy && !findViolation(model, copy) && { values: snap(model, copy) }),
    ...(Number.isFinite(bound) && { bound }),
  };
}

/** Keeps what was found, and drops what is claimed of all other solutions. */
function withoutProofs({ reason, values }: SolverResult): SolverResult {
  return { reason: reason === "interrupted" ? reason : "limit", values };
}

/** An option of the user's may have widened the gap, and "optimal" then says too much. */
function judgedByGap(model: Model, solution: Solution, gap: number): Solution {
  const { reason, values, objective, bound } = solution;
  if (reason !== "optimal" || !values) return solution;
  const allowed = gap * Math.max(Math.abs(objective), Math.abs(bound)) + roundingError(model, values);
  return Math.abs(objective - bound) > allowed ? { ...solution, reason: "limit" } : solution;
}

function withoutObjective(model: Model): Model {
  return { ...model, columns: { ...model.columns, cost: new Float64Array(model.columns.cost.length) } };
}

const haveAnswered = new WeakSet<Backend>();

/** A solve that outlasts a stop is dropped quietly if the backend is known to work, or has broken no promise. */
function isMerelySlow(backend: Backend, failure: unknown): boolean {
  if (!(failure instanceof NoAnswer && failure.wasStopped)) return false;
  return haveAnswered.has(backend) || !(failure.wasOverdue || backend.capabilities?.interrupt);
}

class BackendSession implements Session {
  readonly #backend: Backend;
  readonly #options: BackendOptions;
  readonly #live: LiveModel;
  readonly #mayProve: boolean;
  #solver: Solver | undefined;

  constructor(backend: Backend, model: Model, options: BackendOptions) {
    this.#backend = backend;
    this.#options = options;
    this.#live = new LiveModel(model);
    this.#mayProve = !backend.optionsThatVoidProofs?.(options).length;
  }

  get model(): Model {
    return this.#live.model;
  }

  setColumnBounds(columns: ArrayLike<number>, lower: ArrayLike<number>, upper: ArrayLike<number>): void {
    this.#live.setBounds("columns", columns, lower, upper);
  }

  setRowBounds(rows: ArrayLike<number>, lower: ArrayLike<number>, upper: ArrayLike<number>): void {
    this.#live.setBounds("rows", rows, lower, upper);
  }

  addRows(rows: Rows): void {
    this.#live.addRows(rows);
  }

  async solve(request: SolveRequest = {}): Promise<Solution> {
    const { model } = this;
    const obvious = obviousAnswer(model);
    if (obvious) return checkAnswer(model, obvious, 0);

    const deadline = performance.now() + 1000 * (request.timeLimit ?? Infinity);
    let solution = await this.#ask(request, deadline);
    // Presolve is where most wrong claims of infeasibility come from.
    if (solution.reason === "infeasible" && request.presolve !== false)
      solution = await this.#ask({ ...request, presolve: false }, deadline);
    solution = bestOf(model, solution, request.start);
    if (solution.values && !this.#backend.capabilities?.progress)
      request.onProgress?.(checkedProgress(model, solution));
    return solution;
  }

  dispose(): void {
    const solver = this.#solver;
    this.#solver = undefined;
    try {
      solver?.dispose?.();
    } catch {
      // Nothing more is wanted of this solver, and its failure must not hide an earlier one.
    }
  }

  async #ask(request: SolveRequest, deadline: number): Promise<Solution> {
    const { name, capabilities = {} } = this.#backend;
    const { gap = DEFAULT_GAP, onProgress } = request;
    const seconds = (deadline - performance.now()) / 1000;
    if (request.shouldStop?.()) return withoutSolution(this.model, "interrupted");
    if (seconds <= 0) return withoutSolution(this.model, "limit");
    const passed: SolveRequest = {
      ...request,
      gap,
      timeLimit: seconds < Infinity ? seconds : undefined,
      start: capabilities.start ? request.start?.slice() : undefined,
      onProgress:
        onProgress &&
        (({ values, bound }) =>
          onProgress(checkedProgress(this.model, { values, bound: this.#mayProve ? bound : undefined }))),
    };
    let trouble = "failed";
    try {
      const result = await awaitAnswer(this.#run(passed), passed);
      haveAnswered.add(this.#backend);
      trouble = "gave a wrong answer";
      const solution = checkAnswer(this.model, result, gap);
      if (!this.#mayProve) return checkAnswer(this.model, withoutProofs(result), gap);
      return result.isUnboundedOrInfeasible
        ? this.#unboundedOrInfeasible(request, deadline)
        : judgedByGap(this.model, solution, gap);
    } catch (cause) {
      this.dispose();
      if (isMerelySlow(this.#backend, cause)) return withoutSolution(this.model, "interrupted");
      throw new BackendError(`backend "${name}" ${trouble}: ${messageOf(cause)}`, { cause });
    }
  }

  /** Any solution at all shows that it is unbounded. */
  async #unboundedOrInfeasible({ shouldStop }: SolveRequest, deadline: number): Promise<Solution> {
    if (this.model.columns.cost.every((cost) => cost === 0)) return withoutSolution(this.model, "infeasible");
    const session = openSession(this.#backend, withoutObjective(this.model), this.#options);
    const timeLimit = (deadline - performance.now()) / 1000;
    const { reason, values } = await session
      .solve({ timeLimit, shouldStop })
      .finally(() => session.dispose());
    return withoutSolution(this.model, values ? "unbounded" : reason);
  }

  async #run(request: SolveRequest): Promise<SolverResult> {
    if (this.#solver && this.#live.canUpdate(this.#backend.capabilities ?? {})) {
      this.#live.update(this.#solver);
    } else {
      this.dispose();
      this.#solver = await this.#backend.open(this.#live.snapshot(), this.#options);
    }
    return this.#solver.solve(request);
  }
}

/** Opens `model` on `backend`. The caller's model is never changed. Call `dispose` when done. */
export function openSession(backend: Backend, model: Model, options: BackendOptions = {}): Session {
  return new BackendSession(backend, model, options);
}

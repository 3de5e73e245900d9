import {
  type Backend,
  type BackendOptions,
  type Formulation,
  type Model,
  openSession,
  type Plant,
  type Session,
  type Solution,
  type SolveRequest,
} from "@lotsmith/core";
import type { RunClock } from "./run-clock.ts";
import type { Reporter, Task, TaskContext } from "./task.ts";

/** What a worker keeps from task to task. */
export interface WorkerState {
  plant: Plant;
  formulations: readonly Formulation[];
  backend: Backend;
  backendOptions: BackendOptions;
  clock: RunClock;
  /** How much later the run's deadline may yet become, as far as a solve in progress is concerned. Default 0. */
  spareSeconds?: number;
  /** Told each solve's time limit, so that another thread can notice a solver that never returns. */
  expectAnswerIn?(seconds: number): void;
}

/** Long enough to end no solve of a run that has no time limit. */
const LONGEST_SOLVE_SECONDS = 30 * 24 * 3600;
/** So that the stop comes first, wherever the solver listens for it. */
const SECONDS_AFTER_STOP = 0.1;

/** A solver that cannot follow the clock must hand in its answer while the run is still there to take it. */
function secondsToAnswer(clock: RunClock): number {
  const left = clock.secondsLeft();
  return left - Math.min(1, left / 10);
}

function withinRun(request: SolveRequest, { backend, clock, spareSeconds = 0 }: WorkerState): SolveRequest {
  // Even a solver that can be stopped needs a limit: HiGHS hears of no stop in the root LP of a MIP.
  const followsClock = backend.capabilities?.interrupt && backend.capabilities.progress;
  const seconds = followsClock
    ? clock.secondsLeft() + spareSeconds + SECONDS_AFTER_STOP
    : secondsToAnswer(clock);
  return {
    ...request,
    timeLimit: Math.min(request.timeLimit ?? Infinity, seconds, LONGEST_SOLVE_SECONDS),
    shouldStop: () => clock.shouldStop() || request.shouldStop?.() === true,
  };
}

async function solveWatched(session: Session, request: SolveRequest, worker: WorkerState): Promise<Solution> {
  worker.expectAnswerIn?.(request.timeLimit ?? Infinity);
  try {
    return await session.solve(request);
  } finally {
    worker.expectAnswerIn?.(Infinity);
  }
}

/** Performs a task on this thread, and disposes of the sessions that it leaves open. */
export async function performTask<Input, Output>(
  task: Task<Input, Output>,
  input: Input,
  worker: WorkerState,
  reporter: Reporter,
): Promise<Output> {
  const { plant, formulations, backend, backendOptions, clock } = worker;
  const sessions = new Set<Session>();
  const open = (model: Model): Session => {
    const session = openSession(backend, model, backendOptions);
    sessions.add(session);
    return {
      get model(): Model {
        return session.model;
      },
      setColumnBounds: (...change) => session.setColumnBounds(...change),
      setRowBounds: (...change) => session.setRowBounds(...change),
      addRows: (rows) => session.addRows(rows),
      solve: (request = {}) => solveWatched(session, withinRun(request, worker), worker),
      dispose: () => void (sessions.delete(session) && session.dispose()),
    };
  };
  const context: TaskContext = {
    ...reporter,
    plant,
    formulations,
    capabilities: backend.capabilities ?? {},
    secondsLeft: () => clock.secondsLeft(),
    shouldStop: () => clock.shouldStop(),
    open,
    async solve(model: Model, request?: SolveRequest): Promise<Solution> {
      const session = open(model);
      return session.solve(request).finally(() => session.dispose());
    },
  };
  try {
    return await task.perform(input, context);
  } finally {
    for (const session of sessions) session.dispose();
  }
}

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
  /** Told each solve's time limit, so that another thread can notice a solver that never returns. */
  expectAnswerIn?(seconds: number): void;
}

/** A solver that cannot follow the clock must hand in its answer while the run is still there to take it. */
function secondsToAnswer(clock: RunClock): number {
  const left = clock.secondsLeft();
  return left - Math.min(1, left / 10);
}

function withinRun(request: SolveRequest, { backend, clock }: WorkerState): SolveRequest {
  // A solver that can be stopped and reports as it goes needs no limit, so added time reaches it.
  const followsClock = backend.capabilities?.interrupt && backend.capabilities.progress;
  return {
    ...request,
    timeLimit: followsClock
      ? request.timeLimit
      : Math.min(request.timeLimit ?? Infinity, secondsToAnswer(clock)),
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

import {
  type Backend,
  type BackendOptions,
  type Model,
  openSession,
  type Plant,
  type Session,
  type Solution,
  type SolveRequest,
} from "@lotsmith/core";
import type { RunClock } from "./run-clock.ts";
import type { Reporter, Task, TaskContext } from "./task.ts";

export interface Workbench {
  plant: Plant;
  backend: Backend;
  backendOptions: BackendOptions;
  clock: RunClock;
}

function withinRun(request: SolveRequest, { backend, clock }: Workbench): SolveRequest {
  // A solver that can be stopped and reports as it goes needs no limit, so added time reaches it.
  const followsClock = backend.capabilities?.interrupt && backend.capabilities.progress;
  return {
    ...request,
    timeLimit: followsClock
      ? request.timeLimit
      : Math.min(request.timeLimit ?? Infinity, clock.secondsLeft()),
    shouldStop: () => clock.shouldStop() || request.shouldStop?.() === true,
  };
}

/** Performs a task on this thread, and disposes of the sessions that it leaves open. */
export async function performTask<Input, Output>(
  task: Task<Input, Output>,
  input: Input,
  workbench: Workbench,
  reporter: Reporter,
): Promise<Output> {
  const { plant, backend, backendOptions, clock } = workbench;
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
      solve: (request = {}) => session.solve(withinRun(request, workbench)),
      dispose: () => void (sessions.delete(session) && session.dispose()),
    };
  };
  const context: TaskContext = {
    ...reporter,
    plant,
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

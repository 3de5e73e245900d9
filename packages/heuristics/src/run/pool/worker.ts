import {
  type Backend,
  BackendError,
  type Formulation,
  messageOf,
  optionsInWorkingUnits,
  unpackProblem,
  workingPlant,
} from "@lotsmith/core";
import type { BackendChoice } from "../executor.ts";
import { RunClock } from "../run-clock.ts";
import type { AnyTask } from "../task.ts";
import { performTask, type WorkerState } from "../task-context.ts";
import { HangTimer } from "./hang-timer.ts";
import { type Outcome, outcomeOf, reporterThatSends, type TaskRequest } from "./worker-protocol.ts";

/** One failure may be the model's fault. Two in a row suggest that the thread's solver is broken. */
const FAILURES_TO_RETIRE = 2;

/** All that a worker can be asked for by name. */
export interface Catalogue {
  taskNamed(name: string): AnyTask;
  formulations: readonly Formulation[];
  /** By URL, the backends that need no import. */
  loadedBackends?: ReadonlyMap<string, Backend>;
}

let worker: WorkerState | undefined;
let failuresInARow = 0;

async function loadBackend({ name, url }: BackendChoice): Promise<Backend> {
  try {
    return ((await import(url)) as { default: Backend }).default;
  } catch (error) {
    throw new BackendError(`backend "${name}" does not load in a worker: ${messageOf(error)}`);
  }
}

async function setUp(
  request: TaskRequest,
  { formulations, loadedBackends }: Catalogue,
): Promise<WorkerState> {
  const { problem, backend, clock, spareSeconds } = request;
  const plant = workingPlant(unpackProblem(new Uint8Array(problem)));
  const loaded = loadedBackends?.get(backend.url) ?? (await loadBackend(backend));
  return {
    plant,
    formulations,
    backend: loaded,
    backendOptions: optionsInWorkingUnits(loaded, backend.options, plant.units),
    clock: new RunClock(clock),
    spareSeconds,
  };
}

async function perform(request: TaskRequest, catalogue: Catalogue): Promise<unknown> {
  const timer = new HangTimer(request.hangTimer);
  timer.expect("task", request.seconds);
  worker ??= await setUp(request, catalogue);
  if (request.task === undefined) return undefined;
  return performTask(
    catalogue.taskNamed(request.task),
    request.input as never,
    { ...worker, expectAnswerIn: (seconds) => timer.expect("solve", seconds) },
    reporterThatSends((report) => request.reports.postMessage(report)),
  );
}

/** Ends this thread with an uncaught error, which Piscina hands to the task's caller. */
function retire(error: Error): Promise<never> {
  return new Promise(() =>
    setImmediate(() => {
      throw error;
    }),
  );
}

async function handleTask(request: TaskRequest, catalogue: Catalogue): Promise<Outcome> {
  const outcome = await outcomeOf(perform(request, catalogue));
  const isFault = "failure" in outcome && outcome.failure.name !== "InputError";
  failuresInARow = isFault ? failuresInARow + 1 : 0;
  if (!isFault || failuresInARow < FAILURES_TO_RETIRE) return outcome;
  return retire(Object.assign(new Error("retired"), outcome));
}

/** What Piscina calls, on a worker thread. */
export type TaskHandler = (request: TaskRequest) => Promise<Outcome>;

export function taskHandler(catalogue: Catalogue): TaskHandler {
  return (request) => handleTask(request, catalogue);
}

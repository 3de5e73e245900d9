import { deserialize } from "node:v8";
import { type Backend, BackendError, compilePlant, messageOf } from "@lotsmith/core";
import { taskNamed } from "../../methods.ts";
import type { BackendChoice, WorkerSetup } from "../executor.ts";
import { RunClock } from "../run-clock.ts";
import { performTask, type Workbench } from "../task-context.ts";
import { HangTimer } from "./hang-timer.ts";
import { type Outcome, outcomeOf, reporterThatSends, type TaskRequest } from "./worker-protocol.ts";

/** One failure may be the model's fault. Two in a row suggest that the thread's solver is broken. */
const FAILURES_TO_RETIRE = 2;

let workbench: Workbench | undefined;
let failuresInARow = 0;

async function loadBackend({ name, url }: BackendChoice): Promise<Backend> {
  try {
    return ((await import(url)) as { default: Backend }).default;
  } catch (error) {
    throw new BackendError(`backend "${name}" does not load in a worker: ${messageOf(error)}`);
  }
}

async function setUp({ setup, clock }: TaskRequest): Promise<Workbench> {
  const { problem, backend } = deserialize(new Uint8Array(setup)) as Omit<WorkerSetup, "clock">;
  return {
    plant: compilePlant(problem),
    backend: await loadBackend(backend),
    backendOptions: backend.options,
    clock: new RunClock(clock),
  };
}

async function perform(request: TaskRequest): Promise<unknown> {
  const timer = new HangTimer(request.hangTimer);
  timer.expect("task", request.seconds);
  workbench ??= await setUp(request);
  return performTask(
    taskNamed(request.task),
    request.input as never,
    { ...workbench, expectAnswerIn: (seconds) => timer.expect("solve", seconds) },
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

/** What Piscina calls, on a worker thread. */
export async function handleTask(request: TaskRequest): Promise<Outcome> {
  const outcome = await outcomeOf(perform(request));
  const isFault = "failure" in outcome && outcome.failure.name !== "InputError";
  failuresInARow = isFault ? failuresInARow + 1 : 0;
  if (!isFault || failuresInARow < FAILURES_TO_RETIRE) return outcome;
  return retire(Object.assign(new Error("retired"), outcome));
}

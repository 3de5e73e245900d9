import type { MessagePort } from "node:worker_threads";
import { BackendError, InputError, messageOf } from "@lotsmith/core";
import type { Reporter } from "../task.ts";

export interface TaskRequest {
  task: string;
  input: unknown;
  /** The serialised problem and backend choice. Shared, so that it costs nothing to send with every task. */
  setup: SharedArrayBuffer;
  clock: SharedArrayBuffer;
  /** The memory of the task's `HangTimer`. */
  hangTimer: SharedArrayBuffer;
  seconds: number;
  /** A port for each task, so that its reports can all be read before its result is. */
  reports: MessagePort;
}

/** A call on a worker's `Reporter`, to be made again on the main thread. */
export type Report = {
  [Call in keyof Reporter]: { call: Call; value: Parameters<Reporter[Call]>[0] };
}[keyof Reporter];

/** An error as plain data, because a copied error loses its class. */
export interface Failure {
  name: string;
  message: string;
}

export type Outcome = { output: unknown } | { failure: Failure };

export function reporterThatSends(send: (report: Report) => void): Reporter {
  return {
    offer: (value) => send({ call: "offer", value }),
    proveBound: (value) => send({ call: "proveBound", value }),
    proveInfeasible: () => send({ call: "proveInfeasible", value: undefined }),
    stage: (value) => send({ call: "stage", value }),
    note: (value) => send({ call: "note", value }),
    warn: (value) => send({ call: "warn", value }),
  };
}

export function replay({ call, value }: Report, reporter: Reporter): void {
  reporter[call](value as never);
}

export function outcomeOf(work: Promise<unknown>): Promise<Outcome> {
  return work.then(
    (output) => ({ output }),
    (error: unknown) => ({
      failure: { name: error instanceof Error ? error.name : "Error", message: messageOf(error) },
    }),
  );
}

export function outputOf(outcome: Outcome): unknown {
  if ("output" in outcome) return outcome.output;
  const { name, message } = outcome.failure;
  if (name === "InputError") throw new InputError(message);
  throw name === "BackendError" ? new BackendError(message) : new Error(message);
}

export function workerLost(backend: string, how: string): BackendError {
  return new BackendError(`a worker using backend "${backend}" ${how}`);
}

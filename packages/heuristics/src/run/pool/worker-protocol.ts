import type { MessagePort } from "node:worker_threads";
import { BackendError, InputError, messageOf } from "@lotsmith/core";
import type { BackendChoice, WorkerSetup } from "../executor.ts";
import { isRefusedAllocation, OutOfMemory } from "../out-of-memory.ts";
import type { Reporter } from "../task.ts";

export type PackedSetup = Omit<WorkerSetup, "problem"> & { problem: Uint8Array };

export interface TaskRequest {
  /** Absent: the worker only gets ready for the tasks to come. */
  task?: string;
  input: unknown;
  /** Packed and shared, so that it costs nothing to send with every task. */
  problem: SharedArrayBuffer;
  backend: BackendChoice;
  spareSeconds: number;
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

function failureOf(error: unknown): Failure {
  if (isRefusedAllocation(error)) return failureOf(new OutOfMemory());
  const name = error instanceof OutOfMemory ? "OutOfMemory" : error instanceof Error ? error.name : "Error";
  return { name, message: messageOf(error) };
}

export function outcomeOf(work: Promise<unknown>): Promise<Outcome> {
  return work.then(
    (output) => ({ output }),
    (error: unknown) => ({ failure: failureOf(error) }),
  );
}

export function outputOf(outcome: Outcome): unknown {
  if ("output" in outcome) return outcome.output;
  const { name, message } = outcome.failure;
  if (name === "InputError") throw new InputError(message);
  if (name === "OutOfMemory") throw new OutOfMemory(message);
  throw name === "BackendError" ? new BackendError(message) : new Error(message);
}

export function workerLost(backend: string, how: string): BackendError {
  return new BackendError(`a worker using backend "${backend}" ${how}`);
}

import type { MessagePort } from "node:worker_threads";
import type { BackendOptions, Problem } from "@lotsmith/core";
import type { Reporter } from "./task.ts";

export interface BackendChoice {
  name: string;
  /** The module that workers import. */
  url: string;
  options: BackendOptions;
}

/** What every worker of a run is given when it starts. */
export interface WorkerSetup {
  problem: Problem;
  backend: BackendChoice;
  clock: SharedArrayBuffer;
}

export interface TaskRequest {
  task: string;
  input: unknown;
  /** A port for each task, so that its reports can all be read before its result is. */
  reports: MessagePort;
}

/** A call on a worker's `Reporter`, to be made again on the main thread. */
export type Report = {
  [Call in keyof Reporter]: { call: Call; value: Parameters<Reporter[Call]>[0] };
}[keyof Reporter];

import type { BackendOptions, Problem } from "@lotsmith/core";
import type { Reporter } from "./task.ts";

export interface BackendChoice {
  name: string;
  /** The module that workers import. */
  url: string;
  options: BackendOptions;
  /** The built-in backends are known to overrun a stop at times, and to do no harm. */
  isThirdParty?: boolean;
}

/** What every worker of a run is given. */
export interface WorkerSetup {
  problem: Problem;
  backend: BackendChoice;
  /** The memory of the run's `RunClock`. */
  clock: SharedArrayBuffer;
}

/** Hears what belongs to no one task. */
export interface ExecutorListener {
  warn(message: string): void;
  log(line: string): void;
}

/** Where tasks run. A queue across machines could stand in for the pools. */
export interface Executor {
  /** Rejects if the task throws, or its worker dies or takes far longer than `seconds`. */
  execute(task: string, input: unknown, reporter: Reporter, seconds?: number): Promise<unknown>;
  /** Ends the workers, whatever they are doing. */
  close(): Promise<void>;
}

export type OpenExecutor = (setup: WorkerSetup, listener: ExecutorListener) => Executor;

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

/** The host of each worker that a run may use at present, by the worker's number. */
export type Crew = ReadonlyMap<number, string>;

/** A task's worker has left or fallen silent. That is no fault of the task, which another worker can take. */
export class WorkerGone extends Error {}

/** Where tasks run: a pool on this machine, or queues to others. */
export interface Executor {
  /**
   * Rejects if the task throws, or its worker dies or takes far longer than `seconds`. `worker` is a number from the
   * crew, if there is one.
   */
  execute(
    task: string,
    input: unknown,
    reporter: Reporter,
    seconds?: number,
    worker?: number,
  ): Promise<unknown>;
  /** Only where workers come and go. Calls `onChange` at once, and then with each change. */
  watchCrew?(onChange: (crew: Crew) => void): void;
  /** Ends the workers, whatever they are doing. */
  close(): Promise<void>;
}

export type OpenExecutor = (setup: WorkerSetup, listener: ExecutorListener) => Executor;

import type { BackendOptions, Decisions, SolveEvent } from "@lotsmith/core";
import type { MethodOptions } from "@lotsmith/heuristics";

export const DEFAULT_TIME_LIMIT = 60;
export const MOST_THREADS = 256;

export interface SolveOptions extends MethodOptions {
  /** Seconds of wall time, from the call. Default 60, or none with `workLimit`. */
  timeLimit?: number;
  /** The most workers to use on this machine. Default: one for each core. May be 0 with `redis`. */
  threads?: number;
  /** The URL of a Redis, to use the workers that `lotsmith worker` has connected to it as well. */
  redis?: string;
  /** Default 1. */
  seed?: number;
  /** Default `auto`. */
  method?: string;
  /** `auto` (default), `native`, `wasm`, or the file or package of a third party's backend. */
  backend?: string;
  /** Passed to the solver untouched. */
  backendOptions?: BackendOptions;
  /** Stop once the plan is proved to be within this fraction of the best possible, such as 0.01. */
  gap?: number;
  /** Stop after this many seconds without a better plan. */
  stallLimit?: number;
  /** A plan to go on from. If it is valid, the result is never worse. */
  start?: Decisions;
  /** Keep this many first periods exactly as `start` has them. */
  freeze?: number;
  /** Stops the search. The promise then resolves with the best plan so far. */
  signal?: AbortSignal;
  /** Hears of progress. If it throws or rejects, the search goes on, and a warning event says so. */
  onEvent?: (event: SolveEvent) => void;
}

export function timeLimitOf({ timeLimit, workLimit }: SolveOptions): number {
  return timeLimit ?? (workLimit === undefined ? DEFAULT_TIME_LIMIT : Infinity);
}

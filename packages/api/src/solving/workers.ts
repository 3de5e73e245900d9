import { availableParallelism } from "node:os";
import { HostedPool, hostPool, type OpenExecutor, ThreadPool } from "@lotsmith/heuristics";
import { BUILT_IN_BACKENDS } from "../backends/locate-backend.ts";
import type { SolveOptions } from "./solve-options.ts";

const WORKER_URL = new URL("./worker.js", import.meta.url).href;

export interface Workers {
  threads: number;
  isThirdParty: boolean;
  open: OpenExecutor;
  /** Ends the worker that was started early, if no search took it. */
  release(): void;
}

/** Starts the first worker. Call it before any other slow work, which the worker's start then overlaps. */
export function startWorkers(options: Pick<SolveOptions, "backend" | "threads">): Workers {
  const { backend = "auto", threads = availableParallelism() } = options;
  const isThirdParty = backend !== "auto" && !BUILT_IN_BACKENDS.includes(backend);
  let early = isThirdParty ? undefined : new ThreadPool(WORKER_URL, threads);
  return {
    threads,
    isThirdParty,
    open(setup, listener) {
      if (isThirdParty) return new HostedPool(WORKER_URL, threads, setup, listener);
      const pool = early ?? new ThreadPool(WORKER_URL, threads);
      early = undefined;
      return pool.serve(setup, listener);
    },
    release: () => void early?.close(),
  };
}

export function hostWorkers(threads: number): void {
  hostPool(WORKER_URL, threads);
}

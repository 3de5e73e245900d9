import { cores, HostedPool, type OpenExecutor, ThreadPool } from "@lotsmith/heuristics";
import { isThirdParty as isThirdPartyBackend } from "../backends/built-in.ts";
import { mayFillHeap } from "./memory-need.ts";
import type { SolveOptions } from "./solve-options.ts";

export { cores };

export const WORKER_URL: string = new URL("./worker.cjs", import.meta.url).href;
const HOST_URL = new URL("./host-process.js", import.meta.url).href;

export interface Workers {
  threads: number;
  isThirdParty: boolean;
  /** The backend's name, where every worker is on another machine and so has chosen its own. */
  remoteBackend?: string;
  warnings?: readonly string[];
  open: OpenExecutor;
  /** Ends the workers that were started early, if no search took them, and gives up those of other machines. */
  release(): void | Promise<void>;
}

/** Starts the first workers. Call it before any other slow work, which their start then overlaps. */
export function startWorkers(
  options: Pick<SolveOptions, "backend" | "threads" | "method">,
  { mayAddTime = false } = {},
): Workers {
  const { backend = "auto", threads = cores(), method = "auto" } = options;
  const isThirdParty = isThirdPartyBackend(backend);
  // Only the default search is sure to use them all.
  const startNow = method === "auto" ? Math.min(threads, cores()) : 1;
  let early =
    isThirdParty || threads === 0 ? undefined : new ThreadPool(WORKER_URL, threads, { startNow, mayAddTime });
  const release = (): void => {
    void early?.close();
    early = undefined;
  };
  return {
    threads,
    isThirdParty,
    open(setup, listener) {
      if (isThirdParty || mayFillHeap(setup.problem, method !== "auto")) {
        release();
        return new HostedPool(HOST_URL, threads, setup, listener);
      }
      const pool = early ?? new ThreadPool(WORKER_URL, threads, { mayAddTime });
      early = undefined;
      return pool.serve(setup, listener);
    },
    release,
  };
}

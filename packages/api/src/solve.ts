import { setImmediate } from "node:timers/promises";
import { parseProblem, type Plan, type Problem } from "@lotsmith/core";
import { gatherWorkers } from "./machines/gather-workers.ts";
import { createRun, runUntilAborted } from "./solving/create-run.ts";
import { shielded } from "./solving/shielded.ts";
import type { SolveOptions } from "./solving/solve-options.ts";
import { validateOptions } from "./solving/validate-options.ts";

export type { SolveOptions };

/**
 * Searches for the cheapest plan, on worker threads. Every plan returned has passed the checker; when there is
 * none, `objective` is null and `status` and `notes` say why.
 *
 * Rejects with an `InputError` for a bad problem or option, and with a `BackendError` for a solver that is
 * missing or fails before there is a plan, or a Redis that cannot be used.
 */
export async function solve(problem: Problem, options: SolveOptions = {}): Promise<Plan> {
  const startedAt = performance.now();
  validateOptions(options);
  const { signal, onEvent, ...settings } = options;
  // Copies, so that the caller may change its data for the next solve while this one runs.
  const [ownProblem, ownSettings] = structuredClone([parseProblem(problem), settings] as const);
  const workers = await gatherWorkers({ ...ownSettings, signal }, startedAt);
  try {
    await setImmediate();
    const listening = { ...ownSettings, onEvent: onEvent && shielded(onEvent) };
    return await runUntilAborted(await createRun(ownProblem, listening, { workers, startedAt }), signal);
  } finally {
    await workers.release();
  }
}

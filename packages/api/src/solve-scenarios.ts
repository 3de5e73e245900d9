import { parseProblem, type Problem, type Scenario, type ScenarioResult } from "@lotsmith/core";
import { runSweep } from "./scenarios/run-sweep.ts";
import {
  type ScenarioEvent,
  type ScenarioOptions,
  validateScenarioOptions,
} from "./scenarios/scenario-options.ts";
import { shielded } from "./solving/shielded.ts";

export type { ScenarioEvent, ScenarioOptions };

/**
 * Plans the problem as it is and under each scenario, and compares the plans. The first result is the base's.
 * Aborting `signal` resolves with what is known so far.
 *
 * Rejects as `solve` does, and with an `InputError` for a change that is malformed or matches nothing.
 */
export async function solveScenarios(
  problem: Problem,
  scenarios: readonly Scenario[],
  options: ScenarioOptions = {},
): Promise<ScenarioResult[]> {
  const startedAt = performance.now();
  validateScenarioOptions(options);
  const { signal, onEvent, ...settings } = options;
  // Copies, so that the caller may change its data while this runs.
  const [ownProblem, ownScenarios, ownSettings] = structuredClone([
    parseProblem(problem),
    scenarios,
    settings,
  ] as const);
  return runSweep(
    ownProblem,
    ownScenarios,
    { ...ownSettings, signal, onEvent: onEvent && shielded(onEvent) },
    { startedAt },
  );
}

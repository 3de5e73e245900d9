import { messageOf } from "../../errors.ts";
import type { Backend, BackendOptions } from "../backend.ts";
import { NoAnswer } from "../watchdog.ts";
import { BASIC_CHECKS } from "./basic-checks.ts";
import { CAPABILITY_CHECKS } from "./capability-checks.ts";
import { type Check, Trial } from "./trial.ts";

export interface ConformanceResult {
  name: string;
  outcome: "passed" | "failed" | "skipped";
  /** Why it failed or was skipped. */
  detail?: string;
}

export interface ConformanceReport {
  /** True when no check failed. */
  passed: boolean;
  results: ConformanceResult[];
}

export interface ConformanceSettings {
  /** Passed to the backend's `open`. */
  options?: BackendOptions;
  /** Called, and awaited, before each check. */
  onCheck?: (name: string) => unknown;
  /** Called as each check ends. */
  onResult?: (result: ConformanceResult) => void;
}

/** Runs checks in turn. After one that hangs, the rest would only hang too, beside its unfinished work. */
function checkRunner(
  backend: Backend,
  options: BackendOptions,
): (check: Check) => Promise<ConformanceResult> {
  let hasHung = false;
  return async ({ name, needs, run }) => {
    if (needs && !backend.capabilities?.[needs])
      return { name, outcome: "skipped", detail: `"${needs}" is not declared` };
    if (hasHung) return { name, outcome: "skipped", detail: "an earlier check hung" };
    const trial = new Trial(backend, options);
    try {
      await run(trial).finally(() => trial.dispose());
      return { name, outcome: "passed" };
    } catch (error) {
      hasHung = error instanceof NoAnswer;
      return { name, outcome: "failed", detail: messageOf(error) };
    }
  };
}

/** The conformance suite: tries a backend on small models with known answers, and on each extra it declares. */
export async function testBackend(
  backend: Backend,
  settings: ConformanceSettings = {},
): Promise<ConformanceReport> {
  const runCheck = checkRunner(backend, settings.options ?? {});
  const results: ConformanceResult[] = [];
  for (const check of [...BASIC_CHECKS, ...CAPABILITY_CHECKS]) {
    await settings.onCheck?.(check.name);
    const result = await runCheck(check);
    settings.onResult?.(result);
    results.push(result);
  }
  return { passed: results.every(({ outcome }) => outcome !== "failed"), results };
}

import { parseProblem, type Problem, workingPlant } from "@lotsmith/core";
import wasm from "@lotsmith/solver-wasm";
import { explainTask } from "../../packages/heuristics/src/explain/index.ts";
import { RunClock } from "../../packages/heuristics/src/run/run-clock.ts";
import { performTask } from "../../packages/heuristics/src/run/task-context.ts";
import type { Reporter } from "../../packages/heuristics/src/run/task.ts";

/** Why a problem has no plan, one sentence a line. */
export async function explain(problem: Problem, seconds = 100, proveInfeasible = () => {}) {
  const clock = new RunClock();
  clock.allow(100);
  const worker = { plant: workingPlant(parseProblem(problem)), backend: wasm, backendOptions: {}, clock };
  const reporter = { proveInfeasible, offer() {} } as unknown as Reporter;
  return (await performTask(explainTask, { seconds }, worker, reporter)).join("\n");
}

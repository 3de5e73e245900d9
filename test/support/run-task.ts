import type { Backend, Plant, Schedule } from "@lotsmith/core";
import wasm from "@lotsmith/solver-wasm";
import { FORMULATIONS } from "../../packages/api/src/methods.ts";
import { RunClock } from "../../packages/heuristics/src/run/run-clock.ts";
import type { Task } from "../../packages/heuristics/src/run/task.ts";
import { performTask } from "../../packages/heuristics/src/run/task-context.ts";

/** Performs one task on this thread, and keeps all that it reports, unchecked. */
export async function runTask<Input, Output>(
  task: Task<Input, Output>,
  plant: Plant,
  input: Input,
  backend: Backend = wasm,
) {
  const clock = new RunClock();
  clock.allow(3600);
  const reports = { offers: [] as Schedule[], bounds: [] as number[], infeasible: false };
  const output = await performTask(
    task,
    input,
    { plant, formulations: FORMULATIONS, backend, backendOptions: {}, clock },
    {
      offer: (schedule) => reports.offers.push(schedule),
      proveBound: (bound) => reports.bounds.push(bound),
      proveInfeasible: () => (reports.infeasible = true),
      stage: () => {},
      note: () => {},
      warn: () => {},
    },
  );
  return { output, ...reports };
}

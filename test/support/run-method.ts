import {
  type Backend,
  workingPlant,
  type Decisions,
  parseProblem,
  type Problem,
  type SolveEvent,
} from "@lotsmith/core";
import wasm from "@lotsmith/solver-wasm";
import { FORMULATIONS, methodNamed, taskNamed } from "../../packages/api/src/methods.ts";
import { explainTask } from "../../packages/heuristics/src/explain/index.ts";
import type { MethodOptions } from "../../packages/heuristics/src/run/method.ts";
import { RunClock } from "../../packages/heuristics/src/run/run-clock.ts";
import { Supervisor } from "../../packages/heuristics/src/run/supervisor.ts";
import { performTask } from "../../packages/heuristics/src/run/task-context.ts";

interface Settings extends MethodOptions {
  backend?: Backend;
  timeLimit?: number;
  threads?: number;
  seed?: number;
  start?: Decisions;
}

/** Runs a method from source with its tasks on this thread: no build and no worker start-up. */
export async function runMethod(method: string, problem: Problem, settings: Settings = {}) {
  // Under a work limit, a slow machine must not change the plan.
  const usualLimit = settings.workLimit === undefined ? 60 : 600;
  const { backend = wasm, timeLimit = usualLimit, threads = 1, seed = 1, start, ...options } = settings;
  const events: SolveEvent[] = [];
  const plan = await new Supervisor(parseProblem(problem), {
    method: methodNamed(method),
    options,
    formulations: FORMULATIONS,
    explainTask,
    backend: { name: backend.name, url: "", options: {} },
    threads,
    seed,
    timeLimit,
    startedAt: performance.now(),
    start,
    onEvent: (event) => events.push(event),
    openExecutor(setup) {
      const plant = workingPlant(setup.problem);
      const worker = {
        plant,
        formulations: FORMULATIONS,
        backend,
        backendOptions: {},
        clock: new RunClock(setup.clock),
      };
      return {
        execute: async (task, input, reporter) =>
          structuredClone(
            await performTask(taskNamed(task), structuredClone(input) as never, worker, reporter),
          ),
        close: async () => {},
      };
    },
  }).run();
  const warnings = events.flatMap((event) => (event.type === "warning" ? [event.message] : []));
  return { plan, events, warnings };
}

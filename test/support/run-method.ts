import type { Backend, Decisions, Problem, SolveEvent } from "@lotsmith/core";
import { compilePlant, parseProblem } from "@lotsmith/core";
import wasm from "@lotsmith/solver-wasm";
import { methodNamed, taskNamed } from "../../packages/heuristics/src/methods.ts";
import type { MethodOptions } from "../../packages/heuristics/src/run/method.ts";
import { RunClock } from "../../packages/heuristics/src/run/run-clock.ts";
import { Search } from "../../packages/heuristics/src/run/search.ts";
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
  const { backend = wasm, timeLimit = 60, threads = 1, seed = 1, start, ...options } = settings;
  const events: SolveEvent[] = [];
  const plan = await new Search(parseProblem(problem), {
    method: methodNamed(method),
    options,
    backend: { name: backend.name, url: "", options: {} },
    threads,
    seed,
    timeLimit,
    startedAt: performance.now(),
    start,
    onEvent: (event) => events.push(event),
    openExecutor(setup) {
      const plant = compilePlant(setup.problem);
      const workbench = { plant, backend, backendOptions: {}, clock: new RunClock(setup.clock) };
      return {
        execute: async (task, input, reporter) =>
          structuredClone(
            await performTask(taskNamed(task), structuredClone(input) as never, workbench, reporter),
          ),
        close: async () => {},
      };
    },
  }).run();
  const warnings = events.flatMap((event) => (event.type === "warning" ? [event.message] : []));
  return { plan, events, warnings };
}

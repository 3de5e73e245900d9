import type { Plant, Schedule } from "@lotsmith/core";
import type { Dispatcher } from "./dispatcher.ts";
import type { Findings } from "./findings.ts";
import type { Incumbent } from "./incumbent.ts";
import type { ExecuteOptions, Run, ScoredSchedule } from "./method.ts";
import type { RunClock } from "./run-clock.ts";
import type { SearchSettings } from "./search-settings.ts";
import type { Task } from "./task.ts";
import { usableThreads } from "./usable-threads.ts";

interface Parts {
  plant: Plant;
  start: Schedule | undefined;
  incumbent: Incumbent;
  findings: Findings;
  clock: RunClock;
  dispatcher: Dispatcher;
}

/** The side of a search that its method sees. */
export function methodRun({ method, options, threads, seed }: SearchSettings, parts: Parts): Run {
  const { plant, start, incumbent, findings, clock, dispatcher } = parts;
  return {
    ...findings.from(method.name),
    plant,
    options,
    // A repeatable plan must not depend on the machine; otherwise, tasks that queue only grow stale.
    threads: options.workLimit === undefined ? usableThreads(threads) : threads,
    seed,
    start,
    get best(): ScoredSchedule | undefined {
      return incumbent.best;
    },
    get bound(): number {
      return incumbent.bound;
    },
    shouldStop: () => clock.shouldStop(),
    secondsLeft: () => clock.secondsLeft(),
    countMoves: (moves) => void (incumbent.moves += moves),
    offerFrom: (source, schedule) => findings.from(source).offer(schedule),
    execute: <Input, Output>(task: Task<Input, Output>, input: Input, how: ExecuteOptions = {}) =>
      dispatcher.execute(task.name, input, findings.from(task.name), how) as Promise<Output>,
  };
}

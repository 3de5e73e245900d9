import type { Plant, Schedule } from "@lotsmith/core";
import type { Dispatcher } from "./dispatcher.ts";
import type { Intake } from "./intake.ts";
import type { Incumbent } from "./incumbent.ts";
import type { ExecuteOptions, Run, ScoredSchedule } from "./method.ts";
import type { RunClock } from "./run-clock.ts";
import type { RunSettings } from "./run-settings.ts";
import type { Task } from "./task.ts";

interface Parts {
  plant: Plant;
  start: Schedule | undefined;
  incumbent: Incumbent;
  intake: Intake;
  clock: RunClock;
  dispatcher: Dispatcher;
}

/** The side of a search that its method sees. */
export function methodRun({ method, formulations, options, seed }: RunSettings, parts: Parts): Run {
  const { plant, start, incumbent, intake, clock, dispatcher } = parts;
  // A repeatable plan must not depend on the machine; otherwise, tasks that queue only grow stale.
  const fixedThreads = options.workLimit === undefined ? undefined : dispatcher.desk.size;
  return {
    ...intake.from(method.name),
    plant,
    formulations,
    options,
    get threads(): number {
      return Math.max(1, fixedThreads ?? dispatcher.usableWorkers);
    },
    onThreads: (listener) => dispatcher.desk.onChange(listener),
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
    offerFrom: (source, schedule) => intake.from(source).offer(schedule),
    execute: <Input, Output>(task: Task<Input, Output>, input: Input, how: ExecuteOptions = {}) =>
      dispatcher.execute(task.name, input, intake.from(task.name), how) as Promise<Output>,
  };
}

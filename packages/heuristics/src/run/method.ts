import type { Formulation, Plant, Schedule } from "@lotsmith/core";
import type { AnyTask, Reporter, Task } from "./task.ts";

/** Options that belong to some methods only. */
export interface MethodOptions {
  /** The model to work on. Default: the one of the method's paper, or the exact one for `mip`. */
  formulation?: string;
  /** `relax-and-fix`: `S1` to `S11`, `periods` or `setups-first`. Several run side by side. */
  strategy?: string[];
  /** `relax-and-fix`: the number of subproblems. */
  parts?: number;
  /** `relax-and-fix`: `S10` or `S11`. */
  tieBreak?: string;
  /** Periods in each step of a relax-and-fix by periods. */
  window?: number;
  /** Periods that each step shares with the next. */
  overlap?: number;
  /** `auto`: stop after this much work, so that a seed and a thread count always give the same plan. */
  workLimit?: number;
  /** `auto` and `mip`, with `start`: what each machine, period and product that gains or loses its lots is worth. */
  changeCost?: number;
}

export interface ScoredSchedule {
  schedule: Schedule;
  /** In the units of the plant, and with the cost of change if it has an anchor. */
  objective: number;
}

export interface ExecuteOptions {
  /** Shown beside the worker. Default: the task's name. */
  label?: string;
  /** How long it should take at most; far beyond that, its worker counts as hung. Default: the rest of the run. */
  seconds?: number;
}

/** What a method has on the main thread, where it only coordinates: all heavy work goes into tasks. */
export interface Run extends Reporter {
  readonly plant: Plant;
  readonly formulations: readonly Formulation[];
  readonly options: MethodOptions;
  /** How many tasks can run at once. It changes as workers on other machines come and go, but is never 0. */
  readonly threads: number;
  readonly seed: number;
  /** The best valid schedule so far. It begins as the user's start, if that is valid. */
  readonly best: ScoredSchedule | undefined;
  /** What still fits the plant of the user's start. It may break rules. */
  readonly start: Schedule | undefined;
  /** `-Infinity` until one is proved. */
  readonly bound: number;
  /** True once time is up, the user has stopped the run, or nothing is left to prove. */
  shouldStop(): boolean;
  /** May grow when the user adds time. `Infinity` when only a work limit ends the run. */
  secondsLeft(): number;
  /** Calls `listener` whenever `threads` may have changed. */
  onThreads?(listener: () => void): void;
  /** Adds to the moves that the plan's record of the run states. */
  countMoves(moves: number): void;
  /** As `offer`, naming the kind of work that found it. */
  offerFrom(source: string, schedule: Schedule): void;
  /** Runs a task on the next free worker. One that throws or loses its worker is tried again before this rejects. */
  execute<Input, Output>(task: Task<Input, Output>, input: Input, options?: ExecuteOptions): Promise<Output>;
}

export interface Method {
  name: string;
  /** The options that it reads; any other is refused. */
  options: readonly (keyof MethodOptions)[];
  /** Every task that it may execute. */
  tasks: readonly AnyTask[];
  /** Throws an `InputError` for a feature that it cannot model or an option value that makes no sense. */
  validate(plant: Plant, options: MethodOptions, formulations: readonly Formulation[]): void;
  solve(run: Run): Promise<void>;
  /** A valid plan that needs no search, for a run too short to find another. */
  lastResort?(plant: Plant): { name: string; schedule: Schedule } | undefined;
  /** Once the cost is proved, looks among plans of that cost for less changeover time, then fewer lots. */
  breakTies?(run: Run): Promise<void>;
}

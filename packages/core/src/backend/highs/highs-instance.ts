import type { Progress, Solver } from "../backend.ts";

/** HiGHS's model statuses that we tell apart, by their numbers in its C API. */
export const HighsStatus = {
  optimal: 7,
  infeasible: 8,
  unboundedOrInfeasible: 9,
  unbounded: 10,
  objectiveBound: 11,
  objectiveTarget: 12,
  timeLimit: 13,
  iterationLimit: 14,
  solutionLimit: 16,
  interrupted: 17,
} as const;

export interface HighsRun {
  /** Forget the last basis and solution first. */
  cold: boolean;
  /** A value for every column. Set it last: changing the model discards it. */
  start?: Float64Array;
  /** True once the time is up or the caller has asked to stop. Absent when neither can happen. */
  mustStop?: () => boolean;
  onProgress?: (progress: Progress) => void;
}

export interface HighsOutcome {
  status: number;
  /** Present when HiGHS holds a feasible solution. */
  values?: Float64Array;
  rowDuals?: Float64Array;
  /** Of branch and bound; meaningless for a model without integer columns. */
  bound?: number;
}

/** One HiGHS object that holds a model: all that differs between the native and the WebAssembly build. */
export interface HighsInstance extends Required<Omit<Solver, "solve">> {
  /** This call or the next `run` throws when HiGHS refuses the option. */
  setOption(name: string, value: string | number | boolean): void;
  /** Zeroes HiGHS's clocks, which otherwise add up over runs and use up the time limit, then solves. */
  run(run: HighsRun): HighsOutcome | Promise<HighsOutcome>;
}

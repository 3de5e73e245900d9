import type { Random } from "@lotsmith/core";
import type { Run, ScoredSchedule } from "../method.ts";
import type { Task, TaskContext } from "../task.ts";

/** What a task of the search hands back. */
export interface JobResult {
  found?: ScoredSchedule;
  /** On every valid plan; `Infinity` if there is none. */
  bound?: number;
  /** Nothing is left to prove. */
  conclusive?: boolean;
  /** Nothing is left to find, though that is no proof. */
  isFinal?: boolean;
  /** In units of about a second of one core, counted without the clock. */
  work: number;
  moves?: number;
}

export type SearchTask<Input, Output extends JobResult = JobResult> = Task<
  { input: Input; quiet: boolean },
  Output
>;

export interface Job<Input = unknown, Output extends JobResult = JobResult> {
  task: SearchTask<Input, Output>;
  input: Input;
  /** The work expected. */
  work: number;
  /** Takes in the result. Under a work limit, results come in the order in which their jobs are due. */
  digest?(output: Output): void;
  /** Called in place of `digest` if the task fails. */
  abandon?(): void;
}

/** What a source may go by. Under a work limit, none of it depends on the clock. */
export interface Situation {
  run: Run;
  random: Random;
  /** The most work that one job can still do. */
  allowance: number;
  workDone: number;
}

/** One kind of work in the search. */
export interface JobSource {
  /** Its claim on the workers, before what it has found is counted. */
  share: number;
  /** Its next job needs the result of the last. */
  oneAtATime?: boolean;
  /** Idle workers that it is about to need, which other sources leave alone. */
  reserved?: number;
  /** Undefined if it has nothing to do at present. */
  next(situation: Situation): Job | undefined;
}

/** Checks a job's input and output against its task, then lets it stand beside other kinds. */
export function job<Input, Output extends JobResult>(typed: Job<Input, Output>): Job {
  return typed;
}

/** A quiet task reports only through its result, so that races between workers cannot change the outcome. */
export function searchTask<Input, Output extends JobResult = JobResult>(
  name: string,
  perform: (input: Input, context: TaskContext) => Output | Promise<Output>,
): SearchTask<Input, Output> {
  const muted = { offer: () => {}, proveBound: () => {}, proveInfeasible: () => {} };
  return {
    name,
    perform: ({ input, quiet }, context) => perform(input, quiet ? { ...context, ...muted } : context),
  };
}

/** The cost that a plan must be under to count as better than one of `objective`. */
export function cutoffBelow(objective = Infinity): number {
  return objective === Infinity ? Infinity : objective - Math.max(1e-10, 1e-8 * Math.abs(objective));
}

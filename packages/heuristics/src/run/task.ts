import type {
  Capabilities,
  Formulation,
  Model,
  Plant,
  Schedule,
  Session,
  Solution,
  SolveRequest,
} from "@lotsmith/core";

/** How a method or a task tells the run what it has found. */
export interface Reporter {
  /** The run checks the schedule and keeps it if it is the best so far. */
  offer(schedule: Schedule): void;
  /** Only for a bound on every valid plan of the whole plant, never one from a narrower model or a subproblem. */
  proveBound(bound: number): void;
  /** Only with a proof that holds for every valid plan. */
  proveInfeasible(): void;
  stage(stage: string): void;
  /** Shown with the result and saved in the plan. */
  note(message: string): void;
  warn(message: string): void;
}

/** What a task has on its worker. Solves made through it stop when the run does. */
export interface TaskContext extends Reporter {
  /** The same object for every task of a run on this worker, so it can key a `WeakMap` cache. */
  readonly plant: Plant;
  /** Those that a method may ask for by name. */
  readonly formulations: readonly Formulation[];
  readonly capabilities: Capabilities;
  /** May grow when the user adds time. */
  secondsLeft(): number;
  /** Cheap enough to ask every millisecond. */
  shouldStop(): boolean;
  /** The session is disposed when the task ends, if not before. */
  open(model: Model): Session;
  solve(model: Model, request?: SolveRequest): Promise<Solution>;
}

/** Work for the pool. Input and output are plain data, with nothing local to a process. */
export interface Task<Input, Output> {
  /** Unique among tasks; people see it as the source of a plan or a bound. */
  name: string;
  perform(input: Input, context: TaskContext): Output | Promise<Output>;
}

export type AnyTask = Task<never, unknown>;

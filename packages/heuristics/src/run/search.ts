import {
  compilePlant,
  type Decisions,
  formatNumber,
  InputError,
  OPTIMALITY_GAP,
  type Plan,
  type Plant,
  type Problem,
  range,
  remainderOf,
  type Schedule,
  type SolveEvent,
  type SolveEventBody,
  toSchedule,
} from "@lotsmith/core";
import { Incumbent } from "./incumbent.ts";
import type { ExecuteOptions, Method, MethodOptions, Run, ScoredSchedule } from "./method.ts";
import type { Executor } from "./pool.ts";
import { RunClock } from "./run-clock.ts";
import type { Reporter, Task } from "./task.ts";
import type { BackendChoice, WorkerSetup } from "./worker-protocol.ts";

/** Seconds that a method has to wind up after the stop, before the run ends without it. */
const GRACE = 0.4;
const WATCH_MILLISECONDS = 25;

export interface SearchSettings {
  method: Method;
  options: MethodOptions;
  backend: BackendChoice;
  threads: number;
  seed: number;
  /** Seconds from `startedAt`. */
  timeLimit: number;
  /** On the scale of `performance.now()`. */
  startedAt: number;
  /** Stop at this proven relative gap. */
  gap?: number;
  /** Stop after this many seconds without a better plan. */
  stallLimit?: number;
  start?: Decisions;
  openExecutor(setup: WorkerSetup): Executor;
  onEvent(event: SolveEvent): void;
}

/** One run of a method, on the main thread. It holds the best plan, so it can always finish without its workers. */
export class Search implements Run {
  readonly plant: Plant;
  readonly options: MethodOptions;
  readonly threads: number;
  readonly seed: number;
  readonly start: Schedule | undefined;
  readonly #settings: SearchSettings;
  readonly #incumbent: Incumbent;
  readonly #clock = new RunClock();
  readonly #idleWorkers: number[];
  readonly #waiting: ((worker: number) => void)[] = [];
  #executor: Executor | undefined;
  #timeLimit = 0;
  #lastImprovement = Infinity;
  #finished = false;

  constructor(problem: Problem, settings: SearchSettings) {
    const remainder = remainderOf(problem);
    this.plant = compilePlant(remainder.problem);
    ({ options: this.options, threads: this.threads, seed: this.seed } = settings);
    this.start = settings.start && toSchedule(this.plant, settings.start);
    this.#settings = settings;
    this.#incumbent = new Incumbent(problem, remainder, this.plant);
    this.#incumbent.infeasible = remainder.faults.length > 0;
    this.#incumbent.notes.push(...remainder.faults);
    this.#idleWorkers = range(this.threads);
    this.#setTimeLimit(settings.timeLimit);
    this.#validate();
  }

  get best(): ScoredSchedule | undefined {
    return this.#incumbent.best;
  }

  get bound(): number {
    return this.#incumbent.bound;
  }

  async run(): Promise<Plan> {
    const { method, backend, threads, seed } = this.#settings;
    this.#emit({
      type: "started",
      method: method.name,
      backend: backend.name,
      threads,
      seed,
      timeLimit: this.#timeLimit,
    });
    if (this.start) this.#offerStart(this.start);
    this.#executor = this.#settings.openExecutor({
      problem: this.plant.problem,
      backend,
      clock: this.#clock.memory,
    });
    try {
      if (!this.#incumbent.infeasible) await this.#untilOverdue(method.solve(this));
      const plan = this.#plan();
      this.#emit({ type: "finished", plan });
      return plan;
    } finally {
      this.#finished = true;
      this.stop();
      void this.#executor.close();
    }
  }

  stop(): void {
    this.#clock.stop();
  }

  addTime(seconds: number): void {
    if (this.shouldStop()) return;
    this.#setTimeLimit(this.#timeLimit + seconds);
    this.#emit({ type: "time-limit", timeLimit: this.#timeLimit });
  }

  shouldStop(): boolean {
    return this.#clock.shouldStop();
  }

  secondsLeft(): number {
    return this.#clock.secondsLeft();
  }

  offer(schedule: Schedule): void {
    this.offerFrom(this.#settings.method.name, schedule);
  }

  offerFrom(source: string, schedule: Schedule): void {
    const { faults, improved } = this.#incumbent.consider(schedule);
    if (faults.length > 0) this.warn(`dropped an invalid plan from ${source}: ${faults[0].message}`);
    if (improved) this.#announcePlan(source);
  }

  proveBound(bound: number, source: string = this.#settings.method.name): void {
    if (!(bound > this.bound && bound < Infinity)) return;
    if (this.#incumbent.refutes(bound)) return this.#warnOfBound(bound);
    this.#incumbent.bound = bound;
    this.#incumbent.recordProgress(this.#seconds());
    this.#emit({ type: "bound", bound: this.#incumbent.wholeBound!, source });
    this.#stopIfProved();
  }

  proveInfeasible(): void {
    if (this.best) return this.warn("the solver called the problem infeasible, but it has a checked plan");
    this.#incumbent.infeasible = true;
  }

  stage(stage: string): void {
    this.#emit({ type: "stage", stage });
  }

  note(message: string): void {
    this.#incumbent.notes.push(message);
    this.#emit({ type: "note", message });
  }

  warn(message: string): void {
    this.#emit({ type: "warning", message });
  }

  async execute<Input, Output>(
    task: Task<Input, Output>,
    input: Input,
    options: ExecuteOptions = {},
  ): Promise<Output> {
    const worker =
      this.#idleWorkers.shift() ?? (await new Promise<number>((resolve) => this.#waiting.push(resolve)));
    this.#emit({ type: "task", worker, task: options.label ?? task.name });
    try {
      return (await this.#executor!.execute(
        task.name,
        input,
        this.#reporterFor(task.name),
        options.seconds,
      )) as Output;
    } finally {
      this.#emit({ type: "task", worker, task: null });
      const next = this.#waiting.shift();
      if (next) next(worker);
      else this.#idleWorkers.push(worker);
    }
  }

  #validate(): void {
    const { method, options } = this.#settings;
    for (const [option, value] of Object.entries(options)) {
      if (value === undefined || method.options.includes(option as keyof MethodOptions)) continue;
      const flag = option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
      throw new InputError(`--${flag} does not apply to the method ${method.name}`);
    }
    method.validate(this.plant, options);
  }

  #reporterFor(source: string): Reporter {
    return {
      offer: (schedule) => this.offerFrom(source, schedule),
      proveBound: (bound) => this.proveBound(bound, source),
      proveInfeasible: () => this.proveInfeasible(),
      stage: (stage) => this.stage(stage),
      note: (message) => this.note(message),
      warn: (message) => this.warn(message),
    };
  }

  #offerStart(start: Schedule): void {
    const { faults, improved } = this.#incumbent.consider(start);
    if (improved) this.#announcePlan("start");
    else this.warn(`the start no longer fits the problem: ${faults[0].message}`);
  }

  #announcePlan(source: string): void {
    if (this.#incumbent.refutes(this.bound)) {
      this.#warnOfBound(this.bound);
      this.#incumbent.bound = -Infinity;
    }
    this.#lastImprovement = this.#seconds();
    this.#incumbent.recordProgress(this.#lastImprovement);
    this.#emit({ type: "plan", plan: this.#plan(), source });
    this.#stopIfProved();
  }

  #warnOfBound(bound: number): void {
    this.warn(`dropped the solver's bound of ${formatNumber(bound)}, which is above a checked plan`);
  }

  #stopIfProved(): void {
    // With a work limit, stopping on a race between tasks would change the plan from run to run.
    if (this.options.workLimit !== undefined) return;
    if (this.#incumbent.gap <= (this.#settings.gap ?? OPTIMALITY_GAP / 100)) this.stop();
  }

  async #untilOverdue(solving: Promise<void>): Promise<void> {
    let watch: NodeJS.Timeout | undefined;
    let stoppedAt = Infinity;
    const overdue = new Promise<void>((resolve) => {
      watch = setInterval(() => {
        const seconds = this.#seconds();
        if (seconds - this.#lastImprovement > (this.#settings.stallLimit ?? Infinity)) this.stop();
        if (this.shouldStop()) stoppedAt = Math.min(stoppedAt, seconds);
        if (seconds > stoppedAt + GRACE) resolve();
      }, WATCH_MILLISECONDS);
    });
    await Promise.race([solving, overdue]).finally(() => clearInterval(watch));
  }

  #setTimeLimit(seconds: number): void {
    this.#timeLimit = seconds;
    this.#clock.allow(seconds - this.#seconds());
  }

  #seconds(): number {
    return Math.round(performance.now() - this.#settings.startedAt) / 1000;
  }

  #plan(): Plan {
    const { method, backend, threads, seed } = this.#settings;
    return this.#incumbent.toPlan({
      method: method.name,
      backend: backend.name,
      threads,
      seed,
      seconds: this.#seconds(),
    });
  }

  #emit(body: SolveEventBody): void {
    if (!this.#finished) this.#settings.onEvent({ ...body, seconds: this.#seconds() });
  }
}

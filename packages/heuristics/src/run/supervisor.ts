import {
  BackendError,
  clamp,
  counted,
  countMovedLots,
  countShortages,
  type EndReason,
  InputError,
  messageOf,
  onceFor,
  OPTIMALITY_GAP,
  type Plan,
  type Plant,
  type Problem,
  remainderOf,
  type RunRecord,
  type SolveEventBody,
  toDecisions,
  toSchedule,
  workingPlant,
} from "@lotsmith/core";
import { Dispatcher } from "./dispatcher.ts";
import { type Executor, WorkerGone } from "./executor.ts";
import { Explanation } from "./explanation.ts";
import { Intake } from "./intake.ts";
import { Incumbent } from "./incumbent.ts";
import type { Run } from "./method.ts";
import { methodRun } from "./method-run.ts";
import { RunClock } from "./run-clock.ts";
import { takeStart } from "./start.ts";
import { type RunSettings, validateMethod } from "./run-settings.ts";
import type { WorkerDesk } from "./worker-desk.ts";

const WATCH_MILLISECONDS = 25;
/** Seconds that tasks have to wind up after the stop, before the run ends without them. */
const GRACE = 0.5;
/** Once a plan counts as optimal, closing the rest of the gap may make the run this much longer. */
const CLOSING = { share: 0.2, seconds: 0.3 };
/** Seconds that a run with no time limit waits for workers on other machines to come back. */
const LONGEST_WITHOUT_WORKERS = 60;
const EXPLAINING = { shareOfLimit: 0.2, leastSeconds: 0.3, mostSeconds: 10 };

/** One run of a method, on the main thread. It holds the best plan, so it can always finish without its workers. */
export class Supervisor {
  readonly #settings: RunSettings;
  readonly #plant: Plant;
  readonly #incumbent: Incumbent;
  readonly #intake: Intake;
  readonly #clock = new RunClock();
  #timeLimit = 0;
  #reason: EndReason | undefined;
  #failure: unknown;
  #explanation: Explanation | undefined;
  #desk: WorkerDesk | undefined;
  /** A plan that needs no search, if the method has one. */
  readonly #lastResort = onceFor((plant: Plant) => this.#settings.method.lastResort?.(plant));
  /** When the run last had a worker. */
  #staffedAt = 0;
  #isBreakingTies = false;
  #isStopped = false;
  #optimalAt = Infinity;
  #finished = false;

  /** Throws an `InputError` if the method cannot take the problem or the options. */
  constructor(problem: Problem, settings: RunSettings) {
    const remainder = remainderOf(problem);
    this.#settings = settings;
    const {
      start,
      options: { changeCost: cost },
    } = settings;
    this.#plant = workingPlant(
      start && cost ? { ...remainder.problem, anchor: { lots: start.lots, cost } } : remainder.problem,
    );
    this.#incumbent = new Incumbent(problem, remainder, this.#plant);
    this.#intake = new Intake(this.#incumbent, {
      record: () => this.#record(),
      emit: (event) => this.#emit(event),
      onProgress: () => this.#endIfProved(),
    });
    this.#setTimeLimit(settings.timeLimit);
    validateMethod(settings, this.#plant);
  }

  /** Rejects only if the method fails before there is a plan. */
  async run(): Promise<Plan> {
    try {
      this.#announceStart();
      if (!this.#incumbent.infeasible) await this.#search();
      this.#reportEnd();
      const plan = this.#intake.plan();
      this.#emit({ type: "finished", plan, reason: this.#reason ?? "complete" });
      return plan;
    } finally {
      this.#finished = true;
      this.stop();
    }
  }

  /** Ends the run within a second, with the best plan so far. */
  stop(): void {
    this.#isStopped = true;
    this.#end("stopped");
    this.#explanation?.cancel();
  }

  addTime(seconds: number): void {
    if (this.#clock.shouldStop() || this.#timeLimit === Infinity) return;
    this.#setTimeLimit(this.#timeLimit + seconds);
    this.#emit({ type: "time-limit", timeLimit: this.#timeLimit });
  }

  #announceStart(): void {
    const { method, backend, threads, seed } = this.#record();
    const timeLimit = this.#timeLimit === Infinity ? null : this.#timeLimit;
    this.#emit({ type: "started", method, backend, threads, seed, timeLimit });
    for (const message of this.#settings.warnings ?? []) this.#emit({ type: "warning", message });
    const { doubt } = this.#plant;
    if (doubt) this.#intake.from("units").note(`no proof is taken from the solver, because ${doubt}`);
  }

  async #search(): Promise<void> {
    const start = this.#settings.start && takeStart(this.#settings.start, this.#incumbent, this.#intake);
    const dispatcher = new Dispatcher(this.#openExecutor(this.#clock), this.#settings.threads, {
      shouldStop: () => this.#clock.shouldStop(),
      onWorker: (news) => this.#emit(news),
      warn: (message) => this.#intake.warnings.add(message),
    });
    this.#desk = dispatcher.desk;
    const parts = {
      plant: this.#plant,
      incumbent: this.#incumbent,
      intake: this.#intake,
      clock: this.#clock,
    };
    try {
      const run = methodRun(this.#settings, { ...parts, start, dispatcher });
      if (!run.best && countShortages(this.#plant).length > 0) run.proveInfeasible();
      else await this.#supervise(async () => this.#settings.method.solve(run), dispatcher);
      const needsAny = !run.best && !this.#incumbent.infeasible && this.#failure === undefined;
      const resort = needsAny && this.#lastResort(this.#plant);
      if (resort) run.offerFrom(resort.name, resort.schedule);
      await this.#breakTies(run, dispatcher);
    } finally {
      void dispatcher.close();
    }
    if (this.#incumbent.best || this.#reason === "stopped") return;
    // A method may have caught every failure and so ended with nothing.
    if (!this.#incumbent.infeasible) this.#failure ??= dispatcher.lastFailure;
    if (this.#failure !== undefined) return;
    if (dispatcher.desk.size === 0 && !this.#incumbent.infeasible)
      return this.#intake.from("workers").note("the run lost all its workers before it had a plan");
    this.#emit({ type: "stage", stage: "finding out why there is no plan" });
    const sentences = await this.#explain().sentences();
    if (!this.#incumbent.best) sentences.forEach(this.#intake.from("explain").note);
  }

  /** The proof has stopped every task, so the clock starts again for this. The run's reason for ending stays. */
  async #breakTies(run: Run, dispatcher: Dispatcher): Promise<void> {
    const [{ method }, reason] = [this.#settings, this.#reason];
    const hasEndedEarly = (reason === "gap" || reason === "complete") && this.#failure === undefined;
    const hasWorker = dispatcher.desk.hasIdle;
    if (!method.breakTies || !hasEndedEarly || !this.#isProved() || !hasWorker || this.#isStopped) return;
    // The start has settled the order of lots, and a planner wants it kept.
    if (this.#settings.options.changeCost) return;
    this.#emit({ type: "stage", stage: "looking for fewer changeovers at the same cost" });
    [this.#reason, this.#isBreakingTies] = [undefined, true];
    this.#clock.allow(this.#secondsToSearch());
    await this.#supervise(() => method.breakTies!(run), dispatcher);
    this.#reason = reason;
  }

  /** Waits until the method and its tasks have ended, or have had their grace after the stop. */
  async #supervise(solve: () => Promise<void>, dispatcher: Dispatcher): Promise<void> {
    let isSolving = true;
    let leaveAt = Infinity;
    let wake = (): void => {};
    void solve()
      .then(
        () => this.#end(this.#clock.shouldStop() ? "time-limit" : "complete"),
        // Tasks that the run has left behind fail as their workers are ended, which is no fault of the method.
        (error: unknown) => dispatcher.isClosed || this.#noteFailure(error),
      )
      .finally(() => {
        isSolving = false;
        wake();
      });
    const watch = setInterval(() => wake(), WATCH_MILLISECONDS);
    // After a failure, the method's other tasks may still find something.
    while ((isSolving || dispatcher.desk.busy > 0) && this.#seconds() < leaveAt) {
      await new Promise<void>((resolve) => (wake = resolve));
      this.#applyLimits(dispatcher);
      if (!this.#reason) continue;
      leaveAt = Math.min(leaveAt, this.#seconds() + this.#grace());
      dispatcher.desk.turnAwayIfDeserted();
    }
    clearInterval(watch);
    this.#end("failed");
    if (dispatcher.desk.busy > 0 && this.#settings.backend.isThirdParty)
      this.#intake.warnings.add(
        `dropped ${counted(dispatcher.desk.busy, "worker")}: backend "${this.#settings.backend.name}" had not answered by the end`,
      );
  }

  /** A first plan that is about to come is worth some of the time kept for writing it. */
  #grace(): number {
    const isOwed = this.#reason === "time-limit" && !this.#incumbent.best;
    return GRACE + (isOwed ? Math.min(GRACE, this.#settings.reserve ?? 0) : 0);
  }

  #noteFailure(error: unknown): void {
    // Only a run that has been stopped gives up on a task for want of a worker.
    if (error instanceof WorkerGone) return;
    this.#failure ??= error;
    if (error instanceof InputError) this.#end("failed");
  }

  #applyLimits(dispatcher: Dispatcher): void {
    const { stallLimit = Infinity } = this.#settings;
    // The search keeps its last seconds, which may yet bring a plan, so the explanation runs beside it.
    const lastStretch = Math.min(EXPLAINING.shareOfLimit * this.#timeLimit, EXPLAINING.mostSeconds);
    const isLate = !this.#reason && !this.#incumbent.best && this.#clock.secondsLeft() < lastStretch;
    if (isLate && !this.#lastResort(this.#plant)) this.#explain();
    this.#incumbent.prepare();
    if (this.#clock.shouldStop()) return this.#end("time-limit");
    if (this.#hasClosedLongEnough()) return this.#end("gap");
    if (this.#seconds() - this.#intake.improvedAt > stallLimit) return this.#end("stall-limit");
    if (dispatcher.desk.size > 0) this.#staffedAt = this.#seconds();
    if (this.#timeLimit === Infinity && this.#seconds() - this.#staffedAt > LONGEST_WITHOUT_WORKERS) {
      this.#noteFailure(new BackendError(`there has been no worker for ${LONGEST_WITHOUT_WORKERS} s`));
      return this.#end("failed");
    }
    if (dispatcher.isHopeless) {
      this.#noteFailure(dispatcher.lastFailure);
      this.#end("failed");
    }
  }

  #hasClosedLongEnough(): boolean {
    const { options, gap } = this.#settings;
    if (options.workLimit !== undefined || gap !== undefined || this.#isBreakingTies) return false;
    this.#optimalAt =
      this.#incumbent.gap <= OPTIMALITY_GAP ? Math.min(this.#optimalAt, this.#seconds()) : Infinity;
    return this.#seconds() > (1 + CLOSING.share) * this.#optimalAt + CLOSING.seconds;
  }

  #explain(): Explanation {
    const seconds = clamp(this.#secondsToSearch(), EXPLAINING.leastSeconds, EXPLAINING.mostSeconds);
    const reporter = this.#intake.from("explain");
    this.#explanation ??= new Explanation(
      this.#settings.explainTask,
      this.#plant,
      seconds,
      reporter,
      (clock) => this.#openExecutor(clock),
    );
    return this.#explanation;
  }

  #reportEnd(): void {
    const { method, options } = this.#settings;
    const { warnings } = this.#intake;
    if (this.#failure !== undefined) {
      if (!this.#incumbent.best) throw this.#failure;
      warnings.add(`${method.name} failed, so this is the best plan until then: ${messageOf(this.#failure)}`);
    }
    if (options.workLimit !== undefined && this.#reason === "time-limit")
      warnings.add("the time limit came before the work limit, so another run may give another plan");
    this.#noteMovedLots();
    warnings.showRepeats();
  }

  /** Periods of the start that are past are no loss. */
  #noteMovedLots(): void {
    const [{ start, options }, { best }] = [this.#settings, this.#incumbent];
    if (!start || !best || options.changeCost === undefined) return;
    const [before, after] = [toSchedule(this.#plant, start), best.schedule].map((schedule) =>
      toDecisions(this.#plant, schedule),
    );
    const moved = counted(countMovedLots(before, after), "lot");
    this.#intake
      .from("start")
      .note(
        `${moved} moved from the start, counting each machine, period and product that gained or lost its lots`,
      );
  }

  #endIfProved(): void {
    const { options, gap = OPTIMALITY_GAP / 100 } = this.#settings;
    if (this.#incumbent.best) this.#explanation?.cancel();
    if (this.#incumbent.infeasible) return this.#end("complete");
    // With a work limit, stopping on a race between tasks would change the plan from run to run.
    const mayStop = options.workLimit === undefined || this.#settings.gap !== undefined;
    if (mayStop && this.#incumbent.gap <= gap && !this.#isBreakingTies) this.#end("gap");
  }

  #isProved(): boolean {
    return this.#incumbent.gap <= Math.max(OPTIMALITY_GAP, this.#settings.gap ?? 0);
  }

  #end(reason: EndReason): void {
    this.#reason ??= reason;
    this.#clock.stop();
  }

  #openExecutor(clock: RunClock): Executor {
    return this.#settings.openExecutor(
      { problem: this.#plant.problem, backend: this.#settings.backend, clock: clock.memory },
      {
        warn: (message) => this.#intake.warnings.add(message),
        log: (message) => this.#emit({ type: "log", message }),
      },
    );
  }

  #setTimeLimit(seconds: number): void {
    this.#timeLimit = seconds;
    this.#clock.allow(this.#secondsToSearch());
  }

  #secondsToSearch(): number {
    return this.#timeLimit - (this.#settings.reserve ?? 0) - this.#seconds();
  }

  #seconds(): number {
    return Math.round(performance.now() - this.#settings.startedAt) / 1000;
  }

  #record(): RunRecord {
    const { method, backend, seed } = this.#settings;
    const threads = Math.max(this.#settings.threads, this.#desk?.peak ?? 0);
    return { method: method.name, backend: backend.name, threads, seed, seconds: this.#seconds() };
  }

  #emit(body: SolveEventBody): void {
    if (!this.#finished) this.#settings.onEvent({ ...body, seconds: this.#seconds() });
  }
}

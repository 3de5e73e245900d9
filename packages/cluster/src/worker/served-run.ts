import { messageOf } from "@lotsmith/core";
import { type Executor, outcomeOf, type Report, reporterThatSends, RunClock } from "@lotsmith/heuristics";
import type { ClockReading, Reply, TaskOrder } from "../protocol/messages.ts";

/** Opens the threads that work on one run's packed problem. */
export type OpenPool = (problem: Uint8Array, clock: SharedArrayBuffer) => Executor;

/** One run on a worker, with a clock and threads of its own. Ending it ends whatever they are doing. */
export class ServedRun {
  /** Beats since the run was last found in Redis, counted apart for when Redis itself is away. */
  missed = { gone: 0, unknown: 0 };
  idleBeats = 0;
  jobsDone = 0;
  readonly #clock = new RunClock();
  readonly #pool: Promise<Executor>;
  readonly #underWay = new Set<Promise<unknown>>();
  #turn = -1;
  #whyReturned: string | undefined;

  constructor(problem: Promise<Uint8Array>, openPool: OpenPool) {
    this.#pool = problem.then((packed) => openPool(packed, this.#clock.memory));
  }

  get isIdle(): boolean {
    return this.#underWay.size === 0;
  }

  /** Every reading has been on its way for a while, so of those about one deadline, the earliest is the truest. */
  hear({ turn, secondsLeft }: ClockReading): void {
    const seconds = secondsLeft ?? Infinity;
    const isNews = turn > this.#turn || (turn === this.#turn && seconds < this.#clock.secondsLeft());
    if (!isNews || this.#whyReturned !== undefined) return;
    this.#turn = turn;
    this.#clock.allow(seconds);
  }

  /** Gives the job's last reply, and never rejects. */
  perform(order: TaskOrder, input: unknown, onReport: (report: Report) => void): Promise<Reply> {
    this.hear(order.clock);
    this.idleBeats = 0;
    const performing = this.#perform(order, input, onReport).finally(() => this.#underWay.delete(performing));
    this.#underWay.add(performing);
    return performing;
  }

  /** Stops the tasks, which still report their plans. Their jobs go back, since an early end would pass for a result. */
  async windUp(why: string): Promise<void> {
    this.#whyReturned ??= why;
    this.#clock.stop();
    await Promise.all(this.#underWay);
  }

  async end(why: string): Promise<void> {
    void this.windUp(why);
    await this.#pool.then((pool) => pool.close()).catch(() => {});
  }

  async #perform(order: TaskOrder, input: unknown, onReport: (report: Report) => void): Promise<Reply> {
    const { job, task, seconds } = order;
    const pool = await this.#pool.catch((error: unknown) => {
      this.#whyReturned ??= `could not get the problem (${messageOf(error)})`;
    });
    const outcome =
      pool && this.#whyReturned === undefined
        ? await outcomeOf(pool.execute(task, input, reporterThatSends(onReport), seconds ?? undefined))
        : undefined;
    if (!outcome || this.#whyReturned !== undefined)
      return { type: "returned", job, why: this.#whyReturned! };
    this.jobsDone++;
    return { type: "outcome", job, outcome };
  }
}

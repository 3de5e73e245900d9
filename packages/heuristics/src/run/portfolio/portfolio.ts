import { clamp, messageOf, OPTIMALITY_GAP, Random, relativeGap, sum } from "@lotsmith/core";
import type { Run } from "../method.ts";
import { type JobSource, cutoffBelow, type JobResult, type Job } from "./job.ts";

/** A source that keeps finding nothing keeps this much of its share. */
const LEAST_FAVOUR = 0.25;
const MOST_FAILURES_IN_A_ROW = 2;

interface Account {
  source: JobSource;
  /** Work done, divided by its share at the time. The account with the least goes next. */
  used: number;
  /** A running average of whether its jobs improved the plan or the bound. */
  success: number;
  running: number;
  failures: number;
}

interface Started {
  account: Account;
  job: Job;
  /** What the plan and the bound were when it began. */
  cutoff: number;
  bound: number;
  /** When it should end, in work done by one thread since the search began. */
  due: number;
  ended: Promise<Started>;
  hasEnded?: boolean;
  seconds: number;
  result?: JobResult;
  error?: unknown;
}

const weightOf = ({ source, success }: Account): number => source.share * (LEAST_FAVOUR + success);

/** Keeps every worker busy, sharing them among sources by what each has lately found. */
export class Portfolio {
  readonly #run: Run;
  readonly #random: Random;
  readonly #accounts: Account[];
  readonly #started: Started[] = [];
  readonly #isRepeatable: boolean;
  #workLeft: number;
  /** The `used` of the last account served. One that has had nothing to do cannot save up beyond it. */
  #turn = 0;
  /** Work and seconds of the jobs so far, which give this machine's speed. */
  #done = { work: 0, seconds: 0 };
  #concluded = false;
  /** Under a work limit, the `due` of the last job taken in: a clock that runs the same every time. */
  #now = 0;
  #wake = (): void => {};

  /** Earlier sources go first. */
  constructor(run: Run, sources: JobSource[]) {
    this.#run = run;
    this.#random = new Random(run.seed);
    this.#accounts = sources.map((source) => ({
      source,
      used: 0,
      success: 0.5,
      running: 0,
      failures: 0,
    }));
    this.#isRepeatable = run.options.workLimit !== undefined;
    this.#workLeft = run.options.workLimit ?? Infinity;
  }

  async search(): Promise<void> {
    const started = this.#started;
    this.#run.onThreads?.(() => this.#wake());
    while (!this.#isProved()) {
      while (started.length < this.#run.threads && this.#startNext());
      if (started.length === 0) return;
      const ended = await (this.#isRepeatable
        ? started.reduce((first, entry) => (entry.due < first.due ? entry : first)).ended
        : this.#nextEnded());
      if (!ended) continue;
      // As on a clock, a worker that has nothing to do uses up its share of a work limit.
      this.#workLeft -= (this.#run.threads - started.length) * (ended.due - this.#now);
      started.splice(started.indexOf(ended), 1);
      this.#now = ended.due;
      this.#settle(ended);
      // New jobs should go on from all the results that are due together.
      for (const entry of this.#isRepeatable ? started.filter(({ due }) => due <= this.#now) : []) {
        started.splice(started.indexOf(entry), 1);
        this.#settle(await entry.ended);
      }
    }
  }

  /** Undefined if the number of workers changes first. */
  async #nextEnded(): Promise<Started | undefined> {
    const firstEnded = (): Started | undefined => this.#started.find(({ hasEnded }) => hasEnded);
    if (!firstEnded()) await new Promise<void>((resolve) => (this.#wake = resolve));
    return firstEnded();
  }

  #isProved(): boolean {
    const { best, bound } = this.#run;
    return (
      this.#concluded || (best !== undefined && relativeGap(best.objective, bound) <= OPTIMALITY_GAP / 100)
    );
  }

  #allowance(): number {
    if (this.#isRepeatable) {
      const underWay = sum(this.#started.map(({ due }) => due - this.#now));
      return Math.min(this.#workLeft, (this.#workLeft + underWay) / this.#run.threads);
    }
    return 0.9 * this.#run.secondsLeft() * clamp((1 + this.#done.work) / (1 + this.#done.seconds), 0.2, 2);
  }

  #startNext(): boolean {
    const run = this.#run;
    if (run.shouldStop() || this.#workLeft <= 0) return false;
    const situation = { run, random: this.#random, allowance: this.#allowance(), workDone: this.#done.work };
    const accounts = this.#accounts.filter(({ failures }) => failures < MOST_FAILURES_IN_A_ROW);
    for (const account of accounts.toSorted((a, b) => a.used - b.used)) {
      const { source, running } = account;
      if (source.oneAtATime && running > 0) continue;
      const reserved = sum(accounts.map((other) => (other === account ? 0 : (other.source.reserved ?? 0))));
      if (this.#started.length + reserved >= run.threads) continue;
      const job = source.next(situation);
      if (!job) continue;
      this.#start(account, job);
      return true;
    }
    return false;
  }

  #start(account: Account, job: Job): void {
    const run = this.#run;
    this.#turn = Math.max(this.#turn, account.used);
    account.used = this.#turn + job.work / weightOf(account);
    account.running++;
    this.#workLeft -= job.work;
    const began = performance.now();
    const ended = run
      .execute(job.task, { input: job.input, quiet: this.#isRepeatable })
      .then(
        (result) => ({ result }),
        (error: unknown) => ({ error }),
      )
      .then((outcome) => {
        this.#wake();
        return Object.assign(entry, outcome, { hasEnded: true, seconds: (performance.now() - began) / 1000 });
      });
    const entry: Started = {
      account,
      job,
      due: this.#now + job.work,
      ended,
      seconds: 0,
      cutoff: cutoffBelow(run.best?.objective),
      bound: run.bound,
    };
    this.#started.push(entry);
  }

  #settle({ account, job, cutoff, bound, seconds, result, error }: Started): void {
    const run = this.#run;
    account.running--;
    account.failures = result ? 0 : account.failures + 1;
    if (!result) {
      job.abandon?.();
      // The run has warned of each attempt.
      if (account.failures === MOST_FAILURES_IN_A_ROW && !run.shouldStop())
        run.warn(`the search goes on without ${job.task.name}: ${messageOf(error)}`);
      return;
    }
    this.#report(job.task.name, result);
    run.countMoves(result.moves ?? 0);
    job.digest?.(result);
    this.#done = { work: this.#done.work + result.work, seconds: this.#done.seconds + seconds };
    this.#workLeft += job.work - result.work;
    account.used += ((this.#isRepeatable ? result.work : seconds) - job.work) / weightOf(account);
    const paid =
      (result.found?.objective ?? Infinity) < cutoff || cutoffBelow(result.bound ?? -Infinity) > bound;
    account.success += 0.25 * (Number(paid) - account.success);
  }

  #report(taskName: string, { found, bound, conclusive, isFinal }: JobResult): void {
    const run = this.#run;
    // A plan of equal cost may have fewer changeovers.
    if (found && cutoffBelow(found.objective) <= (run.best?.objective ?? Infinity))
      run.offerFrom(taskName, found.schedule);
    if (bound === Infinity) run.proveInfeasible();
    else if (bound !== undefined) run.proveBound(bound);
    // A proof that the checked plan contradicts concludes nothing.
    const { best } = run;
    const agrees = best
      ? Math.abs(best.objective - bound!) <= 1e-5 * Math.max(1, Math.abs(best.objective))
      : bound === Infinity;
    if (isFinal || (conclusive && agrees)) this.#concluded = true;
  }
}

import { messageOf, range } from "@lotsmith/core";
import {
  type Crew,
  type Executor,
  type ExecutorListener,
  type Failure,
  type Outcome,
  outcomeOf,
  outputOf,
  replay,
  type Report,
  type Reporter,
  WorkerGone,
  type WorkerSetup,
} from "@lotsmith/heuristics";
import { encode } from "../protocol/codec.ts";
import type { ClockReading, Envelope, Reply, WorkerCard } from "../protocol/messages.ts";
import { BEATS_OF_SILENCE } from "../protocol/timing.ts";
import { Blame } from "./blame.ts";
import type { Coordinator, RunListener, Seat } from "./coordinator.ts";
import type { Slot } from "./shares.ts";
import { StoredRun } from "./stored-run.ts";

const HERE = "here";
const CLOCK_MILLISECONDS = 20;
/** Once the run has stopped, its method is better off winding up than waiting for a worker that seems to be gone. */
const BEATS_OF_SILENCE_AT_THE_END = 3;

/** The coordinator's own threads, which work beside those of other machines. */
export interface LocalWorkers {
  executor: Executor;
  threads: number;
  host: string;
}

interface SentJob {
  worker: WorkerCard;
  silentBeats: number;
  resolve(outcome: Outcome): void;
  reject(error: Error): void;
}

/**
 * Runs one run's tasks on its seat's share of the workers. Each job goes to the queue of a worker with a free thread,
 * which keeps saying that it is at work on it. A job that falls silent is lost, whether its worker was killed or frozen
 * or Redis forgot it.
 */
export class QueueExecutor implements Executor, RunListener {
  readonly #seat: Seat;
  readonly #coordinator: Coordinator;
  readonly #listener: ExecutorListener;
  readonly #local: LocalWorkers | undefined;
  readonly #run: StoredRun;
  readonly #clockWatch = setInterval(() => this.#watchClock(), CLOCK_MILLISECONDS);
  readonly #jobs = new Map<number, SentJob>();
  /** A lost job keeps its reporter: if it is still running somewhere, its plans are as good as any. */
  readonly #reporters = new Map<number, Reporter>();
  /** The run's number for each slot that it has ever had. */
  readonly #numbers = new Map<string, number>();
  /** The workers that have been sent a job, and so must hear of the clock and of the end. */
  readonly #involved = new Set<string>();
  readonly #refused = new Set<string>();
  readonly #blame = new Blame();
  #remote = new Map<number, WorkerCard>();
  #onCrew: ((crew: Crew) => void) | undefined;
  #toldTurn = 0;

  constructor(seat: Seat, setup: WorkerSetup, listener: ExecutorListener, local?: LocalWorkers) {
    [this.#seat, this.#coordinator, this.#listener, this.#local] = [seat, seat.coordinator, listener, local];
    this.#run = new StoredRun(this.#coordinator.redis, setup);
    this.#coordinator.listeners.add(this);
    this.onRoster();
  }

  watchCrew(onChange: (crew: Crew) => void): void {
    this.#onCrew = onChange;
    onChange(this.#crew());
  }

  async execute(
    task: string,
    input: unknown,
    reporter: Reporter,
    seconds = Infinity,
    number: number | undefined = this.#crew().keys().next().value,
  ): Promise<unknown> {
    if (this.#local && number! < this.#local.threads) {
      const outcome = await outcomeOf(this.#local.executor.execute(task, input, reporter, seconds));
      this.#isPlaceToBlame(outcome, task, HERE);
      return outputOf(outcome);
    }
    const worker = this.#remote.get(number!);
    if (!worker) throw new WorkerGone("a worker has left");
    const envelope = this.#coordinator.newEnvelope();
    const call = {
      task,
      input: encode(input).toString("base64"),
      seconds: Number.isFinite(seconds) ? Math.max(0, seconds) : null,
    };
    this.#reporters.set(envelope.job, reporter);
    const outcome = await new Promise<Outcome>((resolve, reject) => {
      this.#jobs.set(envelope.job, { worker, silentBeats: 0, resolve, reject });
      this.#send(worker, envelope, call).catch((error: unknown) =>
        this.#lose(envelope.job, `could not be sent a job (${this.#coordinator.address.explain(error)})`),
      );
    }).finally(() => this.#jobs.delete(envelope.job));
    if (!this.#isPlaceToBlame(outcome, task, worker.id)) return outputOf(outcome);
    if (this.#blame.isBarred(worker.id))
      this.warn(`the run goes on without the worker on ${worker.host}, which keeps failing`);
    this.#coordinator.suspect(worker.id);
    throw new WorkerGone(`the worker on ${worker.host} failed at ${task} (${outcome.failure.message})`);
  }

  async close(): Promise<void> {
    const coordinator = this.#coordinator;
    if (!coordinator.listeners.delete(this)) return;
    clearInterval(this.#clockWatch);
    for (const { reject } of this.#jobs.values()) reject(new WorkerGone("the run has ended"));
    coordinator.seeOff(Promise.all([this.#run.remove(), this.#tellWorkers({ type: "end" })]));
    await this.#local?.executor.close();
  }

  warn(message: string): void {
    this.#listener.warn(message);
  }

  onBeat(): void {
    // Workers drop a run that is not renewed, and its jobs then fall silent.
    if (this.#coordinator.redis.status === "ready") this.#run.renew().catch(() => {});
    for (const [id, job] of this.#jobs)
      if (++job.silentBeats > BEATS_OF_SILENCE) this.#lose(id, "has stopped answering");
  }

  onRoster(): void {
    const { ofOtherVersions, version } = this.#coordinator;
    for (const { id, host, version: other } of ofOtherVersions) {
      if (!this.#refused.has(id))
        this.#listener.warn(
          `the worker on ${host} is not used: it has version ${other}, and this is ${version}`,
        );
      this.#refused.add(id);
    }
    const before = this.#remote;
    this.#remote = new Map(
      this.#slots().map(({ worker, thread }) => [this.#numberOf(`${worker.id} ${thread}`), worker]),
    );
    if (before.size !== this.#remote.size || [...before.keys()].some((number) => !this.#remote.has(number)))
      this.#onCrew?.(this.#crew());
  }

  onReply(reply: Reply): void {
    if (reply.type === "working") {
      for (const id of reply.jobs) {
        const job = this.#jobs.get(id);
        if (job) job.silentBeats = 0;
      }
    } else if (reply.type === "report") this.#replay(reply.job, reply.report as Report);
    else {
      // Of a job that was run twice, only the first outcome finds anyone waiting.
      this.#reporters.delete(reply.job);
      if (reply.type === "returned") this.#lose(reply.job, reply.why);
      else this.#jobs.get(reply.job)?.resolve(reply.outcome);
    }
  }

  #isPlaceToBlame(outcome: Outcome, task: string, place: string): outcome is { failure: Failure } {
    if ("output" in outcome) this.#blame.noteSuccess(task, place);
    if ("output" in outcome || outcome.failure.name === "InputError") return false;
    const workers = new Set(this.#slots().map(({ worker }) => worker.id)).add(place);
    return this.#blame.noteFailure(task, place, this.#local ? workers.add(HERE).size : workers.size);
  }

  #slots(): Slot[] {
    return this.#seat.slots().filter(({ worker }) => !this.#blame.isBarred(worker.id));
  }

  #replay(job: number, report: Report): void {
    const reporter = this.#reporters.get(job);
    try {
      if (reporter) replay(report, reporter);
    } catch (error) {
      this.#listener.warn(`dropped a malformed report from a worker: ${messageOf(error)}`);
    }
  }

  #numberOf(slot: string): number {
    if (!this.#numbers.has(slot)) this.#numbers.set(slot, (this.#local?.threads ?? 0) + this.#numbers.size);
    return this.#numbers.get(slot)!;
  }

  #crew(): Crew {
    const local = range(this.#local?.threads ?? 0).map((number) => [number, this.#local!.host] as const);
    return new Map([...local, ...Array.from(this.#remote, ([number, { host }]) => [number, host] as const)]);
  }

  async #send(
    worker: WorkerCard,
    envelope: Envelope,
    call: { task: string; input: string; seconds: number | null },
  ): Promise<void> {
    const problem = await this.#run.store();
    const job = this.#jobs.get(envelope.job);
    if (!job) return;
    job.silentBeats = 0;
    this.#involved.add(worker.id);
    const about = { run: this.#run.id, problem, clock: this.#run.read() };
    await this.#coordinator.queues.send(worker.id, { type: "task", ...envelope, ...about, ...call });
  }

  #lose(id: number, how: string): void {
    const job = this.#jobs.get(id);
    if (!job) return;
    this.#jobs.delete(id);
    this.#coordinator.suspect(job.worker.id);
    job.reject(new WorkerGone(`the worker on ${job.worker.host} ${how}`));
  }

  #watchClock(): void {
    const clock = this.#run.read();
    if (clock.turn !== this.#toldTurn) void this.#tellWorkers({ type: "clock", clock });
    this.#toldTurn = clock.turn;
    if (clock.secondsLeft !== 0) return;
    for (const [id, { silentBeats }] of this.#jobs)
      if (silentBeats >= BEATS_OF_SILENCE_AT_THE_END) this.#lose(id, "has stopped answering");
  }

  /** A worker that misses this learns the same from the run's keys, a little later. */
  #tellWorkers(news: { type: "end" } | { type: "clock"; clock: ClockReading }): Promise<unknown> {
    const coordinator = this.#coordinator;
    const told = coordinator.workers.filter(({ id }) => this.#involved.has(id));
    return Promise.allSettled(
      told.map(({ id }) =>
        coordinator.queues.send(id, { ...coordinator.newEnvelope(), run: this.#run.id, ...news }),
      ),
    );
  }
}

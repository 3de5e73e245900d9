import { messageOf, quoted } from "@lotsmith/core";
import { type Job, Worker } from "bullmq";
import type { Redis } from "ioredis";
import { RedisAddress } from "../protocol/address.ts";
import { decode, encode } from "../protocol/codec.ts";
import { cannotUse, connect } from "../protocol/connection.ts";
import { KEYS, keysOfQueue, newId, PREFIX, queueOf, renewKeys } from "../protocol/keys.ts";
import {
  type Envelope,
  envelope,
  type Order,
  order,
  type Reply,
  type TaskOrder,
  type WorkerCard,
} from "../protocol/messages.ts";
import { showCards, withdrawCard } from "../protocol/roster.ts";
import { atMost, BEAT_MILLISECONDS, KEY_MILLISECONDS } from "../protocol/timing.ts";
import type { OpenPool } from "./served-run.ts";
import { ServedRuns } from "./served-runs.ts";

/** Coordinators send a job only for a free thread, and news of a clock must never wait behind one. */
const MOST_JOBS = 10_000;
const LEAVING_MILLISECONDS = { tasks: 700, redis: 500 };
const LEAVING = "has left";

const PUSH = `redis.call("RPUSH", KEYS[1], ARGV[1]) redis.call("PEXPIRE", KEYS[1], ARGV[2])`;

export interface WorkerSettings extends Omit<WorkerCard, "role" | "id"> {
  /** The only tasks that it performs. */
  tasks: ReadonlySet<string>;
  openPool: OpenPool;
  log(line: string): void;
}

/** Takes jobs from a BullMQ queue of its own. This thread only passes messages, so it never misses a beat. */
export class ClusterWorker {
  readonly address: RedisAddress;
  readonly #redis: Redis;
  readonly #settings: WorkerSettings;
  readonly #card: WorkerCard;
  readonly #runs: ServedRuns;
  readonly #queue: Worker<unknown>;
  /** By BullMQ's id. */
  readonly #jobs = new Map<string, Envelope>();
  readonly #beats = setInterval(() => this.#beat(), BEAT_MILLISECONDS);
  #trouble: string | undefined;
  #isLeaving = false;

  /** Throws an `InputError` for a malformed `url`, and a `BackendError` if Redis cannot be used now. */
  static async start(url: string, settings: WorkerSettings): Promise<ClusterWorker> {
    const address = new RedisAddress(url);
    // Replies wait for a Redis that is away, since they may hold a plan.
    const redis = await connect(address, { maxRetriesPerRequest: null });
    const worker = new ClusterWorker(address, redis, settings);
    try {
      await showCards(redis, [worker.#card]);
      return worker;
    } catch (error) {
      await worker.leave();
      throw cannotUse(address, error);
    }
  }

  private constructor(address: RedisAddress, redis: Redis, settings: WorkerSettings) {
    const { version, host, threads, backend, openPool, log } = settings;
    [this.address, this.#redis, this.#settings] = [address, redis, settings];
    this.#card = { role: "worker", id: newId(), version, host, threads, backend };
    this.#runs = new ServedRuns(redis, openPool, log);
    this.#queue = new Worker(queueOf(this.#card.id), (job: Job<unknown>) => this.#take(job), {
      connection: redis,
      prefix: PREFIX,
      skipVersionCheck: true,
      concurrency: MOST_JOBS,
      lockDuration: KEY_MILLISECONDS,
      // The coordinator has given a stalled job to another worker long before BullMQ would.
      skipStalledCheck: true,
      drainDelay: 1,
      runRetryDelay: BEAT_MILLISECONDS,
      removeOnComplete: { count: 0 },
      removeOnFail: { count: 0 },
    });
    // These are of the connection, which is watched here, or of a job whose keys have gone.
    this.#queue.on("error", () => {});
    redis.on("close", () => this.#noteTrouble("the connection broke"));
  }

  /** Hands in the plans found so far, gives its jobs back and removes its keys. */
  async leave(): Promise<void> {
    this.#isLeaving = true;
    clearInterval(this.#beats);
    withdrawCard(this.#redis, this.#card).catch(() => {});
    await atMost(LEAVING_MILLISECONDS.tasks, this.#runs.windUpAll(LEAVING));
    await this.#runs.endAll(LEAVING);
    const keys = keysOfQueue(this.#queue, this.#jobs.keys());
    const closing = this.#queue.close().then(() => this.#redis.del(keys));
    await atMost(LEAVING_MILLISECONDS.redis, closing);
    this.#redis.disconnect();
  }

  async #take({ id = "", data }: Job<unknown>): Promise<void> {
    // BullMQ may deliver a job twice.
    if (this.#jobs.has(id)) return;
    const sender = envelope.safeParse(data).data;
    if (!sender) return this.#settings.log("refused a job that is not from Lotsmith");
    this.#jobs.set(id, sender);
    renewKeys(this.#redis, keysOfQueue(this.#queue, [id]));
    try {
      await this.#obey(this.#vetted(sender, data));
    } catch (error) {
      const why = `refused a job: ${messageOf(error)}`;
      this.#settings.log(why);
      this.#reply(sender.coordinator, { type: "returned", job: sender.job, why });
    } finally {
      this.#jobs.delete(id);
    }
  }

  #vetted({ version }: Envelope, data: unknown): Order {
    if (version !== this.#card.version)
      throw new Error(`it is for version ${quoted(version)}, and this worker has ${this.#card.version}`);
    const read = order.safeParse(data);
    if (!read.success) {
      const [{ path, message }] = read.error.issues;
      throw new Error(`it is malformed (${[...path, message].join(": ").slice(0, 200)})`);
    }
    if (read.data.type === "task" && !this.#settings.tasks.has(read.data.task))
      throw new Error(`there is no task ${quoted(read.data.task)}`);
    return read.data;
  }

  async #obey(given: Order): Promise<void> {
    if (given.type === "clock") this.#runs.find(given.run)?.hear(given.clock);
    else if (given.type === "end") await this.#runs.end(given.run, "ended");
    else this.#reply(given.coordinator, await this.#perform(given));
  }

  async #perform(given: TaskOrder): Promise<Reply> {
    const { coordinator, job } = given;
    if (this.#isLeaving) return { type: "returned", job, why: LEAVING };
    const input = decode(Buffer.from(given.input, "base64"));
    return this.#runs
      .open(given)
      .perform(given, input, (report) => this.#reply(coordinator, { type: "report", job, report }));
  }

  #reply(coordinator: string, reply: Reply): void {
    this.#redis
      .eval(PUSH, 1, KEYS.inbox(coordinator), encode(reply), KEY_MILLISECONDS)
      .catch((error: unknown) => this.#noteTrouble(this.address.explain(error)));
  }

  #beat(): void {
    this.#runs.beat();
    if (this.#redis.status !== "ready") return;
    const byCoordinator = new Map<string, number[]>();
    for (const { coordinator, job } of this.#jobs.values())
      byCoordinator.set(coordinator, [...(byCoordinator.get(coordinator) ?? []), job]);
    for (const [coordinator, jobs] of byCoordinator) this.#reply(coordinator, { type: "working", jobs });
    renewKeys(this.#redis, keysOfQueue(this.#queue, this.#jobs.keys()));
    showCards(this.#redis, [this.#card]).then(
      () => this.#noteTrouble(undefined),
      (error: unknown) => this.#noteTrouble(this.address.explain(error)),
    );
  }

  #noteTrouble(trouble: string | undefined): void {
    if (this.#isLeaving || (trouble === undefined) === (this.#trouble === undefined)) return;
    this.#trouble = trouble;
    this.#settings.log(
      trouble
        ? `lost Redis at ${this.address}: ${trouble}; trying again`
        : `Redis at ${this.address} is back`,
    );
  }
}

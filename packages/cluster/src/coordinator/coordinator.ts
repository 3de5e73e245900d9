import type { Redis } from "ioredis";
import { RedisAddress } from "../protocol/address.ts";
import { cannotUse, connect } from "../protocol/connection.ts";
import { KEYS, newId } from "../protocol/keys.ts";
import type { Card, Envelope, Reply, WorkerCard } from "../protocol/messages.ts";
import { type Entry, readRoster, showCards, withdrawCard } from "../protocol/roster.ts";
import { atMost, BEAT_MILLISECONDS, BEATS_OF_SILENCE } from "../protocol/timing.ts";
import { readInbox } from "./inbox.ts";
import { shareOf, type Slot } from "./shares.ts";
import { WorkerQueues } from "./worker-queues.ts";

const FAREWELL_MILLISECONDS = 150;

/** A claim on an equal share of the workers, for one run at a time. */
export interface Seat {
  readonly coordinator: Coordinator;
  slots(): Slot[];
  leave(): void;
}

/** What a run hears from its coordinator. */
export interface RunListener {
  onBeat(): void;
  onRoster(): void;
  /** Hears the replies to all of the coordinator's runs. */
  onReply(reply: Reply): void;
  warn(message: string): void;
}

/** One process's link to the workers: who is there, the queues to them, and their replies. */
export class Coordinator {
  readonly address: RedisAddress;
  readonly redis: Redis;
  readonly queues: WorkerQueues;
  readonly listeners = new Set<RunListener>();
  readonly version: string;
  /** Those of this version that are answering. */
  workers: WorkerCard[] = [];
  ofOtherVersions: WorkerCard[] = [];
  readonly #id = newId();
  readonly #reader: Redis;
  readonly #closing = new AbortController();
  readonly #beats = setInterval(() => this.#beat(), BEAT_MILLISECONDS);
  readonly #seats = new Set<Card>();
  /** By worker, the beat after which it lost a job. It gets no other until it has shown its card again. */
  readonly #suspects = new Map<string, string>();
  readonly #farewells = new Set<Promise<unknown>>();
  #roster: Entry[] = [];
  #seatIds: string[] = [];
  #lastJob = 0;
  #unansweredBeats = 0;
  #isCutOff = false;

  /** Throws an `InputError` for a malformed `url`, and a `BackendError` if Redis has not answered in `patience` ms. */
  static async connect(url: string, version: string, patience?: number): Promise<Coordinator> {
    const address = new RedisAddress(url);
    // Commands fail while Redis is away: a job that is sent late would only be done twice.
    const redis = await connect(address, { maxRetriesPerRequest: 0 }, patience);
    const coordinator = new Coordinator(address, redis, version);
    try {
      await coordinator.refresh();
      return coordinator;
    } catch (error) {
      await coordinator.close();
      throw cannotUse(address, error);
    }
  }

  private constructor(address: RedisAddress, redis: Redis, version: string) {
    [this.address, this.redis, this.version] = [address, redis, version];
    this.queues = new WorkerQueues(redis);
    this.#reader = redis.duplicate().on("error", () => {});
    redis.on("close", () => this.#cutOff("the connection broke"));
    const onReply = (reply: Reply): void => this.listeners.forEach((run) => run.onReply(reply));
    void readInbox(this.#reader, KEYS.inbox(this.#id), onReply, this.#closing.signal);
  }

  takeSeat(): Seat {
    const card: Card = { role: "seat", id: newId(), version: this.version };
    this.#seats.add(card);
    this.#takeIn(this.#roster);
    return {
      coordinator: this,
      slots: () =>
        shareOf(this.workers, Math.max(0, this.#seatIds.indexOf(card.id)), this.#seatIds.length || 1),
      leave: () => {
        if (!this.#seats.delete(card)) return;
        this.seeOff(withdrawCard(this.redis, card));
        this.#takeIn(this.#roster.filter((entry) => entry.card.id !== card.id));
      },
    };
  }

  newEnvelope(): Envelope {
    return { version: this.version, coordinator: this.#id, job: ++this.#lastJob };
  }

  async refresh(): Promise<void> {
    const [, roster] = await Promise.all([showCards(this.redis, [...this.#seats]), readRoster(this.redis)]);
    if (this.#isCutOff) this.#warn(`Redis at ${this.address} is back`);
    [this.#unansweredBeats, this.#isCutOff] = [0, false];
    this.#takeIn(roster);
  }

  suspect(worker: string): void {
    this.queues.forget(worker);
    this.#suspects.set(worker, this.#roster.find(({ card }) => card.id === worker)?.shownAt ?? "");
    this.#takeIn(this.#roster);
  }

  /** Lets `close` wait a moment for tidying that nobody else waits for. */
  seeOff(work: Promise<unknown>): void {
    const farewell = work.catch(() => {}).finally(() => this.#farewells.delete(farewell));
    this.#farewells.add(farewell);
  }

  /** Returns within a fraction of a second, whatever has become of Redis. */
  async close(): Promise<void> {
    this.#closing.abort();
    clearInterval(this.#beats);
    this.#reader.disconnect();
    for (const card of this.#seats) this.seeOff(withdrawCard(this.redis, card));
    this.seeOff(this.redis.del(KEYS.inbox(this.#id)));
    await atMost(FAREWELL_MILLISECONDS, Promise.all(this.#farewells));
    this.redis.disconnect();
  }

  #beat(): void {
    if (++this.#unansweredBeats > BEATS_OF_SILENCE) this.#cutOff("it does not answer");
    if (this.redis.status === "ready")
      this.refresh().catch((error: unknown) => this.#cutOff(this.address.explain(error)));
    for (const run of this.listeners) run.onBeat();
  }

  #cutOff(why: string): void {
    if (this.#isCutOff || this.#closing.signal.aborted) return;
    this.#isCutOff = true;
    this.#warn(`lost Redis at ${this.address}: ${why}. The best plan is kept, and the run keeps trying`);
    this.#takeIn([]);
  }

  #warn(message: string): void {
    for (const run of this.listeners) run.warn(message);
  }

  #takeIn(roster: Entry[]): void {
    this.#roster = roster;
    const cards = roster.flatMap(({ card, shownAt }) =>
      this.#suspects.get(card.id) === shownAt ? [] : card,
    );
    const workers = cards.filter((card) => card.role === "worker");
    const ids = new Set(workers.map(({ id }) => id));
    for (const { id } of this.workers) if (!ids.has(id)) this.queues.forget(id);
    this.workers = workers.filter(({ version }) => version === this.version);
    this.ofOtherVersions = workers.filter(({ version }) => version !== this.version);
    const seats = [...cards, ...this.#seats].filter(
      (card) => card.role === "seat" && card.version === this.version,
    );
    this.#seatIds = [...new Set(seats.map(({ id }) => id))].sort();
    for (const run of this.listeners) run.onRoster();
  }
}

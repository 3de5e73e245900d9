import { counted } from "@lotsmith/core";
import type { Redis } from "ioredis";
import { KEYS } from "../protocol/keys.ts";
import { clockReading, parseJson, type TaskOrder } from "../protocol/messages.ts";
import { ProblemStore } from "./problem-store.ts";
import { type OpenPool, ServedRun } from "./served-run.ts";

/** A Redis that has restarted is empty until the coordinators are back. One that is away is given a minute. */
const MOST_BEATS = { gone: 4, unknown: 120, idle: 60 };

/** The runs that a worker is serving, each for as long as its coordinator keeps it alive. */
export class ServedRuns {
  readonly #runs = new Map<string, ServedRun>();
  readonly #redis: Redis;
  readonly #problems: ProblemStore;
  readonly #openPool: OpenPool;
  readonly #log: (line: string) => void;

  constructor(redis: Redis, openPool: OpenPool, log: (line: string) => void) {
    [this.#redis, this.#openPool, this.#log] = [redis, openPool, log];
    this.#problems = new ProblemStore(redis);
  }

  find(id: string): ServedRun | undefined {
    return this.#runs.get(id);
  }

  open({ run: id, problem: hash }: TaskOrder): ServedRun {
    const known = this.#runs.get(id);
    if (known) return known;
    const problem = this.#problems.get(id, hash);
    const run = new ServedRun(problem, this.#openPool);
    this.#runs.set(id, run);
    this.#log(`run ${id}: joined`);
    // So that its next job tries again.
    problem.catch(() => this.end(id, "could not get the problem"));
    return run;
  }

  async end(id: string, why: string): Promise<void> {
    const run = this.#runs.get(id);
    if (!run) return;
    this.#runs.delete(id);
    this.#log(`run ${id}: ${why}, after ${counted(run.jobsDone, "job")}`);
    await run.end(why);
  }

  async windUpAll(why: string): Promise<void> {
    await Promise.all(Array.from(this.#runs.values(), (run) => run.windUp(why)));
  }

  async endAll(why: string): Promise<void> {
    await Promise.all(Array.from(this.#runs.keys(), (id) => this.end(id, why)));
  }

  beat(): void {
    for (const [id, run] of this.#runs) {
      if (++run.missed.unknown > MOST_BEATS.unknown) void this.end(id, "lost touch with the run");
      else if (run.isIdle && ++run.idleBeats > MOST_BEATS.idle) void this.end(id, "was no longer needed");
      else if (this.#redis.status === "ready") this.#readClock(id, run).catch(() => {});
    }
  }

  async #readClock(id: string, run: ServedRun): Promise<void> {
    const reading = parseJson(clockReading, (await this.#redis.get(KEYS.clock(id))) ?? "");
    // Answers that were held up arrive together, and must count as one.
    const isTimely = run.missed.unknown > 0;
    run.missed = { gone: reading ? 0 : run.missed.gone + Number(isTimely), unknown: 0 };
    if (reading) run.hear(reading);
    else if (run.missed.gone > MOST_BEATS.gone) await this.end(id, "found that the run had expired");
  }
}

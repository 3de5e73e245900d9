import { createHash } from "node:crypto";
import { promisify } from "node:util";
import { constants, gzip } from "node:zlib";
import { packProblem } from "@lotsmith/core";
import { RunClock, type WorkerSetup } from "@lotsmith/heuristics";
import type { Redis } from "ioredis";
import { KEYS, newId } from "../protocol/keys.ts";
import type { ClockReading } from "../protocol/messages.ts";
import { KEY_MILLISECONDS } from "../protocol/timing.ts";

interface StoredProblem {
  bytes: Buffer;
  hash: string;
}

async function compress({ problem }: WorkerSetup): Promise<StoredProblem> {
  const bytes = await promisify(gzip)(packProblem(problem), { level: constants.Z_BEST_SPEED });
  return { bytes, hash: createHash("sha256").update(bytes).digest("hex") };
}

/** A run's problem and clock in Redis. They expire unless renewed, and are put back if Redis forgets them. */
export class StoredRun {
  readonly id = newId();
  readonly clock: RunClock;
  readonly #redis: Redis;
  readonly #setup: WorkerSetup;
  #problem: Promise<StoredProblem> | undefined;
  #storing: Promise<string> | undefined;
  #deadline: number;
  #turn = 0;
  #isRemoved = false;

  constructor(redis: Redis, setup: WorkerSetup) {
    this.#redis = redis;
    this.#setup = setup;
    this.clock = new RunClock(setup.clock);
    this.#deadline = this.clock.deadline;
  }

  read(): ClockReading {
    if (this.clock.deadline !== this.#deadline)
      [this.#deadline, this.#turn] = [this.clock.deadline, this.#turn + 1];
    const left = this.clock.secondsLeft();
    return { turn: this.#turn, secondsLeft: left === Infinity ? null : left };
  }

  /** Gives the problem's hash, once workers can fetch it. */
  store(): Promise<string> {
    return (this.#storing ??= this.#put().catch((error: unknown) => {
      this.#storing = undefined;
      throw error;
    }));
  }

  async renew(): Promise<void> {
    if (!this.#problem) return;
    const storing = this.#storing;
    await storing;
    if (this.#isRemoved) return;
    const [isThere] = await Promise.all([
      this.#redis.pexpire(KEYS.problem(this.id), KEY_MILLISECONDS),
      this.#putClock(),
    ]);
    if (!isThere && this.#storing === storing) this.#storing = undefined;
  }

  async remove(): Promise<void> {
    this.#isRemoved = true;
    await this.#redis.del(KEYS.problem(this.id), KEYS.clock(this.id));
  }

  async #put(): Promise<string> {
    const { bytes, hash } = await (this.#problem ??= compress(this.#setup));
    if (this.#isRemoved) return hash;
    await Promise.all([
      this.#redis.set(KEYS.problem(this.id), bytes, "PX", KEY_MILLISECONDS),
      this.#putClock(),
    ]);
    return hash;
  }

  #putClock(): Promise<unknown> {
    return this.#redis.set(KEYS.clock(this.id), JSON.stringify(this.read()), "PX", KEY_MILLISECONDS);
  }
}

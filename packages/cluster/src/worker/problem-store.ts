import { createHash } from "node:crypto";
import { promisify } from "node:util";
import { gunzip } from "node:zlib";
import { sum } from "@lotsmith/core";
import type { Redis } from "ioredis";
import { KEYS } from "../protocol/keys.ts";

const MOST_KEPT = { bytes: 128 * 2 ** 20, problems: 1000 };
/** More than any problem within the stated limits packs into. */
const MOST_UNPACKED_BYTES = 2 ** 29;

/** The problems that a worker has fetched lately, still compressed. It fetches each once, however many runs use it. */
export class ProblemStore {
  readonly #redis: Redis;
  /** By hash, with the least recently used first. */
  readonly #kept = new Map<string, Buffer>();
  #turn: Promise<unknown> = Promise.resolve();

  constructor(redis: Redis) {
    this.#redis = redis;
  }

  /** The packed problem. Rejects if Redis does not have it. */
  async get(run: string, hash: string): Promise<Buffer> {
    // In turn, so that two runs of one problem do not both fetch it.
    const fetching = this.#turn.then(() => this.#fetch(run, hash));
    this.#turn = fetching.catch(() => {});
    return promisify(gunzip)(await fetching, { maxOutputLength: MOST_UNPACKED_BYTES });
  }

  async #fetch(run: string, hash: string): Promise<Buffer> {
    const bytes = this.#kept.get(hash) ?? (await this.#redis.getBuffer(KEYS.problem(run)));
    if (!bytes) throw new Error("Redis does not have it");
    if (!this.#kept.delete(hash) && createHash("sha256").update(bytes).digest("hex") !== hash)
      throw new Error("it is not the one that the job names");
    this.#makeRoom(bytes.length);
    this.#kept.set(hash, bytes);
    return bytes;
  }

  #makeRoom(needed: number): void {
    let total = needed + sum(Array.from(this.#kept.values(), ({ length }) => length));
    for (const [hash, { length }] of this.#kept) {
      if (total <= MOST_KEPT.bytes && this.#kept.size < MOST_KEPT.problems) return;
      this.#kept.delete(hash);
      total -= length;
    }
  }
}
